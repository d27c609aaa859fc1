using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Mavlink;

namespace SafePath.Sitl.Harness;

/// <summary>Collects an autopilot's position estimates from the frames on its companion's link.</summary>
internal sealed class EstimateLog(int systemId)
{
    private readonly List<(double BootS, Ned PositionM, AutopilotFrame? Frame)> _samples = [];
    private AutopilotFrame? _firstFrame;

    /// <summary>The autopilot's own, once it has told its origin. Each of its estimators has another.</summary>
    public AutopilotFrame? Frame { get; private set; }

    public void Handle(Frame frame)
    {
        if (frame.Sender != Address.Autopilot((byte)systemId))
        {
            return;
        }

        // After a reboot the stamps no longer give plan time.
        if (frame.TryRead(out Odometry odometry) && (_samples.Count == 0 || odometry.TimeUs / 1e6 >= _samples[^1].BootS))
        {
            _samples.Add((odometry.TimeUs / 1e6, new Ned(odometry.XM, odometry.YM, odometry.ZM), Frame));
        }
        else if (frame.TryRead(out GpsGlobalOrigin origin))
        {
            Frame = new AutopilotFrame(new GeoPoint(origin.LatDegE7 / 1e7, origin.LonDegE7 / 1e7, origin.AltMm / 1e3));
            _firstFrame ??= Frame;
        }
    }

    /// <param name="planS">Gives the plan time of a time since boot.</param>
    public List<TimedPosition> InPlanFrame(GeoPoint planOrigin, Func<double, double> planS)
    {
        var scenario = new ScenarioFrame(planOrigin);
        return _firstFrame is { } first
            ? _samples.ConvertAll(sample =>
                new TimedPosition(planS(sample.BootS), scenario.ToEnu((sample.Frame ?? first).ToGeo(sample.PositionM))))
            : [];
    }
}
