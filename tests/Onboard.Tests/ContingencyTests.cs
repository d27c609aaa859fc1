using System.Globalization;
using System.Text.RegularExpressions;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Tests;

public partial class ContingencyTests
{
    private static MulticopterPlan Plan => Rig.Plan;

    public static TheoryData<Cause> Causes => [.. Contingency.Ranked.Select(row => row.Cause)];

    [Fact]
    public void The_manual_has_the_same_contingencies_in_the_same_order()
    {
        var rows = Row().Matches(Page("reference/contingencies.md")).Select(row => new Contingency(
            Enum.Parse<Cause>(row.Groups[1].Value),
            double.Parse(row.Groups[2].Value, CultureInfo.InvariantCulture),
            Enum.Parse<Reaction>(row.Groups[4].Value.Replace(" ", ""), ignoreCase: true),
            StopsFirst: row.Groups[3].Success));

        Assert.Equal(Contingency.Ranked, rows);
        Assert.Equal([Cause.None, Cause.CoarsePosition], Enum.GetValues<Cause>().Except(Contingency.Ranked.Select(row => row.Cause)));
    }

    [Fact]
    public void The_manual_names_every_check_and_the_safety_case_every_cause_and_only_tests_that_exist()
    {
        string manual = Page("reference/preflight.md") + Page("set-up/parameters.md") + Page("develop/px4.md");
        string safety = Page("evidence/safety-case.md");
        string[] tests = [.. GetType().Assembly.GetTypes().SelectMany(type => type.GetMethods()).Select(method => method.Name)];

        Assert.All(Enum.GetValues<Check>(), check => Assert.Contains($"`{CheckInfo.Of(check).Name}`", manual));
        Assert.All(Autopilots.Px4.ParameterRules.Names, name => Assert.Contains($"`{name}`", manual));
        Assert.All(Contingency.Ranked, row => Assert.Contains($"`{row.Cause}`", safety));
        Assert.All(
            TestName().Matches(safety), name => Assert.Contains(tests, test => test.StartsWith(name.Value, StringComparison.Ordinal)));
    }

    [Fact]
    public void No_milder_reaction_outranks_a_sterner_one() =>
        Assert.Equal(Contingency.Ranked.OrderBy(row => row.Reaction), Contingency.Ranked);

    [Theory]
    [MemberData(nameof(Causes))]
    public void Each_cause_loses_the_guarantee_for_good_and_gets_its_reaction_by_its_deadline(Cause cause)
    {
        var (_, deadlineS, reaction, stopsFirst) = Contingency.Ranked[Contingency.RankOf(cause)];
        var rig = new Rig().Start();

        double fromS = Provoke(rig, cause, afterALoss: stopsFirst);
        rig.RunToEnd();

        double toldS = rig.Statuses.First(sent => sent.Status.Cause == cause).PlanS;
        var setpoints = rig.Setpoints.Where(sent => sent.PlanS >= toldS).Select(sent => sent.Message).ToList();
        var commands = rig.Commands.Where(sent => sent.PlanS >= toldS).Select(sent => sent.Message).Distinct();
        Assert.InRange(toldS - fromS, double.NegativeInfinity, deadlineS);
        Assert.DoesNotContain(rig.Statuses, sent => sent.PlanS >= toldS && sent.Status.GuaranteeHeld);
        Assert.True(rig.Autopilot is { OnGround: true, Armed: false });
        if (reaction == Reaction.FlyOn)
        {
            Assert.Equal(FlightOutcome.Arrived, rig.Status.Outcome);
            return;
        }

        Assert.Equal(reaction == Reaction.LetGo ? 0 : 1, setpoints.Count);
        Assert.All(setpoints, brake => Assert.True(brake is { NorthMps: 0, EastMps: 0 } && brake.Ignore.HasFlag(SetpointFields.Position)));
        Assert.Equal(reaction == Reaction.Land ? [Commands.SetMode(Px4Mode.Land)] : [], commands);
        Assert.Equal(reaction == Reaction.Land ? FlightOutcome.LandedEarly : FlightOutcome.HandedOver, rig.Status.Outcome);
    }

    [Theory]
    [InlineData(Cause.Aborted)]
    [InlineData(Cause.LowBattery)]
    public void While_the_guarantee_holds_a_cause_that_stops_first_begins_the_stop_by_its_deadline(Cause cause)
    {
        var rig = new Rig().Start();

        double fromS = Provoke(rig, cause, afterALoss: false);
        rig.Run(1);

        var (toldS, status) = rig.Statuses.First(sent => sent.Status.Stop is not null);
        Assert.InRange(toldS - fromS, 0, Contingency.Ranked[Contingency.RankOf(cause)].DeadlineS);
        Assert.Equal((cause, true), (status.Stop.Value.Cause, status.Stop.Value.InReserve));
    }

    private static string Page(string name) => File.ReadAllText(Path.Combine(Repository.Root, "docs", name));

    [GeneratedRegex(@"(?<=`)[A-Z][a-z]*_[a-z]\w+(?=`)")]
    private static partial Regex TestName();

    [GeneratedRegex(@"^\| \d+ \| `(\w+)` \|[^|]+\| ([\d.]+) s \| (Stop, or else )?([\w ]+) \|$", RegexOptions.Multiline)]
    private static partial Regex Row();

    /// <summary>Gives the plan time from which the cause is there.</summary>
    /// <param name="afterALoss">The guarantee is first lost for a cause on which the vehicle flies on.</param>
    private static double Provoke(Rig rig, Cause cause, bool afterALoss)
    {
        rig.RunUntil(cause switch
        {
            Cause.NotCaptured => Plan.TrackFromS - 1,
            Cause.LeftColumn or Cause.NotDown => Plan.TrackUntilS + 0.1,
            _ => Story.MidCruiseS,
        });
        Assert.True(rig.Status.GuaranteeHeld);
        if (afterALoss)
        {
            Provoke(rig, Cause.ParameterChanged, afterALoss: false);
            rig.Run(0.1);
        }

        double fromS = rig.PlanS;
        Cable down = rig.Down;
        int count = 0;
        switch (cause)
        {
            case Cause.TakenOver:
                rig.Switch(Px4Mode.Land);
                break;
            case Cause.Restarted:
                rig.Restart();
                break;
            case Cause.Rebooted:
                ulong bootUs = (ulong)rig.Autopilot.BootTime.TotalMicroseconds - 100_000;
                down.Change<Odometry>(state => state with { TimeUs = state.TimeUs - bootUs });
                break;
            case Cause.LoopStall:
                rig.IsStalled = true;
                rig.Run(0.26).IsStalled = false;
                return rig.PlanS;
            case Cause.Stopped:
                rig.Service.IsStopping = true;
                break;
            case Cause.Aborted:
                rig.Fleet.Abort();
                break;
            case Cause.LinkSlow:
                rig.Up.DelayS = 0.1;
                break;
            case Cause.LinkLost:
                (down.IsCut, rig.Up.IsCut) = (true, true);
                rig.Run(2);
                (down.IsCut, rig.Up.IsCut) = (false, false);
                break;
            case Cause.StateLost:
                down.Drop<Odometry>();
                break;
            case Cause.OriginMoved:
                rig.Hear(new GpsGlobalOrigin(470_000_000, 80_000_000, 400_000), Address.Autopilot(1));
                break;
            case Cause.EstimateJump:
                rig.Autopilot.JumpEstimate(new Enu(2, 0), counted: true);
                break;
            case Cause.GpsLost:
                down.Drop<GpsRawInt>();
                break;
            case Cause.EstimatorFault:
                down.Drop<EstimatorStatus>();
                break;
            case Cause.LowBattery:
                down.Change<SysStatus>(status => status with { BatteryPercent = 19 });
                break;
            case Cause.Disturbance:
                rig.WindMps = new Enu(1.25 * Crossing.First.Table.Law.Budget.PushMps2 / Crossing.First.Table.Profile.DragPerS, 0);
                break;
            case Cause.LeftTable:
                return Slide(rig, new Enu(5, 0), 3, () => rig.Status.Margins.SetM is double.NegativeInfinity);
            case Cause.NotCaptured:
                rig.RunUntil(Plan.TrackFromS - 0.25);
                Slide(rig, new Enu(5, 0), 2.5, () => rig.PlanS >= Plan.TrackFromS);
                return Plan.TrackFromS;
            case Cause.NotDown:
                down.Change<ExtendedSysState>(state => state with { LandedState = LandedState.InAir });
                rig.Autopilot.SetParameter("COM_DISARM_LAND", 30);
                return Plan.ArriveS + GroundRules.ArrivalSlackS(Crossing.First.Table.Profile) + 20;
            case Cause.LeftSet:
                return Slide(rig, new Enu(2, 0), 0.7, () => rig.Status.Margins.SetM < 0);
            case Cause.LeftColumn:
                return Slide(rig, new Enu(5, 0), 5, () => rig.Status.Margins.RoomM < 0);
            case Cause.HeightError:
                return Slide(rig, new Enu(0, 0, 5), 2.2, () => rig.Status.Margins.HeightErrorM > 1.5);
            case Cause.HeightLost:
                rig.Autopilot.SetParameter("MPC_THR_MAX", 0.45);
                while (rig.Status.Margins.HeightErrorM > -1.5 && rig.PlanS < Plan.CruiseUntilS)
                {
                    rig.Run(0.004);
                }

                return rig.PlanS;
            case Cause.LongStep:
                down.Change<Odometry>(state => count++ % 2 == 0 ? null : state);
                break;
            case Cause.EstimatorReset:
                rig.Autopilot.JumpEstimate(default, counted: true);
                rig.Run(2).Autopilot.JumpEstimate(default, counted: true);
                Assert.True(rig.Run(2).Status.GuaranteeHeld);
                rig.Autopilot.JumpEstimate(default, counted: true);
                return rig.PlanS;
            case Cause.ReceiverInaccurate:
                down.Change<GpsRawInt>(gps => gps with { HorizontalAccuracyMm = 240 });
                break;
            case Cause.ClockError:
                down.Change<OpenDroneIdLocation>(location => new(location.InHourS - 0.3f));
                break;
            default:
                rig.Hear(new ParamValue(ParameterValue.Real(40).Bits, 1, 0, "MPC_TILTMAX_AIR", ParameterType.Real32), Address.Autopilot(1));
                break;
        }

        return fromS;
    }

    /// <summary>Moves the estimate in steps too small to be jumps. Gives the time at which the error was past its limit.</summary>
    private static double Slide(Rig rig, Enu rateMps, double distanceM, Func<bool> isPast)
    {
        double? pastS = null;
        for (double movedM = 0; movedM < distanceM; movedM += 0.004 * rateMps.Length)
        {
            rig.Autopilot.JumpEstimate(0.004 * rateMps, counted: false);
            rig.Run(0.004);
            pastS ??= isPast() ? rig.PlanS : null;
        }

        return pastS ?? rig.PlanS;
    }
}
