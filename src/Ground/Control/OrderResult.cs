using System.Diagnostics;
using SafePath.Ground.Fleet;

namespace SafePath.Ground.Control;

/// <summary>How an order ended. The texts are for people, and their wording may change.</summary>
public sealed class OrderResult
{
    internal const string Overtaken = "An abort took the place of this order";

    internal OrderResult(string summary) => Summary = summary;

    /// <summary>One line, such as "The plan is onboard 4 of 4".</summary>
    public string Summary { get; }

    /// <summary>A sentence for each thing that the operator should know, such as why a vehicle was not ready. Show them all.</summary>
    public IReadOnlyList<string> Details { get; private init; } = [];

    /// <summary>The vehicles that were told to stand down or land, and have not said that they did. They may fly.</summary>
    public IReadOnlyList<int> UnconfirmedVehicleIds { get; private init; } = [];

    /// <summary>The time of the first departure, by the vehicles' clocks. Null unless this is a start that succeeded.</summary>
    public DateTimeOffset? FirstDeparture { get; private init; }

    public override string ToString() => string.Join('\n', Details.Prepend($"{Summary}."));

    /// <summary>Throws unless the order succeeded.</summary>
    internal static OrderResult Of(OperationKind kind, FleetSnapshot last, CancellationToken cancellation)
    {
        OperationSnapshot operation = last.Operation ?? throw new UnreachableException();
        bool isOwn = operation.Kind == kind, succeeded = isOwn && operation.State == OperationState.Succeeded;
        var result = new OrderResult(isOwn ? operation.Text : $"{Overtaken}. {operation.Text}")
        {
            Details = [.. operation.Problems, .. last.Faults, .. last.Warnings],
            UnconfirmedVehicleIds = operation.Unconfirmed,
            FirstDeparture = succeeded && operation.FleetStartUnixUs is { } unixUs ? DateTimeOffset.UnixEpoch.AddTicks(10 * unixUs) : null,
        };
        if (succeeded)
        {
            return result;
        }

        // Callers swallow a cancellation, so it must never hide a vehicle that may fly.
        if (isOwn && operation is { Unconfirmed: [], HasTakenOff: false })
        {
            cancellation.ThrowIfCancellationRequested();
        }

        throw new OrderFailedException(result);
    }
}
