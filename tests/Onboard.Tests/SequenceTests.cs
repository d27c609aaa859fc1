using CsCheck;
using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Tests;

/// <summary>What must hold of the flight core whatever happens to it, in whatever order. A failing sequence is shrunk.</summary>
public class SequenceTests
{
    private static readonly Gen<Mishap> Mishaps = Gen.Select(
        Gen.Enum<MishapKind>(), Gen.Int[0, 70], Gen.Int[1, 60], (kind, atS, steps) => new Mishap(kind, atS * 0.73, steps));

    private enum MishapKind
    {
        Abort,
        TakeOver,
        Failsafe,
        ArmedByHand,
        NoEstimates,
        NoAnswers,
        Stall,
        Jump,
        Reset,
        NoFix,
        LowBattery,
        Reboot,
        StartAgain,
    }

    /// <summary>Each is given all the steps of one flight.</summary>
    private static Dictionary<string, Func<List<Step>, bool>> Properties { get; } = new()
    {
        ["a lost guarantee stays lost"] = steps =>
            steps.SkipWhile(step => step.Status.Cause == Cause.None).All(step => !step.Status.GuaranteeHeld),
        ["a reserve is claimed only for an abort or a low battery, by one stop, and never once anything has been lost"] = steps =>
            steps.Select(step => (step.Status.Stop?.Cause, step.Status.Stop?.FromS)).Distinct().Count() <= 2
            && steps.All(step => step.Status.Stop is not { InReserve: true } || step.Status.Cause is Cause.Aborted or Cause.LowBattery)
            && steps.SkipWhile(step => step.Status is { Cause: Cause.None } or { Stop.InReserve: true })
                .All(step => step.Status.Stop is not { InReserve: true }),
        ["only a brake is sent without a new estimate, and only once"] = steps =>
            steps.All(step => step.Command.Setpoint is null || step.HadEstimate || step.Brakes) && steps.Count(step => step.Brakes) <= 1,
        ["no setpoint follows 0.35 s without one"] = steps =>
            steps.Where(step => step.Command.Setpoint is not null).Select(step => step.PlanS).ToArray() is var timesS
            && timesS.Zip(timesS.Skip(1)).All(pair => pair.Second - pair.First <= 0.35 + 1e-9),
        ["each mode and the arming are asked for once at most, and arming only before the departure"] = steps =>
            steps.Where(step => step.Asks).CountBy(step => step.Command.Request).All(count => count.Value == 1)
            && !steps.Exists(step => step.Command.Request == AutopilotRequest.Arm && step.PlanS > Story.Plan.DepartS),
        ["nothing is sent to a vehicle that has been handed over"] = steps =>
            steps.SkipWhile(step => step.Status.Phase != FlightPhase.HandedOver).Skip(1)
                .All(step => step is { Command.Setpoint: null, Asks: false }),
        ["no mode is asked for of a vehicle that has left the guided mode in the air"] = steps =>
            !steps.Exists(step => step is { Asks: true, Autopilot: { Armed: true, Landed: false, Guided: false } }),
        ["an abort gives up the plan's tube in its own step"] = steps =>
            steps.Zip(steps.Skip(1)).All(pair =>
                !pair.Second.Aborts || pair.First.Status.Phase == FlightPhase.Idle || !pair.Second.Status.GuaranteeHeld),
        ["the phases only move forwards"] = steps =>
            steps.Select(step => step.Status.Phase == FlightPhase.Idle ? int.MaxValue : (int)step.Status.Phase).ToArray() is var phases
            && phases.SequenceEqual(phases.Order()),
    };

    [Fact]
    public void Every_property_holds_for_any_sequence_of_mishaps() => Check(mishaps =>
    {
        List<Step> steps = Fly(mishaps);
        Assert.Empty(Properties.Where(property => !property.Value(steps)).Select(property => property.Key));
    });

    [Fact]
    public void A_false_property_is_found_and_shrunk_to_the_one_mishap_that_breaks_it()
    {
        var failure = Assert.Throws<CsCheckException>(() =>
            Check(mishaps => Assert.NotEqual(FlightOutcome.LandedEarly, Fly(mishaps)[^1].Status.Outcome)));

        Assert.Single(failure.Message.Split('\n'), line => line.Split(nameof(Mishap.Kind)).Length == 2);
    }

    [Fact]
    public void With_no_mishap_the_flight_arrives()
    {
        Assert.True(Fly([])[^1].Status is { Outcome: FlightOutcome.Arrived, GuaranteeHeld: true });
    }

    /// <summary>
    /// CsCheck's own seed fixes only its first case, so the cases are drawn from one seeded stream and it is left to shrink.
    /// </summary>
    private static void Check(Action<Mishap[]> assert)
    {
        Gen<Mishap[]> sequences = Mishaps.Array[0, 5];
        var stream = new PCG(1, 13);
        for (int count = 0; count < 300; count++)
        {
            string seed = stream.ToString();
            Mishap[] mishaps = sequences.Generate(stream, null, out _);
            if (Record.Exception(() => assert(mishaps)) is not null)
            {
                sequences.Sample(assert, seed: seed, iter: 2000, threads: 1);
            }
        }
    }

    private static List<Step> Fly(Mishap[] mishaps)
    {
        Story story = new Story().Start();
        double fromS = story.PlanS;
        List<Step> steps = [];
        bool Holds(MishapKind kind, bool lasts = true) => Array.Exists(mishaps, mishap =>
            mishap.Kind == kind && story.PlanS - fromS - mishap.AtS is >= 0 and var sinceS && (lasts || sinceS < 0.02 * mishap.Steps));

        TimeSpan confirmedAt = default;
        story.ErrorM = _ => Holds(MishapKind.Jump) ? new Enu(3, 0) : default;
        story.Telemetry = sample => Holds(MishapKind.NoEstimates, lasts: false) ? null
            : sample with { Resets = Holds(MishapKind.Reset, lasts: false) ? (byte)1 : (byte)0 };
        story.Meddle = seen =>
        {
            confirmedAt = Holds(MishapKind.NoAnswers, lasts: false) ? confirmedAt : seen.Now;
            bool takenOver = Holds(MishapKind.TakeOver);
            return Holds(MishapKind.Stall, lasts: false) ? null : seen with
            {
                AbortUs = Holds(MishapKind.Abort, lasts: false) ? 1 : null,
                Start = Holds(MishapKind.StartAgain, lasts: false) ? Story.Order : null,
                Autopilot = seen.Autopilot with
                {
                    ConfirmedAt = confirmedAt,
                    Guided = seen.Autopilot.Guided && !takenOver && !Holds(MishapKind.Failsafe, lasts: false),
                    ChosenMode = takenOver ? new AutopilotMode(ModeKind.Other, 3) : seen.Autopilot.ChosenMode,
                    Armed = seen.Autopilot.Armed || Holds(MishapKind.ArmedByHand, lasts: false),
                    HasFix = !Holds(MishapKind.NoFix, lasts: false),
                    BatteryPercent = Holds(MishapKind.LowBattery) ? 10 : 100,
                    Reboots = Holds(MishapKind.Reboot) ? 1 : 0,
                },
            };
        };
        story.Stepped = (seen, command) =>
            steps.Add(new Step(story.PlanS, seen.Autopilot, seen.Sample is not null, seen.AbortUs is not null, command, story.Status));
        story.RunUntil(Story.Plan.ArriveS + 2);
        return steps;
    }

    /// <param name="AtS">From the start order.</param>
    /// <param name="Steps">How long it lasts, unless it is for good.</param>
    private sealed record Mishap(MishapKind Kind, double AtS, int Steps);

    private sealed record Step(
        double PlanS, AutopilotState Autopilot, bool HadEstimate, bool Aborts, FlightCommand Command, VehicleStatus Status)
    {
        public bool Brakes => Command.Setpoint?.Kind == SetpointKind.Velocity;

        public bool Asks => Command.Request is not (AutopilotRequest.None or AutopilotRequest.Withdraw);
    }
}
