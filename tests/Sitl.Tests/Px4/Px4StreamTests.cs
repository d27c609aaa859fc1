using System.Diagnostics;
using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Onboard.Autopilots.Px4;
using SafePath.Onboard.Board;
using SafePath.Onboard.Doctor;
using SafePath.Sitl.Px4;
using Xunit.Abstractions;

namespace SafePath.Sitl.Tests.Px4;

public sealed class Px4StreamTests(ITestOutputHelper output)
{
    [Px4Theory]
    [InlineData(460_800 / 20, true)]
    [InlineData(18_500, true)]
    [InlineData(230_400 / 20, false)]
    public void Real_PX4_gives_50_Hz_within_the_budget_only_once_the_other_streams_are_stopped(int bytesPerS, bool fits)
    {
        using var folder = new TempFolder();
        using var px4 = new Px4Instance(
            new Px4Settings(Px4FactAttribute.BuildDir, folder.Root, 1, new GeoPoint(47, 8, 400), default) { OnboardBytesPerS = bytesPerS });
        px4.WaitUntilReady(TimeSpan.FromSeconds(60));
        using ILink link = px4.CompanionUrl.Open();
        var endpoint = new MavlinkEndpoint(link, Address.Companion(1));

        Assert.InRange(Measure(endpoint, stopsOthers: false).StateHz, 1, 50 / 1.2);
        var (stateHz, ids) = Measure(endpoint, stopsOthers: true);

        // PX4 counts the STATUSTEXT stream only while a text waits to be sent, and the budget always counts it.
        double budget = LinkBudget.BytesPerS(0.02), texts = 20 * (StatusText.Info.Length + 12);
        Assert.Contains([budget, budget - texts], counted => Math.Abs((50 * Math.Min(1, bytesPerS / counted)) - stateHz) <= 2);
        Assert.Equal(fits, stateHz >= 50 / 1.2);
        Assert.Empty(ids.Intersect(UnusedStreams.Ids).Except([Timesync.Info.Id]));
    }

    [Px4Fact]
    public void The_doctor_measures_real_PX4_and_leaves_it_disarmed_in_its_mode()
    {
        using var folder = new TempFolder();
        using var px4 = new Px4Instance(new Px4Settings(Px4FactAttribute.BuildDir, folder.Root, 1, new GeoPoint(47, 8, 400), default));
        px4.WaitUntilReady(TimeSpan.FromSeconds(60));
        var mode = px4.Status.Mode;

        Chart chart = new Examination(px4.CompanionUrl, 1, new BoardOptions(), 0, 0.02, TimeSpan.FromSeconds(2)).Run(Machine.This);

        output.WriteLine($"{string.Join('\n', chart.Findings)}\n{string.Join(' ', chart.Measured)}");
        Assert.Equal(
            ["autopilot", "state-rate", "loss", "latency", "forwarding", "firmware", "parameters", "gps-time", "loop-timing"],
            chart.Findings.Select(each => each.Code));
        Assert.Equal((0, false, mode), (chart.Measured["lossShare"], px4.Status.Armed, px4.Status.Mode));
        Assert.InRange(chart.Measured["stateHz"], 1, 51);
    }

    /// <summary>Over 3 s of PX4's own clock, after the set-up.</summary>
    private (double StateHz, SortedSet<uint> Ids) Measure(MavlinkEndpoint endpoint, bool stopsOthers)
    {
        var monitor = new Px4Telemetry(endpoint, Address.Autopilot(1));
        var streams = new StreamSetup(endpoint, Address.Autopilot(1), stopsOthers);
        var clock = Stopwatch.StartNew();
        List<double> stampsS = [];
        SortedSet<uint> ids = [];
        long bytes = 0;
        TimeSpan? doneAt = null;
        while (stampsS is not [var first, .., var last] || last - first < 3)
        {
            Assert.InRange(clock.Elapsed.TotalSeconds, 0, 120);
            endpoint.Link.WaitForData(TimeSpan.FromMilliseconds(20));
            while (endpoint.TryReceive(out Frame frame))
            {
                monitor.Handle(frame, clock.Elapsed);
                streams.Handle(frame, clock.Elapsed);
                if (clock.Elapsed - doneAt > TimeSpan.FromSeconds(1))
                {
                    ids.Add(frame.MessageId);
                    bytes += frame.Bytes.Length;
                    stampsS.AddRange(frame.TryRead(out Odometry odometry) ? [odometry.TimeUs / 1e6] : []);
                }
            }

            monitor.Update(clock.Elapsed);
            streams.Update(clock.Elapsed, monitor.Observe(clock.Elapsed).Autopilot, 0.02);
            doneAt ??= streams.IsDone ? clock.Elapsed : null;
        }

        double spanS = stampsS[^1] - stampsS[0], stateHz = (stampsS.Count - 1) / spanS;
        output.WriteLine($"{stateHz:0.0} Hz, {bytes / spanS:0} bytes/s, messages {string.Join(' ', ids)}");
        return (stateHz, ids);
    }
}
