using System.Text;
using System.Text.Json;
using SafePath.Core.Files;
using SafePath.Core.Profiles;

namespace SafePath.Precompute.Identification;

/// <summary>A profile fitted to a flight, with the evidence for it.</summary>
public sealed record IdentifiedProfile
{
    public required MulticopterProfile Profile { get; init; }

    public required Residuals Residuals { get; init; }

    /// <summary>The flight that was used.</summary>
    public required double FlightS { get; init; }

    /// <summary>Achieved over commanded acceleration. The profile assumes 1, and counts the rest as model error.</summary>
    public required double Gain { get; init; }

    /// <summary>The share of the acceleration's variance that the fit explains.</summary>
    public required double Explained { get; init; }

    /// <summary>Standard error of lag plus delay.</summary>
    public required double ResponseErrorS { get; init; }

    /// <summary>Standard error of the drag.</summary>
    public required double DragErrorPerS { get; init; }

    /// <summary>The fit says nothing of harder or faster flight than this.</summary>
    public required (double AccelMps2, double SpeedMps) Flown { get; init; }

    /// <summary>The part of the model error that allows for full tilt and full airspeed, which the flight did not reach.</summary>
    public required double UnflownErrorMps2 { get; init; }

    /// <summary>What the flight leaves in doubt, each with its remedy.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. Flown.SpeedMps < Profile.Plan.SpeedMps
            ? [$"The flight reached {Flown.SpeedMps:0.0} m/s, and plans may use {Profile.Plan.SpeedMps}. Fly a faster pattern."]
            : Array.Empty<string>(),
        .. Residuals.SteadyPushMps2 > Profile.ModelErrorMps2 / 4
            ? ["The steady push was taken as wind. If the air was calm it is a trim error: level the horizon, and fly again."]
            : Array.Empty<string>(),
    ];

    /// <summary>The profile's keys that no log can show, with the values that they were given.</summary>
    public IReadOnlyList<(string Key, double Value)> NotMeasured =>
    [
        ("windMps", Profile.WindMps), ("maxTiltDeg", Profile.MaxTiltDeg), ("navigationErrorM", Profile.NavigationErrorM),
        ("clockErrorS", Profile.ClockErrorS), ("verticalErrorM", Profile.VerticalErrorM), ("plan.speedMps", Profile.Plan.SpeedMps),
        ("plan.accelMps2", Profile.Plan.AccelMps2), ("plan.jerkMps3", Profile.Plan.JerkMps3), ("plan.climbMps", Profile.Plan.ClimbMps),
        ("plan.descentMps", Profile.Plan.DescentMps),
    ];

    /// <summary>Writes the profile and the plot of its fit: both, or neither.</summary>
    public void Save(string profilePath, string plotPath, CancellationToken cancellation = default)
    {
        using var batch = new FileBatch(cancellation);
        batch.Add(plotPath, Encoding.UTF8.GetBytes(FitPlot.Svg(this)));
        batch.Add(profilePath, Encoding.UTF8.GetBytes(ToJson(Profile) + "\n"));
        batch.Commit();
    }

    internal static string ToJson(MulticopterProfile profile) =>
        ProfileFile.Write(profile).ToJsonString(new JsonSerializerOptions { WriteIndented = true });
}
