using SafePath.Mavlink;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>What the streams of <see cref="StreamSetup"/> need of a serial link. The way back carries under half as much.</summary>
internal static class LinkBudget
{
    /// <summary>Beyond this share of the wire, the replies and the ground's traffic would have estimates wait.</summary>
    private const double MostShare = 0.8;

    private const int FramingBytes = 12;

    private static readonly int[] UsualBauds = [57_600, 115_200, 230_400, 460_800, 921_600];

    /// <summary>As PX4 reckons it against MAV_n_RATE: each stream at its full length and granted rate, even if it is idle.</summary>
    public static double BytesPerS(double controlPeriodS) =>
        StreamSetup.Others.Append((Message: Odometry.Info, PeriodS: controlPeriodS))
            .Append((Message: Heartbeat.Info, PeriodS: 1))
            .Append((Message: GpsGlobalOrigin.Info, PeriodS: 1))
            .Append((Message: StatusText.Info, PeriodS: 0.05))
            .Sum(stream => (stream.Message.Length + FramingBytes) / stream.PeriodS);

    public static bool Fits(int baud, double controlPeriodS) => BytesPerS(controlPeriodS) <= MostShare * baud / 10;

    /// <summary>The least usual rate at which PX4's default allowance, half of the wire, is enough.</summary>
    public static int EasyBaud(double controlPeriodS) =>
        UsualBauds.FirstOrDefault(baud => BytesPerS(controlPeriodS) <= baud / 20.0, UsualBauds[^1]);
}
