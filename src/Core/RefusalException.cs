namespace SafePath.Core;

/// <summary>The input was understood and the answer is no: no bound or plan exists, or it cannot be shown safe.</summary>
public sealed class RefusalException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The vehicle that has no plan, if that is the refusal.</summary>
    internal int? VehicleId { get; init; }
}
