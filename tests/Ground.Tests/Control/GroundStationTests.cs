using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Core.Tracking;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;

namespace SafePath.Ground.Tests.Control;

/// <summary>With no vehicle to answer. The flights are in the end-to-end tests.</summary>
public sealed class GroundStationTests
{
    private static readonly FleetPlan Hop = PlanFolder.Load(Path.Combine(Repository.Root, "tests/released/cdf274c/plans/hop"));
    private static readonly PlannedMulticopter Vehicle = (PlannedMulticopter)Hop.Vehicles[0];

    private readonly Clock _clock = new();

    [Fact]
    public async Task Plans_that_fail_the_check_are_neither_signed_nor_started_and_can_still_be_aborted()
    {
        await using GroundStation station =
            Open(Hop with { Vehicles = [Vehicle with { Plan = Vehicle.Plan with { Tube = new(1, 1, 1) } }] });
        _clock.Run();

        Assert.StartsWith("The plans fail the check", (await Assert.ThrowsAsync<RefusalException>(() => station.StartAsync())).Message);
        Assert.Equal([1], (await Assert.ThrowsAsync<OrderFailedException>(station.AbortAsync)).Result.UnconfirmedVehicleIds);
    }

    [Fact]
    public async Task A_table_that_fails_verification_is_not_signed()
    {
        var table = MulticopterTable.Unproven(Vehicle.Table.Profile, Vehicle.Table.BoundM);
        await using GroundStation station =
            Open(Hop with { Vehicles = [Vehicle with { Table = table, Plan = Vehicle.Plan with { TableId = table.Id } }] });

        Assert.Contains("fails verification", (await Assert.ThrowsAsync<RefusalException>(() => station.UploadAsync())).Message);
    }

    [Fact]
    public async Task A_silent_vehicle_is_neither_ready_nor_down_and_fails_a_start_by_name()
    {
        await using GroundStation station = Open(Hop);
        _clock.Run();

        FleetStatus status = await station.WatchAsync(TimeSpan.FromHours(1)).FirstAsync();
        var failure = await Assert.ThrowsAsync<OrderFailedException>(() => station.StartAsync());

        Assert.Equal((false, false, GuaranteeState.Unknown), (status.IsReady, status.IsDown, status.Vehicles.Single().Guarantee));
        Assert.Contains("Vehicle 1 is not ready: it is silent", failure.Message);
        Assert.Null(failure.Result.FirstDeparture);
    }

    [Fact]
    public async Task A_second_order_is_refused_and_cancelling_the_first_frees_the_station()
    {
        await using GroundStation station = Open(Hop);
        using var cancel = new CancellationTokenSource();
        Task start = station.StartAsync(cancel.Token);
        await UnderWay(station);

        Assert.Contains("under way", (await Assert.ThrowsAsync<RefusalException>(() => station.StartAsync())).Message);
        await cancel.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => start);
        Assert.Null((await station.GetStatusAsync()).OrderUnderWay);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_abort_ends_a_start_that_was_given_before_it_even_one_still_being_checked(bool hasBegun)
    {
        await using GroundStation station = Open(Hop);
        Task start = station.StartAsync();
        await (hasBegun ? UnderWay(station) : Task.CompletedTask);

        Task abort = station.AbortAsync(1);
        await station.GetStatusAsync();
        _clock.Run();

        Assert.StartsWith("An abort took the place", (await Assert.ThrowsAsync<OrderFailedException>(() => start)).Message);
        Assert.Contains("MAY FLY", (await Assert.ThrowsAsync<OrderFailedException>(() => abort)).Message);
    }

    [Fact]
    public async Task Closing_ends_a_start_and_refuses_what_comes_later()
    {
        GroundStation station = Open(Hop);
        Task start = station.StartAsync();
        await UnderWay(station);

        await station.DisposeAsync();

        Assert.Contains("cancelled", (await Assert.ThrowsAsync<OrderFailedException>(() => start)).Message);
        await Assert.ThrowsAsync<ObjectDisposedException>(station.AbortAsync);
        await station.DisposeAsync();
    }

    [Theory]
    [InlineData(false, false, typeof(OperationCanceledException))]
    [InlineData(true, false, typeof(OrderFailedException))]
    [InlineData(false, true, typeof(OrderFailedException))]
    public void A_cancellation_never_hides_a_vehicle_that_may_fly(bool unconfirmed, bool hasTakenOff, Type thrown)
    {
        var start = new OperationSnapshot(OperationKind.Start, OperationState.Failed, "", [], unconfirmed ? [2] : [])
        {
            HasTakenOff = hasTakenOff,
        };

        Assert.Throws(thrown, () => OrderResult.Of(OperationKind.Start, new(default, [], start, []), new(canceled: true)));
    }

    [Fact]
    public async Task A_mistake_is_named()
    {
        static string Error(Action act) => Assert.Throws<InputException>(act).Message;
        await using GroundStation station = Open(null);

        Assert.Contains("Links is empty", Error(() => GroundStation.Open(new() { Links = [] })));
        Assert.Contains("'COM3' is not a link", Error(() => GroundStation.Open(new() { Links = ["COM3"] })));
        Assert.Contains("from 7 to 590 s", Error(() => station.StartAsync(TimeSpan.FromHours(1))));
        Assert.Contains("from 1 to 254", Error(() => station.AbortAsync(0)));
        Assert.Contains("no plan", (await Assert.ThrowsAsync<RefusalException>(() => station.UploadAsync())).Message);
    }

    private static async Task UnderWay(GroundStation station) =>
        await station.WatchAsync(TimeSpan.FromMilliseconds(1)).FirstAsync(status => status.OrderUnderWay is not null);

    private GroundStation Open(FleetPlan plan) =>
        new(new GroundSession(new FleetClient([], plan, SigningKey.Create()), [], _clock), plan, []);

    /// <summary>Stands still until it is run, and then goes a second with each step.</summary>
    private sealed class Clock : TimeProvider
    {
        private volatile int _stepS;
        private long _nowS;

        public override long TimestampFrequency => 1;

        public void Run() => _stepS = 1;

        public override long GetTimestamp() => _nowS += _stepS;
    }
}
