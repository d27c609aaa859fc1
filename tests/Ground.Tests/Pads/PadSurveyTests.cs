using SafePath.Core;
using SafePath.Ground.Pads;
using SafePath.Mavlink;

namespace SafePath.Ground.Tests.Pads;

public class PadSurveyTests
{
    [Theory]
    [InlineData(80_000_000)]
    [InlineData(1_800_000_000)]
    public void A_pad_is_the_mean_of_a_jittering_estimate_with_the_receivers_own_accuracy(int lonDegE7)
    {
        MeasuredPad pad = Survey(null, lonDegE7)[1];

        Assert.Equal((2, 1.3, 1.9), (pad.Id, pad.HorizontalAccuracyM, pad.VerticalAccuracyM));
        Assert.Equal(47, pad.Place.LatDeg, 3e-7);
        Assert.Equal(lonDegE7 / 1e7, Math.Abs(pad.Place.LonDeg), 3e-7);
        Assert.Equal(400, pad.Place.AmslM, 0.02);
    }

    [Theory]
    [InlineData("is not heard")]
    [InlineData("is armed")]
    [InlineData("does not say whether it has landed")]
    [InlineData("does not report that it is on the ground")]
    [InlineData("sends nothing of its GPS receiver")]
    [InlineData("has no 3D GPS fix")]
    [InlineData("sends no position")]
    [InlineData("is moving")]
    [InlineData("has stood ready for only")]
    public void A_vehicle_that_cannot_be_measured_is_refused_by_name(string fault)
    {
        string message = Assert.Throws<RefusalException>(() => Survey(fault)).Message;

        Assert.StartsWith($"Vehicle 2 {fault}", message);
        Assert.DoesNotContain("Vehicle 1", message);
    }

    /// <summary>Ten seconds of two vehicles, of which the second has the fault.</summary>
    private static MeasuredPad[] Survey(string fault, int lonDegE7 = 80_000_000)
    {
        var survey = new PadSurvey([1, 2], TimeSpan.FromSeconds(5));
        for (int tick = 0; tick < 100; tick++)
        {
            byte id = (byte)(1 + (tick % 2));
            bool Has(string words) => id == 2 && fault == words;
            void Send<T>(T message, string unless)
                where T : struct, IMessage<T>
            {
                Address from = Has(unless) ? Address.Companion(id) : Address.Autopilot(id);
                survey.Handle(Frame.Pack(new byte[Frame.MaxLength], message, from, 0), TimeSpan.FromSeconds(tick / 10.0));
            }

            bool armed = Has("is armed") || (Has("has stood ready for only") && tick < 80);
            int jitter = tick % 4 < 2 ? 20 : -20, walkedE7 = Has("is moving") ? 6 * tick : 0;
            int lonE7 = lonDegE7 + jitter > 1_800_000_000 ? -1_800_000_000 + jitter : lonDegE7 + jitter;
            Send(new Heartbeat(BaseMode: armed ? BaseMode.Armed : BaseMode.None), "is not heard");
            Send(
                new ExtendedSysState(0, Has("does not report that it is on the ground") ? LandedState.InAir : LandedState.OnGround),
                "does not say whether it has landed");
            Send(
                new GpsRawInt(
                    FixType: Has("has no 3D GPS fix") ? GpsFix.Fix2D : GpsFix.Fix3D, HorizontalAccuracyMm: 1300, VerticalAccuracyMm: 1900),
                "sends nothing of its GPS receiver");
            Send(new GlobalPositionInt(0, 470_000_000 + jitter + walkedE7, lonE7, 400_000 + (10 * jitter)), "sends no position");
        }

        return survey.Finish(TimeSpan.FromSeconds(10), []);
    }
}
