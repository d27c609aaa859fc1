using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Ground.Fleet;
using SafePath.Precompute.Checking;

namespace SafePath.Ground.WebConsole;

/// <summary>
/// Carries the page's questions and orders to the thread that runs the fleet client. Nothing is cached, so if that thread stops, the page
/// gets no answer and says so.
/// </summary>
internal sealed class Station(FleetPlan plans, FleetClient fleet) : IConsoleFleet
{
    /// <summary>The longest that a start may take from the page's last look, which allows for the page's own second.</summary>
    private static readonly TimeSpan StartGoodFor = TimeSpan.FromSeconds(3);

    private readonly Mailbox _mailbox = new();
    private readonly FleetWords _words = new(plans, PlanChecker.StopsAreSafe(plans));
    private TimeSpan _abortedAt = TimeSpan.MinValue;

    /// <summary>Call it between updates of the client. An order only begins its work, so none holds up the next.</summary>
    public void Serve() => _mailbox.Serve();

    public Task<ConsoleState> StateAsync() => Ask(_words.Of);

    public Task UploadAsync() => Order(_ => fleet.Upload(DateTimeOffset.UtcNow));

    public Task StartAsync(long seenStamp) => Order(now =>
    {
        // Requests can overtake each other, and a start that was held up must not undo an abort.
        var seenAt = TimeSpan.FromTicks(seenStamp);
        if (seenAt <= _abortedAt || seenAt > now || seenAt < now - StartGoodFor)
        {
            throw new RefusalException("The start was too long on its way, or an abort came after it. Look again, then start again.");
        }

        fleet.Start();
    });

    public Task AbortAsync(int? vehicleId) => Order(now =>
    {
        if (vehicleId is not null && plans.Vehicles.All(vehicle => vehicle.Task.Id != vehicleId))
        {
            throw new RefusalException($"Vehicle {vehicleId} is not in the plan.");
        }

        _abortedAt = now;
        fleet.Abort(vehicleId is { } id ? [id] : null);
    });

    private Task<bool> Order(Action<TimeSpan> give) => Ask(snapshot =>
    {
        give(snapshot.Now);
        return true;
    });

    private Task<T> Ask<T>(Func<FleetSnapshot, T> answer) => _mailbox.Ask(() => answer(fleet.Snapshot()));
}
