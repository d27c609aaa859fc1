using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

/// <summary>What must be true to accept a start, and again just before arming or departing.</summary>
internal static class Preflight
{
    /// <summary>Wider than GPS altitude errs, narrower than the gap between the geoid and the ellipsoid in most places.</summary>
    private const double AltitudeToleranceM = 10;

    /// <summary>A unicycle has no height error, so this is only for rounding.</summary>
    private const double LevelToleranceM = 1e-4;

    /// <param name="sample">The latest estimate, if it is fresh.</param>
    public static Blocker FirstBlocker(Mission? mission, in AutopilotState autopilot, StateSample? sample) => autopilot switch
    {
        { Heard: false } => Blocker.NoAutopilot,
        _ when mission is not null && Mismatch(mission.Table.Profile, autopilot) is not Blocker.None and var mismatch => mismatch,
        { Kind: VehicleKind.Other } => Blocker.NotPx4Multicopter,
        { Armed: true } => Blocker.Armed,
        _ when mission is null => Blocker.NoPlan,
        { EstimatorReady: false } => Blocker.EstimatorNotReady,
        { UnixMinusBootUs: null } => Blocker.NoClock,
        _ when sample is null => Blocker.NoState,

        // The kinematic vehicle keeps the control rate only from its departure on.
        { Kind: VehicleKind.Px4Multicopter } when autopilot.StatePeriodS > 1.2 * mission.Table.Profile.ControlPeriodS =>
            Blocker.StateTooSlow,
        { Origin: { } origin } => CheckPad(mission, origin, sample.Value.PositionM),
        _ => Blocker.NoOrigin,
    };

    /// <summary>Whether a table of this profile was made for another kind of vehicle. None too while the kind is unknown.</summary>
    public static Blocker Mismatch(VehicleProfile profile, in AutopilotState autopilot) => (profile, autopilot.Kind) switch
    {
        _ when !autopilot.Heard => Blocker.None,
        (UnicycleProfile, VehicleKind.Px4Multicopter) => Blocker.UnicycleTableOnMulticopter,
        (UnicycleProfile, VehicleKind.Other) => Blocker.UnicycleTableOnRealVehicle,
        (MulticopterProfile, VehicleKind.Kinematic) => Blocker.MulticopterTableOnUnicycle,
        _ => Blocker.None,
    };

    private static Blocker CheckPad(Mission mission, GeoPoint localOrigin, Ned positionM)
    {
        var (hereM, toleranceM) = mission is UnicycleMission
            ? (new FlatFrame(mission.Plan.Origin, localOrigin).ToPlan(positionM), LevelToleranceM)
            : (new ScenarioFrame(mission.Plan.Origin).ToEnu(new AutopilotFrame(localOrigin).ToGeo(positionM)), AltitudeToleranceM);
        Enu offsetM = hereM - mission.Plan.PositionAtM(mission.Plan.DepartS);
        return !(offsetM.HorizontalLength <= mission.Table.BoundM) ? Blocker.NotOnPad
            : !(Math.Abs(offsetM.Up) <= toleranceM) ? Blocker.WrongAltitude
            : Blocker.None;
    }
}
