using SafePath.Core.Files;
using SafePath.Core.Profiles;
using SafePath.Core.Tests.Files;

namespace SafePath.Core.Tests.Profiles;

public class ProfileFileTests
{
    private const string Quad = "quad.profile.json";

    private const string Envelope = """
        { "runOnS": 2, "brakeMps2": 3, "strayM": 4, "strayS": 0.3, "holdS": 2.5, "sinkMps": 1.2, "slowBelowM": 9, "landMps": 0.4 }
        """;

    private static readonly MulticopterProfile Distinct = new()
    {
        MaxTiltDeg = 35,
        DragPerS = 0.31,
        LagS = 0.22,
        DelayS = 0.13,
        ControlPeriodS = 0.04,
        WindMps = 5.5,
        ModelErrorMps2 = 1.1,
        PositionRateErrorMps = 0.17,
        NavigationErrorM = 0.8,
        VerticalErrorM = 1.9,
        ClockErrorS = 0.06,
        Plan = new ReferenceLimits(4, 1.2, 0.7, 1.6, 0.9),
        ErrorBoundM = 2.5,
    };

    [Fact]
    public void Each_key_reaches_its_own_field() => Assert.Equal(Distinct, Read("""
        { "formatVersion": 1, "model": "multicopter", "maxTiltDeg": 35, "dragPerS": 0.31, "lagS": 0.22, "delayS": 0.13,
          "controlPeriodS": 0.04, "windMps": 5.5, "modelErrorMps2": 1.1, "positionRateErrorMps": 0.17,
          "navigationErrorM": 0.8, "verticalErrorM": 1.9, "clockErrorS": 0.06,
          "plan": { "speedMps": 4, "accelMps2": 1.2, "jerkMps3": 0.7, "climbMps": 1.6, "descentMps": 0.9 }, "errorBoundM": 2.5 }
        """));

    [Fact]
    public void A_written_profile_reads_back_to_the_last_bit()
    {
        MulticopterProfile profile = Distinct with { LagS = 0.1 + 0.2, WindMps = Math.PI };

        Assert.Equal(profile, Read(ProfileFile.Write(profile).ToJsonString()));
    }

    [Fact]
    public void A_failsafe_envelope_is_read_whole_and_written_only_when_it_is_stated()
    {
        MulticopterProfile profile = Read(Refusal.Edited(Quad, "failsafe", Envelope));

        Assert.Equal(
            new FailsafeEnvelope
            {
                RunOnS = 2,
                BrakeMps2 = 3,
                StrayM = 4,
                StrayS = 0.3,
                HoldS = 2.5,
                SinkMps = 1.2,
                SlowBelowM = 9,
                LandMps = 0.4,
            },
            FailsafeEnvelope.Of(profile));
        Assert.Equal(profile, Read(ProfileFile.Write(profile).ToJsonString()));
        Assert.False(ProfileFile.Write(Distinct).ContainsKey("failsafe"));
    }

    [Theory]
    [InlineData("\"holdS\": 2.5, ", "", "failsafe: \"holdS\" is missing")]
    [InlineData("1.2", "0", "failsafe.sinkMps: must be from 0.1 to 10")]
    [InlineData("strayM", "straym", "Did you mean \"strayM\"?")]
    public void A_mistake_in_the_envelope_is_refused_with_its_place(string right, string wrong, string expected) =>
        Assert.Contains(expected, Refused("failsafe", Envelope.Replace(right, wrong, StringComparison.Ordinal)));

    [Fact]
    public void By_default_acceleration_builds_in_two_seconds_and_no_bound_is_asked_for()
    {
        MulticopterProfile profile = Read(Refusal.Edited(Quad, "plan/jerkMps3", null));

        Assert.Equal(profile.Plan.AccelMps2 / 2, profile.Plan.JerkMps3);
        Assert.Null(profile.ErrorBoundM);
    }

    [Theory]
    [InlineData("maxTiltDeg", 5, 60)]
    [InlineData("dragPerS", 0, 2)]
    [InlineData("lagS", 0.05, 1)]
    [InlineData("delayS", 0, 0.5)]
    [InlineData("controlPeriodS", 0.01, 0.1)]
    [InlineData("windMps", 0, 100)]
    [InlineData("modelErrorMps2", 0, 20)]
    [InlineData("positionRateErrorMps", 0, 5)]
    [InlineData("navigationErrorM", 0, 50)]
    [InlineData("verticalErrorM", 0.01, 50)]
    [InlineData("clockErrorS", 0, 10)]
    [InlineData("plan/speedMps", 0.1, 50)]
    [InlineData("plan/accelMps2", 0.1, 20)]
    [InlineData("plan/climbMps", 0.1, 10)]
    [InlineData("plan/descentMps", 0.1, 10)]
    public void Each_assumption_is_required_and_has_a_range(string path, double least, double most)
    {
        Assert.NotEqual(Read(Refusal.Edited(Quad, path, $"{least}")), Read(Refusal.Edited(Quad, path, $"{most}")));
        Assert.Contains($"{path.Replace('/', '.')}: must be from {least} to {most}", Refused(path, $"{least - 0.001}"));
        Assert.Contains($"but is {most + 0.001}", Refused(path, $"{most + 0.001}"));
        Assert.Contains($"\"{path.Split('/')[^1]}\" is missing", Refused(path, null));
    }

    [Theory]
    [InlineData("windMPS", "9", "unknown key \"windMPS\". Did you mean \"windMps\"?")]
    [InlineData("wind", "9", "Did you mean \"windMps\"?")]
    [InlineData("plan/jerkMps", "1", "plan: unknown key \"jerkMps\". Did you mean \"jerkMps3\"?")]
    [InlineData("erorBoundM", "1", "Did you mean \"errorBoundM\"?")]
    [InlineData("errorBoundM", "0", "errorBoundM: must be from 0.01 to 100")]
    [InlineData("plan/jerkMps3", "0", "plan.jerkMps3: must be from 0.05 to 50")]
    [InlineData("plan", "5", "plan: must be an object")]
    [InlineData("model", null, "\"model\" is missing")]
    [InlineData("model", "\"blimp\"", "the model \"blimp\" is not supported")]
    [InlineData("model", "1", "must be text in quotes")]
    [InlineData("vehicles", "[]", "is a scenario, and a profile is needed")]
    public void A_mistake_is_refused_with_its_place(string path, string? json, string expected) =>
        Assert.Contains(expected, Refused(path, json));

    [Fact]
    public void A_newer_profile_is_refused_for_its_version_and_not_for_its_new_keys() =>
        Assert.Contains("Upgrade SafePath", Refusal.Of("p.json", () => Read("""{ "rotors": 6, "formatVersion": 2 }""")));

    private static MulticopterProfile Read(string text) => (MulticopterProfile)ProfileFile.Read(JsonFields.Parse(text, "p.json"));

    private static string Refused(string path, string? json) => Refusal.Of("p.json", () => Read(Refusal.Edited(Quad, path, json)));
}
