using SafePath.Core.Frames;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight.Multicopters;

internal enum CountdownResult
{
    Wait,
    BeginArming,
    Refuse,
}

/// <summary>A multicopter's wait from an accepted start until it must begin to arm. Nothing is sent in it.</summary>
internal sealed class Countdown(MulticopterMission mission, AcceptedStart start)
{
    private readonly LocalFrame _frame = new(mission.Plan.Origin, start.Autopilot.Origin ?? default, start.Sample.PositionM);
    private PlanTime _time = start.Clock.First;
    private TimeSpan? _sampleAt;

    /// <summary>The blocker goes with a refusal. Arming begins only on a step with an estimate.</summary>
    public (CountdownResult Result, Blocker Blocker) Step(in Observation seen)
    {
        if (seen.Sample is not { } sample)
        {
            _sampleAt ??= seen.Now;
            return seen.Now - _sampleAt > StateSample.LongestSilence ? Refuse(Blocker.NoState) : Wait;
        }

        // Time that runs backwards is a rebooted autopilot, whose clock no longer gives plan time.
        PlanTime now = start.Clock.At(sample.Time);
        if (now < _time - 1e-6)
        {
            return Refuse(Blocker.NoClock);
        }

        (_time, _sampleAt) = (now, seen.Now);
        if (seen.Board.LacksConsent)
        {
            return Refuse(Blocker.NoConsent);
        }

        if (!IsInColumn(sample))
        {
            return Refuse(Blocker.NotOnPad);
        }

        if (now < mission.Departure - start.Autopilot.Timing.StreamLeadS)
        {
            return Wait;
        }

        Blocker blocker = now > mission.Departure - start.Autopilot.Timing.GuidedLeadS
            ? Blocker.TooLate
            : start.FirstBlocker(mission, seen);
        return blocker == Blocker.None ? (CountdownResult.BeginArming, blocker) : Refuse(blocker);
    }

    private static (CountdownResult, Blocker) Wait => (CountdownResult.Wait, Blocker.None);

    private static (CountdownResult, Blocker) Refuse(Blocker blocker) => (CountdownResult.Refuse, blocker);

    /// <summary>The guarantee is in force already, and the vehicle can be carried off.</summary>
    private bool IsInColumn(in StateSample sample)
    {
        var profile = mission.Table.Profile;
        Enu offM = _frame.PositionToPlan(sample.PositionM) - mission.Plan.PositionAtM(mission.Plan.DepartS);

        // The altitude can wander in a long wait. The tube holds it this far from the plan's ground, wherever it began.
        return offM.HorizontalLength + profile.NavigationErrorM <= mission.Plan.Tube.ColumnRadiusM
            && Math.Abs(_frame.AltitudeM(sample.PositionM)) <= profile.VerticalErrorM + profile.NavigationErrorM;
    }
}
