using SafePath.Core.Frames;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

/// <summary>What must be true to accept a start, and again just before arming.</summary>
internal static class Preflight
{
    /// <summary>Wider than GPS altitude errs, narrower than the gap between the geoid and the ellipsoid in most places.</summary>
    private const double AltitudeToleranceM = 10;

    /// <param name="sample">The latest estimate, if it is fresh.</param>
    public static Blocker FirstBlocker(Mission? mission, in AutopilotState autopilot, StateSample? sample) => autopilot switch
    {
        { Heard: false } => Blocker.NoAutopilot,
        { IsPx4Multicopter: false } => Blocker.NotPx4Multicopter,
        { Armed: true } => Blocker.Armed,
        _ when mission is null => Blocker.NoPlan,
        { EstimatorReady: false } => Blocker.EstimatorNotReady,
        { UnixMinusBootUs: null } => Blocker.NoClock,
        _ when sample is null => Blocker.NoState,
        _ when autopilot.StatePeriodS > 1.2 * mission.Table.Profile.ControlPeriodS => Blocker.StateTooSlow,
        { Origin: { } origin } => CheckPad(mission, new AutopilotFrame(origin).ToGeo(sample.Value.PositionM)),
        _ => Blocker.NoOrigin,
    };

    private static Blocker CheckPad(Mission mission, GeoPoint here)
    {
        Enu offsetM = new ScenarioFrame(mission.Plan.Origin).ToEnu(here) - mission.Plan.Trajectory.StartM;
        return !(offsetM.HorizontalLength <= mission.Table.BoundM) ? Blocker.NotOnPad
            : !(Math.Abs(offsetM.Up) <= AltitudeToleranceM) ? Blocker.WrongAltitude
            : Blocker.None;
    }
}
