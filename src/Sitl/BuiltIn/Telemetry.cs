using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>Words the autopilot's state as PX4's messages.</summary>
internal sealed class Telemetry(
    Release release,
    SimulatedClock clock,
    Airframe airframe,
    Estimator estimate,
    Battery battery,
    Commander commander,
    FlightControl control,
    Navigator navigator)
{
    /// <summary>PX4 gives up on its GPS this long after the last fix, which is later than it gives up its position.</summary>
    private const double AidedForS = 7;

    private const long FixPeriodUs = 125_000;

    /// <summary>From a fix's instant to its arrival: what PX4 assumes by default, and up to this much more.</summary>
    private const long FixDelayUs = 110_000, FixJitterUs = 8000;

    private const Sensors Fitted =
        Sensors.Gyro | Sensors.Accelerometer | Sensors.Magnetometer | Sensors.Barometer | Sensors.Gps | Sensors.Battery;

    private const EstimatorHealth Upright =
        EstimatorHealth.Attitude | EstimatorHealth.VerticalVelocity | EstimatorHealth.Height | EstimatorHealth.HeightAboveGround;

    private const EstimatorHealth Located =
        EstimatorHealth.HorizontalVelocity | EstimatorHealth.LocalPosition | EstimatorHealth.GlobalPosition;

    private const EstimatorHealth Aided = EstimatorHealth.PredictedLocalPosition | EstimatorHealth.PredictedGlobalPosition;

    /// <summary>PX4's default rates in its Onboard and Normal link modes. Those at 0 come on request.</summary>
    public static IReadOnlyList<(uint Id, double CompanionHz, double GroundHz)> Streams { get; } =
    [
        (Heartbeat.Info.Id, 1, 1),
        (Odometry.Info.Id, 30, 0),
        (LocalPositionNed.Info.Id, 30, 1),
        (GlobalPositionInt.Info.Id, 50, 5),
        (GpsRawInt.Info.Id, 8, 5),
        (SysStatus.Info.Id, 5, 1),
        (ExtendedSysState.Info.Id, 5, 1),
        (EstimatorStatus.Info.Id, 1, 0.5),
        (CurrentMode.Info.Id, 0.5, 0.5),
        (HomePosition.Info.Id, 0.5, 0.5),
        (SystemTime.Info.Id, 1, 0),
        (Timesync.Info.Id, 10, 0),
        (OpenDroneIdLocation.Info.Id, 1, 1),
        (GpsGlobalOrigin.Info.Id, 0, 0),
        (AutopilotVersion.Info.Id, 0, 0),

        // PX4 streams this one, at a rate that would double the cost of a flight.
        (Attitude.Info.Id, 0, 0),
    ];

    private ulong TimeUs => (ulong)clock.StampUs;

    /// <summary>The instant of the latest fix, in whole milliseconds as a receiver gives it.</summary>
    private long FixUnixUs =>
        (clock.TrueUnixUs - (clock.BootUs % FixPeriodUs) - FixDelayUs - (clock.BootUs / FixPeriodUs * 7919 % FixJitterUs)) / 1000 * 1000;

    public bool Offers(uint id) => id != CurrentMode.Info.Id || release.HasCurrentMode;

    /// <summary>Changes when a stream has something new. PX4 sends these no more often than that, whatever rate it has granted.</summary>
    public long Edition(uint id) =>
        id == GpsRawInt.Info.Id ? clock.BootUs / FixPeriodUs
        : id == CurrentMode.Info.Id
            ? (clock.BootUs / 500_000) ^ ((long)commander.Mode << 16) ^ ((long)commander.IntendedMode << 32) ^ (commander.Armed ? -1 : 0)
        : clock.BootUs;

    /// <summary>False if there is no such stream.</summary>
    public bool Send(uint id, MavlinkEndpoint to)
    {
        bool Is<T>()
            where T : struct, IMessage<T> => id == T.Info.Id;

        bool Sent<T>(in T message)
            where T : struct, IMessage<T>
        {
            to.Send(message);
            return true;
        }

        return (Is<Odometry>() && Sent(BuildOdometry()))
            || (Is<LocalPositionNed>() && Sent(BuildLocalPosition()))
            || (Is<GlobalPositionInt>() && Sent(BuildGlobalPosition()))
            || (Is<Timesync>() && Sent(new Timesync(0, clock.StampUs * 1000)))
            || (Is<GpsRawInt>() && Sent(BuildGps()))
            || (Is<Heartbeat>() && Sent(BuildHeartbeat()))
            || (Is<SysStatus>() && Sent(BuildStatus()))
            || (Is<ExtendedSysState>() && Sent(new ExtendedSysState(0, control.Report(navigator.IsLanding && estimate.HasPosition))))
            || (Is<EstimatorStatus>() && Sent(BuildEstimatorStatus()))
            || (Is<OpenDroneIdLocation>() && Sent(new OpenDroneIdLocation(FixUnixUs / 1000 % 3_600_000 / 1000f)))
            || (Is<CurrentMode>() && Offers(id) && Sent(new CurrentMode(commander.Mode, commander.IntendedMode)))
            || (Is<HomePosition>() && Sent(BuildHome()))
            || (Is<SystemTime>() && Sent(new SystemTime((ulong)clock.UnixUs, clock.StampMs)))
            || (Is<GpsGlobalOrigin>() && Sent(BuildOrigin()))
            || (Is<AutopilotVersion>() && Sent(BuildVersion(to.Self.System)))
            || (Is<Attitude>() && Sent(BuildAttitude()));
    }

    private static (int Lat, int Lon, int Alt) Scaled(GeoPoint point) =>
        ((int)Math.Round(point.LatDeg * 1e7), (int)Math.Round(point.LonDeg * 1e7), (int)Math.Round(point.AmslM * 1e3));

    private static (float North, float East, float Down) ToNed(Enu vector) => ((float)vector.North, (float)vector.East, (float)-vector.Up);

    private static ushort Centidegrees(double angleRad) => (ushort)((double.RadiansToDegrees(angleRad) + 360) % 360 * 100);

    private static Floats21 Diagonal(float horizontal, float vertical)
    {
        Floats21 covariance = default;
        (covariance[0], covariance[6], covariance[11]) = (horizontal, horizontal, vertical);
        return covariance;
    }

    private AutopilotVersion BuildVersion(byte systemId) =>
        new(FlightSwVersion: release.Version, Uid: AutopilotVersion.SimulatorUid + systemId - 1);

    private Heartbeat BuildHeartbeat() => new(
        commander.Mode,
        MavType.Quadrotor,
        MavAutopilot.Px4,
        BaseMode.CustomModeEnabled | (commander.Armed ? BaseMode.Armed : BaseMode.None),
        commander.Armed ? (commander.InFailsafe ? MavState.Critical : MavState.Active)
            : commander.CanArm ? MavState.Standby : MavState.Uninitialised);

    private SysStatus BuildStatus() => new(
        Fitted, Fitted, Fitted | (commander.CanArm ? Sensors.PreArmCheck : Sensors.None),
        BatteryMillivolts: (ushort)double.Lerp(14_400, 16_200, battery.Remaining), BatteryCentiamps: -1,
        BatteryPercent: (sbyte)Math.Ceiling(100 * battery.Remaining));

    private EstimatorStatus BuildEstimatorStatus() => new(
        TimeUs, VelRatio: 0.1f, PosHorizRatio: 0.03f, PosVertRatio: 0.01f, MagRatio: 0.07f, HaglRatio: 0.01f, TasRatio: float.NaN,
        estimate.AccuracyM, estimate.HeightAccuracyM,
        Upright | (estimate.HasPosition ? Located : EstimatorHealth.None) | (estimate.UnaidedS < AidedForS ? Aided : EstimatorHealth.None)
            | (commander.Armed ? EstimatorHealth.None : EstimatorHealth.ConstantPosition));

    private Odometry BuildOdometry()
    {
        var (p, v, rates) = (ToNed(estimate.PositionM), ToNed(estimate.VelocityMps), airframe.BodyRatesRadPerS);
        return new Odometry(
            TimeUs, p.North, p.East, p.Down, airframe.Attitude, v.North, v.East, v.Down, rates.X, rates.Y, rates.Z,
            Diagonal(estimate.AccuracyM * estimate.AccuracyM / 2, estimate.HeightAccuracyM * estimate.HeightAccuracyM),
            Diagonal(0.01f, 0.01f), MavFrame.LocalNed, MavFrame.LocalNed, estimate.ResetCounter, EstimatorType: 8);
    }

    private LocalPositionNed BuildLocalPosition()
    {
        var (p, v) = (ToNed(estimate.PositionM), ToNed(estimate.VelocityMps));
        return new LocalPositionNed(clock.StampMs, p.North, p.East, p.Down, v.North, v.East, v.Down);
    }

    private GlobalPositionInt BuildGlobalPosition()
    {
        var (p, v) = (Scaled(estimate.Global), ToNed(100 * estimate.VelocityMps));
        var aboveHomeMm = (int)(1000 * (estimate.PositionM.Up - navigator.HomeM.Up));
        return new GlobalPositionInt(
            clock.StampMs, p.Lat, p.Lon, p.Alt, aboveHomeMm, (short)v.North, (short)v.East, (short)v.Down, Centidegrees(airframe.YawRad));
    }

    private GpsRawInt BuildGps()
    {
        var (p, v) = (Scaled(estimate.Global), airframe.VelocityMps);
        ulong timeUs = release.StampsGpsInUtc ? (ulong)FixUnixUs : TimeUs;
        var fix = new GpsRawInt(
            timeUs, p.Lat, p.Lon, p.Alt, HdopE2: 70, VdopE2: 110, (ushort)(100 * v.HorizontalLength),
            Centidegrees(Math.Atan2(v.East, v.North)),
            estimate.Gps.Fix, estimate.Gps.Satellites, p.Alt, (uint)(1000 * estimate.Gps.HorizontalAccuracyM),
            (uint)(1000 * estimate.Gps.VerticalAccuracyM), (uint)(1000 * estimate.Gps.SpeedAccuracyMps));
        return estimate.HasFix ? fix : fix with
        {
            FixType = GpsFix.NoReceiver,
            SatellitesVisible = 0,
            HdopE2 = 10_000,
            VdopE2 = 10_000,
            HorizontalAccuracyMm = 100_000,
            VerticalAccuracyMm = 100_000,
            SpeedAccuracyMmps = 100_000,
        };
    }

    private GpsGlobalOrigin BuildOrigin()
    {
        var (lat, lon, alt) = Scaled(estimate.Frame.Origin);
        return new GpsGlobalOrigin(lat, lon, alt, TimeUs: 648_000);
    }

    private HomePosition BuildHome()
    {
        var local = ToNed(navigator.HomeM);
        var (lat, lon, alt) = Scaled(estimate.Frame.ToGeo(new Ned(local.North, local.East, local.Down)));
        return new HomePosition(lat, lon, alt, local.North, local.East, local.Down, System.Numerics.Quaternion.Identity, TimeUs: TimeUs);
    }

    private Attitude BuildAttitude()
    {
        var (q, rates) = (airframe.Attitude, airframe.BodyRatesRadPerS);
        var roll = MathF.Atan2(2 * ((q.W * q.X) + (q.Y * q.Z)), 1 - (2 * ((q.X * q.X) + (q.Y * q.Y))));
        var pitch = MathF.Asin(Math.Clamp(2 * ((q.W * q.Y) - (q.Z * q.X)), -1, 1));
        var yaw = MathF.Atan2(2 * ((q.W * q.Z) + (q.X * q.Y)), 1 - (2 * ((q.Y * q.Y) + (q.Z * q.Z))));
        return new Attitude(clock.StampMs, roll, pitch, yaw, rates.X, rates.Y, rates.Z);
    }
}
