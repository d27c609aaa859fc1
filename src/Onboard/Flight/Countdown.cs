using SafePath.Core.Frames;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

/// <summary>A multicopter's wait from an accepted start until it must begin to arm. Nothing is sent in it.</summary>
internal sealed class Countdown(MulticopterMission mission, AcceptedStart start)
{
    private readonly LocalFrame _frame = new(mission.Plan.Origin, start.Autopilot.Origin ?? default, start.Sample.PositionM);
    private double _planS = start.PlanS;
    private TimeSpan? _sampleAt;

    /// <summary>Null while it lasts. Then none, on a step with an estimate, or why the vehicle stays down.</summary>
    public Blocker? Step(in Observation seen)
    {
        if (seen.Sample is not { } sample)
        {
            _sampleAt ??= seen.Now;
            return seen.Now - _sampleAt > StateSample.LongestSilence ? Blocker.NoState : null;
        }

        // Time that runs backwards is a rebooted autopilot, whose clock no longer gives plan time.
        double planS = sample.BootS + start.PlanMinusBootS, departS = mission.Plan.DepartS;
        bool rebooted = planS < _planS - 1e-6;
        (_planS, _sampleAt) = (planS, seen.Now);
        return rebooted ? Blocker.NoClock
            : seen.Board.LacksConsent ? Blocker.NoConsent
            : !IsInColumn(sample) ? Blocker.NotOnPad
            : planS < departS - start.Autopilot.Timing.StreamLeadS ? null
            : planS > departS - start.Autopilot.Timing.GuidedLeadS ? Blocker.TooLate
            : start.FirstBlocker(mission, seen);
    }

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
