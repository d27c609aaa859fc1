using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Onboard.Board;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Storage;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Harness;

namespace SafePath.Onboard.Tests.Fleet;

/// <summary>Vehicles, each with its autopilot and service, and a ground station with its radios, in virtual time.</summary>
internal sealed class Airfield
{
    private readonly Vehicle[] _vehicles;
    private readonly Radio[] _radios;
    private readonly LinkUrl _url;
    private TimeSpan _now;
    private TimeSpan _groundFrom;

    /// <summary>Vehicles of the crossing on one shared line.</summary>
    /// <param name="loaded">The plans are onboard from the beginning.</param>
    public Airfield(int count, bool badRadio = false, int seed = 1, bool loaded = true, StartRecords records = null)
        : this([.. Crossing.Fleet.Vehicles.Take(count)], RadioKind.SharedLine, null, badRadio, seed, loaded, records)
    {
    }

    /// <param name="streamBytesPerS">PX4's MAV_0_RATE. Null leaves the built-in autopilot's streams as they are.</param>
    public Airfield(
        PlannedVehicle[] planned,
        RadioKind kind,
        int? streamBytesPerS,
        bool badRadio = false,
        int seed = 1,
        bool loaded = true,
        StartRecords records = null)
    {
        (Planned, _url) = (planned, LinkUrl.Parse(kind.Url));
        _vehicles = [.. Planned.Select(each => new Vehicle((PlannedMulticopter)each, seed, loaded)
        {
            Streams = streamBytesPerS is { } rate ? new StreamBudget((byte)each.Task.Id, rate) : null,
        })];
        _radios = [.. _vehicles.Chunk(kind.IsForOneVehicle ? 1 : planned.Length).Select(some => new Radio(some, kind, seed, badRadio))];
        NewGround(Planned, records: records);
    }

    public PlannedVehicle[] Planned { get; }

    public RadioChannel Up => _radios[0].Up;

    public RadioChannel Down => _radios[0].Down;

    public FleetClient Fleet { get; private set; }

    public double NowS => _now.TotalSeconds;

    public OperationSnapshot Operation => Fleet.Operation;

    public bool AnyHasArmed => _vehicles.Any(vehicle => vehicle.HasArmed);

    public Vehicle this[int id] => _vehicles.Single(vehicle => vehicle.Id == id);

    public VehicleSnapshot Seen(int id) => Fleet.Snapshot().Vehicles.Single(vehicle => vehicle.Id == id);

    /// <summary>As a new process would be: it knows nothing, and its clock begins at zero.</summary>
    public Airfield NewGround(PlannedVehicle[] planned, SigningKey key = null, StartRecords records = null)
    {
        ILink[] links = [.. _radios.Select(radio => radio.Ground)];
        _groundFrom = _now;
        Fleet = new FleetClient(links, planned, key ?? SimulatorKey.Key, records, [.. links.Select(_ => _url)])
        {
            AbortSpreadS = planned.Length > 0 ? Crossing.Fleet.Scenario.AbortSpreadS : null,
        };
        return this;
    }

    public Airfield Run(double seconds)
    {
        double untilS = NowS + seconds;
        return RunUntil(() => NowS >= untilS, seconds + 1);
    }

    public Airfield RunUntil(Func<bool> done, double mostS = 60)
    {
        for (double untilS = NowS + mostS; !done(); Step())
        {
            Assert.True(NowS < untilS, "It did not come to pass in time.");
        }

        return this;
    }

    /// <summary>Begins an operation and sees it to its end.</summary>
    public OperationSnapshot Do(Action<FleetClient> begin, double mostS = 300)
    {
        begin(Fleet);
        return RunUntil(() => !Fleet.IsBusy, mostS).Operation;
    }

    public Airfield Fly()
    {
        Assert.Equal(OperationState.Succeeded, Run(5).Do(fleet => fleet.Start()).State);
        return RunUntil(() => _vehicles.Any(vehicle => vehicle.Autopilot.PositionM.Up > 4));
    }

    private void Step()
    {
        _now += SimulatedAutopilot.StepTime;
        Array.ForEach(_vehicles, vehicle => vehicle.Step());
        Array.ForEach(_radios, radio => radio.CarryDown(NowS));
        Fleet.Update(_now - _groundFrom);
        Array.ForEach(_radios, radio => radio.CarryUp(NowS));
    }

    private sealed class Radio
    {
        private readonly Vehicle[] _vehicles;
        private readonly ILink[] _autopilots;
        private readonly MavlinkEndpoint _groundEnd;

        public Radio(Vehicle[] vehicles, RadioKind kind, int seed, bool isBad)
        {
            (_vehicles, _autopilots) = (vehicles, [.. vehicles.Select(vehicle => vehicle.Autopilot.GroundLink)]);
            Up = new RadioChannel(2 * seed, isBad, kind) { Sendings = kind.IsUnicast ? vehicles.Length : 1 };
            Down = new RadioChannel((2 * seed) + 1, isBad, kind, Up);
            (Ground, ILink far) = MemoryLink.CreatePair();
            _groundEnd = new MavlinkEndpoint(far, default);
        }

        public ILink Ground { get; }

        public RadioChannel Up { get; }

        public RadioChannel Down { get; }

        public void CarryDown(double nowS)
        {
            foreach (Vehicle vehicle in _vehicles)
            {
                while (vehicle.Radio.TryReceive(out Frame frame))
                {
                    if (vehicle.Streams?.Allows(frame, nowS) ?? true)
                    {
                        Down.Take(frame, nowS);
                    }
                }

                vehicle.Streams?.Fill(Down, nowS);
            }

            Down.Deliver(nowS, [_groundEnd.Link]);
        }

        public void CarryUp(double nowS)
        {
            while (_groundEnd.TryReceive(out Frame frame))
            {
                Assert.NotEqual(Heartbeat.Info.Id, frame.MessageId);
                Up.Take(frame, nowS);
            }

            Up.Deliver(nowS, _autopilots);
        }
    }

    internal sealed class Vehicle
    {
        private readonly MemoryStore _store = new();
        private Companion _service;
        private TimeSpan _startedAt;

        public Vehicle(PlannedMulticopter planned, int seed, bool loaded)
        {
            (Id, Autopilot) = (planned.Task.Id, new SimulatedAutopilot(BuiltInVehicle.SettingsFor(planned), seed));
            Radio = new MavlinkEndpoint(Autopilot.GroundLink, default);
            if (loaded)
            {
                _store.Write(MissionInbox.TableName(planned.Table.Id), SignedFiles.Table(planned.Table, SimulatorKey.Key).Content);
                _store.Write(MissionInbox.PlanName, SignedFiles.Plan(planned, 1, SimulatorKey.Key).Content);
            }

            Restart();
        }

        public int Id { get; }

        public SimulatedAutopilot Autopilot { get; }

        public MavlinkEndpoint Radio { get; }

        public StreamBudget Streams { get; init; }

        public bool HasArmed { get; private set; }

        public Signal Signal => _service.Signal;

        public bool IsStalled { get; set; }

        public void Restart(Func<CompanionSettings, CompanionSettings> change = null)
        {
            var settings = new CompanionSettings(Controller.Table, Clock: ClockSource.Simulated) { Keys = SimulatorKey.Trusted };
            var endpoint = new MavlinkEndpoint(Autopilot.CompanionLink, Address.Companion((byte)Id));
            (_service, _startedAt) = ((change?.Invoke(settings) ?? settings).Create(endpoint, _store, (_, _) => { }), Autopilot.Elapsed);
        }

        public void Step()
        {
            Autopilot.Step(default);
            HasArmed |= Autopilot.Armed;
            if (!IsStalled)
            {
                _service.Poll(Autopilot.Elapsed - _startedAt);
            }
        }
    }
}
