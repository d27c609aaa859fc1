using System.Text.Json;
using System.Xml.Linq;
using SafePath.Core.Profiles;
using SafePath.Mavlink;

namespace SafePath.EndToEnd.Tests;

/// <summary>On a log of real PX4 whose simulated drag was 0.3 /s, and on altered copies of it.</summary>
public sealed class IdentifyTests : IDisposable
{
    private static readonly string Steps = Repository.Data("px4-acceleration-steps.tlog");

    private readonly TempFolder _folder = new();

    private delegate void Rewrite(TlogWriter writer, long unixUs, double timeS, Frame frame);

    private string Profile => _folder["fitted.json"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_logged_steps_give_PX4s_response_a_valid_profile_and_a_plot()
    {
        Ran ran = AssertFits(Steps);

        var profile = (MulticopterProfile)ProfileFile.Load(Profile);
        Assert.Equal((ran.Number("lagS"), ran.Number("dragPerS"), 0.02), (profile.LagS, profile.DragPerS, profile.ControlPeriodS));
        double peakMps2 = ran.Json.GetProperty("errors").GetProperty("modelErrorMps2").GetProperty("peak").GetDouble();
        Assert.InRange(peakMps2, 1, profile.ModelErrorMps2);
        Assert.Equal(6, XDocument.Load(ran.Text("plot")).Descendants().Count(element => element.Name.LocalName == "polyline"));
    }

    [Fact]
    public void What_a_log_cannot_show_comes_from_the_base_and_is_listed()
    {
        string basis = _folder["base.json"];
        File.WriteAllText(basis, File.ReadAllText(Repository.Example("quad.profile.json")).Replace("\"windMps\": 6", "\"windMps\": 3.5"));

        var ran = Ran.Safepath("identify", Steps, "-o", Profile, "--base", basis);

        Assert.Equal(3.5, ProfileFile.Load(Profile).WindMps);
        Assert.Matches(@"NOT MEASURED, but taken from .*base.json:\s+windMps 3.5,", ran.Output);
        Assert.Contains("would replace this input", Ran.Safepath("identify", Steps, "-o", basis, "--base", basis).Error);
        Assert.Equal(2, Ran.Safepath("identify", Steps, "-o", Profile, "--base", Repository.Example("paper.profile.json")).ExitCode);
    }

    [Fact]
    public void A_log_with_holes_junk_and_a_torn_end_still_fits()
    {
        byte[] log = File.ReadAllBytes(Steps)[..^1001];
        var random = new Random(1);
        random.NextBytes(log.AsSpan(300_000, 20_000));
        log.AsSpan(700_000, 30_000).Clear();
        File.WriteAllBytes(_folder["damaged.tlog"], log);

        Assert.InRange(AssertFits(_folder["damaged.tlog"]).Number("skippedBytes"), 50_000, 52_000);
    }

    [Fact]
    public void The_loggers_clock_may_drift_and_step() => AssertFits(Altered((writer, unixUs, timeS, frame) =>
        writer.Write(unixUs + (long)(2e4 * timeS) - (timeS > 30 ? 3600_000_000 : 0), frame)));

    [Fact]
    public void Estimator_resets_and_bad_values_are_cut_out_and_not_taken_for_errors()
    {
        Ran ran = AssertFits(Altered<Odometry>((timeS, state) =>
            timeS is > 10 and < 10.1 ? state with { VxMps = float.NaN }
            : timeS > 30 ? state with { XM = state.XM + 5, ResetCounter = (byte)(state.ResetCounter + 1) }
            : state));

        Assert.InRange(ran.Number("positionRateErrorMps"), 0.1, 0.35);
    }

    [Fact]
    public void Of_several_vehicles_one_must_be_chosen()
    {
        string log = Altered((writer, unixUs, _, frame) =>
        {
            writer.Write(unixUs, frame);
            if (frame.TryRead(out Heartbeat heartbeat))
            {
                writer.Write(unixUs, Frame.Pack(new byte[Frame.MaxLength], heartbeat, frame.Sender with { System = 9 }, 0));
            }
        });

        AssertRefused(log, 1, "several vehicles (1, 9)");
        AssertRefused(log, 1, "vehicle 9 has no acceleration setpoints", "--vehicle", "9");
        AssertRefused(log, 2, "has no vehicle 4", "--vehicle", "4");
        AssertFits(log, "--vehicle", "1");
    }

    [Fact]
    public void Logs_that_cannot_give_a_profile_are_refused_with_the_cause_and_nothing_is_written()
    {
        File.WriteAllBytes(_folder["short.tlog"], File.ReadAllBytes(Steps)[..200_000]);

        AssertRefused(_folder["short.tlog"], 1, "too little excitation");
        AssertRefused(Repository.Data("px4-offboard-loss.tlog"), 1, "no acceleration setpoints");
        AssertRefused(Altered<Heartbeat>((_, beat) => beat with { CustomMode = Px4Mode.Hold }), 1, "never flew its acceleration setpoints");
        AssertRefused(Altered<SetPositionTargetLocalNed>((_, sent) => sent with { EastMps2 = -sent.EastMps2 }), 1, "poor fit");
        AssertRefused(Repository.Example("quad.profile.json"), 2, "no tlog");
    }

    [Px4Fact]
    public void The_table_of_the_fitted_profile_holds_on_real_PX4_in_reversing_wind()
    {
        AssertFits(Steps);
        File.WriteAllText(_folder["hop.json"], """
            {
              "origin": { "latDeg": 47.397742, "lonDeg": 8.545594, "amslM": 489.4 },
              "separationM": 5,
              "area": [{ "eastM": -40, "northM": -40 }, { "eastM": 40, "northM": -40 },
                       { "eastM": 40, "northM": 40 }, { "eastM": -40, "northM": 40 }],
              "profiles": { "fitted": "fitted.json" },
              "vehicles": [{
                "id": 1, "profile": "fitted", "cruiseHeightM": 6, "arriveByS": 0,
                "start": { "eastM": -25, "northM": -15 }, "goal": { "eastM": 25, "northM": 15, "radiusM": 6 }
              }]
            }
            """);
        Assert.Equal(0, Ran.Safepath("plan", _folder["hop.json"], "-o", _folder["plans"]).ExitCode);

        var ran = Ran.Safepath(
            "sitl", _folder["plans"], "-o", _folder["out"], "--px4", Px4FactAttribute.BuildDir, "--wind", "reversing", "--json");

        Assert.True(ran.ExitCode == 0, ran.Output);
        JsonElement vehicle = ran.Vehicles[0];
        Assert.True(vehicle.GetProperty("guaranteeHeld").GetBoolean());
        Assert.InRange(vehicle.GetProperty("maxTrackingErrorM").GetDouble(), 0.1, vehicle.GetProperty("boundM").GetDouble());
        Assert.Equal("match", Ran.Safepath("replay", _folder["out/logs/vehicle-1/flight.tlog"], "--json").Text("verdict"));
    }

    private Ran AssertFits(string log, params string[] options)
    {
        var ran = Ran.Safepath(["identify", log, "-o", Profile, "--json", .. options]);
        Assert.True(ran.ExitCode == 0, ran.Error);
        Assert.InRange(ran.Number("lagS") + ran.Number("delayS"), 0.22, 0.32);
        Assert.InRange(ran.Number("dragPerS"), 0.2, 0.35);
        return ran;
    }

    private void AssertRefused(string log, int exitCode, string cause, params string[] options)
    {
        var ran = Ran.Safepath(["identify", log, "-o", Profile, .. options]);
        Assert.Contains(cause, ran.Error);
        Assert.Equal(exitCode, ran.ExitCode);
        Assert.Empty(Directory.GetFiles(_folder.Root, "fitted*"));
    }

    private string Altered<T>(Func<double, T, T> alter)
        where T : struct, IMessage<T> => Altered((writer, unixUs, timeS, frame) => writer.Write(
            unixUs, frame.TryRead(out T message) ? Frame.Pack(new byte[Frame.MaxLength], alter(timeS, message), frame.Sender, 0) : frame));

    private string Altered(Rewrite rewrite)
    {
        using FileStream from = File.OpenRead(Steps), to = File.Create(_folder["altered.tlog"]);
        long? firstUs = null;
        for (var reader = new TlogReader(from); reader.TryRead(out long unixUs, out Frame frame);)
        {
            rewrite(new TlogWriter(to), unixUs, (unixUs - (firstUs ??= unixUs)) / 1e6, frame);
        }

        return to.Name;
    }
}
