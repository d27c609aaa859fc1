namespace SafePath.Core.Scenarios;

/// <summary>The heights above the ground between which the planner may place a cruise's reference.</summary>
public readonly record struct HeightRange(double LowM, double HighM);
