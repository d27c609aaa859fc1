using SafePath.Core.Profiles;
using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>What is known of one parameter. With no value and no proof of its absence, it is unread.</summary>
internal readonly record struct ParameterReading(ParameterValue? Value = null, bool IsAbsent = false)
{
    public bool IsUnread => Value is null && !IsAbsent;
}

/// <summary>PX4's parameters at one moment, judged by <see cref="ParameterRules"/>.</summary>
internal sealed class Px4Parameters : IAutopilotParameters
{
    private static readonly Dictionary<string, int> Indices =
        ParameterRules.Names.Index().ToDictionary(each => each.Item, each => each.Index);

    private static readonly string[][] Needed =
    [
        .. ParameterRules.All.Where(rule => !rule.IsOptional).Select(rule => (string[])[rule.Name]),
        [ParameterRules.PositionGain],
        [ParameterRules.VelocityGain],
        [ParameterRules.StickOverride, ParameterRules.StickOverrideSpeed],
        [ParameterRules.EstimatorGpsDelay, ParameterRules.SensorGpsDelay],
    ];

    private readonly ParameterReading[] _readings;

    /// <summary>Kept, since the checks are made in the flight loop and judging allocates.</summary>
    private (MulticopterProfile? Profile, CheckResult[] Results, int CountedUnfit)? _judged;

    /// <param name="readings">In the order of <see cref="ParameterRules.Names"/>.</param>
    private Px4Parameters(ParameterReading[] readings)
    {
        _readings = readings;
        IsComplete = !Array.Exists(readings, reading => reading.IsUnread);
        Lacking = Array.Find(Needed, names => Array.TrueForAll(names, name => this[name].IsAbsent))?[0];
        ObstacleToPilotedFlight = FindObstacle([.. UnfitFor(null)]);
        StiffnessPerS2 = Number(ParameterRules.PositionGain) * Number(ParameterRules.VelocityGain);
        GpsDelayS = (Number(ParameterRules.SensorGpsDelay) ?? Number(ParameterRules.EstimatorGpsDelay)) is { } delayMs and >= 0 and < 1000
            ? delayMs / 1e3
            : null;
    }

    public static Px4Parameters Unread { get; } = new(new ParameterReading[ParameterRules.Names.Count]);

    /// <summary>Each is read, or shown to be absent.</summary>
    public bool IsComplete { get; }

    /// <summary>The first that a flight needs and the firmware does not have.</summary>
    public string? Lacking { get; }

    public string? ObstacleToPilotedFlight { get; }

    public double? StiffnessPerS2 { get; }

    /// <summary>From a fix's instant to its arrival, as the estimator takes it.</summary>
    public double? GpsDelayS { get; }

    public ParameterReading this[string name] => _readings[Indices[name]];

    public static int? IndexOf(string name) => Indices.TryGetValue(name, out int index) ? index : null;

    public Px4Parameters With(int index, ParameterReading reading)
    {
        if (_readings[index] == reading)
        {
            return this;
        }

        ParameterReading[] readings = [.. _readings];
        readings[index] = reading;
        return new Px4Parameters(readings);
    }

    public IEnumerable<ParameterRule> UnfitFor(MulticopterProfile? profile) =>
        ParameterRules.All.Where(rule => rule.Judge(Number(rule.Name), profile).State == CheckState.Fail);

    public string? FirstUnfit(MulticopterProfile? profile) =>
        UnfitFor(profile).FirstOrDefault() is { } first ? $"Unfit parameter: {first.Name} is {this[first.Name].Value}" : null;

    public CheckResult Make(Check check, MulticopterProfile? profile)
    {
        if (check == Check.Firmware)
        {
            return CheckResult.Holds(check, IsComplete || Lacking is not null ? Lacking is null : null);
        }

        if (_judged is not { } judged || !ReferenceEquals(judged.Profile, profile))
        {
            _judged = judged = Judge(profile);
        }

        if (check == Check.Parameters)
        {
            return CheckResult.AtMost(check, IsComplete || judged.CountedUnfit > 0 ? judged.CountedUnfit : null, 0);
        }

        int index = 0;
        while (ParameterRules.All[index].Check != check)
        {
            index++;
        }

        CheckResult result = judged.Results[index];
        return _readings[index].IsAbsent && ParameterRules.All[index].IsOptional ? result with { State = CheckState.Pass } : result;
    }

    private (MulticopterProfile?, CheckResult[], int) Judge(MulticopterProfile? profile) => (
        profile,
        [.. ParameterRules.All.Select(rule => rule.Judge(Number(rule.Name), profile))],
        UnfitFor(profile).Count(rule => rule.Check == Check.Parameters));

    private double? Number(string name) => this[name].Value?.Number;

    private string? FindObstacle(ParameterRule[] unfit)
    {
        if (Array.Find(unfit, rule => rule.GuardsPilot) is { } rule)
        {
            return FormattableString.Invariant($"{rule.Name} must be {rule.Fit}");
        }

        if (!IsComplete)
        {
            return "reading the parameters";
        }

        bool sticksWin = (Number(ParameterRules.StickOverride) ?? Number(ParameterRules.StickOverrideSpeed)) is not null;
        bool hasRest = ParameterRules.All.All(each => !each.GuardsPilot || each.IsOptional || !this[each.Name].IsAbsent);
        return sticksWin && hasRest ? null : "the firmware lacks a parameter";
    }
}
