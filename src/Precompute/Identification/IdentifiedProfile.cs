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
