namespace SafePath.Core.Scenarios;

/// <summary>Whether a fleet's plans are to stay apart when a vehicle has to stop.</summary>
public enum FailSafeMode
{
    Off,

    /// <summary>If no such plans are found, ordinary ones are given, with a warning.</summary>
    Prefer,

    /// <summary>If no such plans are found, none are given.</summary>
    Require,
}

/// <summary>The modes as files and the command line write them.</summary>
internal static class FailSafeModes
{
    public static string[] Names { get; } = ["off", "prefer", "require"];

    public static string Name(this FailSafeMode mode) => Names[(int)mode];

    public static FailSafeMode? Parse(string name) => Array.IndexOf(Names, name) is >= 0 and var index ? (FailSafeMode)index : null;
}
