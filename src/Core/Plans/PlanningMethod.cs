namespace SafePath.Core.Plans;

/// <summary>What a vehicle promises those planned after it.</summary>
public enum PlanningMethod
{
    /// <summary>It tracks a declared trajectory within its table's bound. This is the method that goes onboard.</summary>
    Tracking,

    /// <summary>It flies a declared trajectory exactly, which it can only with no disturbance.</summary>
    Basic,

    /// <summary>It always applies the optimal feedback.</summary>
    Centralized,

    /// <summary>It does as it likes, except where it must apply the optimal feedback to arrive safely and on time.</summary>
    LeastRestrictive,
}

/// <summary>The methods as files and commands spell them.</summary>
public static class PlanningMethods
{
    private static readonly string[] AllNames = ["tracking", "basic", "centralized", "least-restrictive"];

    public static IReadOnlyList<string> Names => AllNames;

    public static string Name(this PlanningMethod method) => AllNames[(int)method];

    public static PlanningMethod? Parse(string name) => Array.IndexOf(AllNames, name) is >= 0 and var index ? (PlanningMethod)index : null;
}
