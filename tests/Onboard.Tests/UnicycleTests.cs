using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Unicycles;
using SafePath.Onboard.Board;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Flight.Multicopters;
using SafePath.Onboard.Storage;
using SafePath.Sitl.Unicycles.Service;

namespace SafePath.Onboard.Tests;

/// <summary>The flight core before a scripted unicycle that follows its path exactly, unless a test says otherwise.</summary>
public class UnicycleTests
{
    private const double PeriodS = 0.005;
    private const double FleetStartBootS = 1000;
    private const long UnixMinusBootUs = 1_800_000_000_000_000;

    private static readonly UnicycleLaw Disc = UnicycleTable.Unproven(Pair.Profile, 0.075).Law;

    /// <summary>Its set is a disc somewhat smaller than its bound.</summary>
    private static readonly UnicycleTable Table =
        UnicycleTable.Create(Pair.Profile, Disc.Settings with { LevelM = 0.065, SmoothLevelM = 0 }, Disc.Grid);

    private static readonly PathPlan Plan = (PathPlan)Pair.Fleet(Table).Vehicles[1].Plan;

    private readonly List<FlightEvent> _events = [];
    private readonly List<(double PlanS, FlightCommand Command)> _sent = [];
    private FlightCore _core;
    private TimeSpan _now;
    private BoardState _board;
    private AutopilotState _autopilot = new()
    {
        Heard = true,
        Model = UnicycleModel.Instance,
        HasExactClock = true,
        EstimatorReady = true,
        Origin = Plan.Origin,
        UnixMinusBootUs = UnixMinusBootUs,
        StatePeriodS = 0.25,
    };

    public UnicycleTests() => Boot(Controller.Table);

    private VehicleStatus Status => _core.Status(_now);

    [Fact]
    public void It_steers_once_for_each_state_from_the_departure_to_the_arrival_and_at_no_other_time()
    {
        Fly((_, pose) => pose);

        Assert.Equal((FlightPhase.Idle, FlightOutcome.Arrived, true), (Status.Phase, Status.Outcome, Status.GuaranteeHeld));
        Assert.Equal(Plan.DepartS, _sent[0].PlanS);
        Assert.Equal(Math.Ceiling((Plan.ArriveS - Plan.DepartS) / PeriodS), _sent.Count);
        Assert.All(_sent,
            sent => Assert.True(sent.Command is { Setpoint.Kind: SetpointKind.BodyVelocity, Request: AutopilotRequest.None }));
        Assert.DoesNotContain(_events, happened => happened.IsAlarm);
    }

    [Theory]
    [InlineData(-10, FlightOutcome.Refused)]
    [InlineData(10, FlightOutcome.Arrived)]
    public void Consent_counts_until_the_departure(int openAt, FlightOutcome outcome)
    {
        Fly((step, pose) =>
        {
            _board = new BoardState(BoardParts.ConsentSwitch, Consent: step != openAt);
            return pose;
        });

        Assert.Equal((outcome, openAt > 0), (Status.Outcome, _sent.Count > 0));
    }

    [Theory]
    [InlineData("outside the set", "left the set, error 0.0849 m", FlightOutcome.Arrived)]
    [InlineData("off the table", "off the table", FlightOutcome.LandedEarly)]
    [InlineData("long step", "control step of 0.105 s", FlightOutcome.Arrived)]
    [InlineData("silence", "no control for 0.41 s", FlightOutcome.LandedEarly)]
    [InlineData("origin", "origin moved", FlightOutcome.LandedEarly)]
    public void A_broken_assumption_loses_the_guarantee_and_is_announced_once(string fault, string text, FlightOutcome outcome)
    {
        Fly((step, pose) =>
        {
            _autopilot = (fault, step) is ("origin", 100) ? _autopilot with { Origin = default(GeoPoint) } : _autopilot;
            Enu asideM = 0.06 * (pose.Forward + new Enu(-pose.Forward.North, pose.Forward.East));
            return (fault, step) switch
            {
                ("outside the set", >= 100 and < 110) => new Pose(pose.EastM + asideM.East, pose.NorthM + asideM.North, pose.AngleRad),
                ("off the table", >= 100) => pose with { NorthM = pose.NorthM + 0.5 },
                ("long step", >= 100 and < 120) or ("silence", >= 100) => null,
                _ => pose,
            };
        });

        Assert.Equal((FlightPhase.Idle, outcome, false), (Status.Phase, Status.Outcome, Status.GuaranteeHeld));
        Assert.Contains(text, Assert.Single(_events, happened => happened.IsAlarm).ToString());
        Assert.Equal(outcome == FlightOutcome.LandedEarly, _sent[^1].Command.Request == AutopilotRequest.Land);
    }

    [Fact]
    public void One_lost_state_far_from_the_bound_keeps_the_guarantee()
    {
        Fly((step, pose) => step == 100 ? null : pose);

        Assert.True(Status.GuaranteeHeld);
    }

    [Fact]
    public void Positions_too_large_for_single_precision_lose_the_guarantee()
    {
        _autopilot = _autopilot with { Origin = Plan.Origin with { LatDeg = Plan.Origin.LatDeg + 0.01 } };

        Fly((_, pose) => pose);

        Assert.False(Status.GuaranteeHeld);
        Assert.Contains(_events, happened => happened.Cause == Cause.CoarsePosition);
    }

    [Theory]
    [InlineData(Blocker.UnicycleTableOnMulticopter)]
    [InlineData(Blocker.NotPx4Multicopter)]
    [InlineData(Blocker.MulticopterTableOnUnicycle)]
    [InlineData(Blocker.NoOwnLoop)]
    [InlineData(Blocker.NotOnPad)]
    [InlineData(Blocker.NoState)]
    [InlineData(Blocker.StartOutsideSet)]
    public void A_start_that_cannot_keep_the_promise_is_refused_with_its_reason_and_nothing_is_sent(Blocker blocker)
    {
        Boot(blocker == Blocker.NoOwnLoop ? Controller.Autopilot : Controller.Table);
        _core.Load(blocker == Blocker.MulticopterTableOnUnicycle ? new Story().Core.Mission : _core.Mission);
        _autopilot = _autopilot with
        {
            Model = blocker switch
            {
                Blocker.UnicycleTableOnMulticopter => MulticopterModel.Instance,
                Blocker.NotPx4Multicopter => null,
                _ => UnicycleModel.Instance,
            },
        };

        Fly((step, pose) => blocker switch
        {
            Blocker.NotOnPad => pose with { EastM = pose.EastM + 0.08 },
            Blocker.NoState when step >= -3 => null,
            Blocker.StartOutsideSet => pose with { EastM = pose.EastM + 0.07 },
            _ => pose,
        });

        Assert.Empty(_sent);
        Assert.Equal($"Start refused: {blocker.Describe()}", Assert.Single(_events, happened => happened.IsAlarm).ToString());
        Assert.False(Status.GuaranteeHeld);
    }

    [Fact]
    public void Every_refusal_fits_one_status_text() => Assert.All(
        Enum.GetValues<Blocker>(), blocker => Assert.InRange(new FlightEvent(EventKind.StartRefused, 0, blocker).ToString().Length, 1, 50));

    [Theory]
    [InlineData("multicopter's table", "was made for a multicopter, and this service flies a unicycle")]
    [InlineData("basic", "basic method, and only tracking goes onboard")]
    [InlineData("thin tube", "tube radius")]
    [InlineData("other model", "was made for a multicopter")]
    public void An_upload_that_this_vehicle_cannot_fly_is_refused_and_logged(string upload, string reason)
    {
        var logged = new List<string>();
        var inbox = new MissionInbox(new MemoryStore(), _core, Plan.VehicleId, Signed.Keys, logged.Add);
        Step(Plan.DepartS - 9, Plan.Path.Start);
        Assert.Null(inbox.Store("a.sptable", Signed.Table(Table)) ?? inbox.Store("a.spplan", Signed.Plan(Plan)));
        Mission before = _core.Mission;

        var refusal = upload switch
        {
            "multicopter's table" => inbox.Store("b.sptable", Signed.Table(Crossing.First.Table)),
            "basic" => inbox.Store("b.spplan", Signed.Plan(Plan with { TableId = null, RadiusM = 0 })),
            "thin tube" => inbox.Store("b.spplan", Signed.Plan(Plan with { RadiusM = 0.07 })),
            _ => inbox.Store("b.spplan", Signed.Plan(Story.Plan with { VehicleId = Plan.VehicleId, TableId = Table.Id })),
        };

        Assert.Contains(reason, refusal?.Reason);
        Assert.Equal([refusal.Reason], logged);
        Assert.Same(before, _core.Mission);
    }

    [Fact]
    public void The_service_as_it_is_published_refuses_a_unicycles_files_by_name_before_it_has_heard_any_autopilot()
    {
        var inbox = new MissionInbox(new MemoryStore(), new FlightCore(Controller.Table, _ => { }), Plan.VehicleId, Signed.Keys, _ => { });

        Assert.All(
            [inbox.Store("a.sptable", Signed.Table(Table)), inbox.Store("a.spplan", Signed.Plan(Plan))],
            refusal => Assert.Contains("was made for a unicycle, and this service flies a multicopter", refusal?.Reason));
    }

    private void Boot(Controller controller)
    {
        _core = new FlightCore(controller, _events.Add);
        _core.Load(new UnicycleMission(7, Plan, Table));
    }

    /// <param name="report">Given the step, which is 0 at the departure, and the planned pose. Null loses the state.</param>
    private void Fly(Func<int, Pose, Pose?> report)
    {
        var order = new StartOrder(7, UnixMinusBootUs + (long)(1e6 * FleetStartBootS));
        for (int step = -36; step < 500; step++)
        {
            double planS = Plan.DepartS + (step * (step < 0 ? 0.25 : PeriodS));
            Step(planS, report(step, Plan.Path.At(planS)), step == -36 ? order : null);
        }
    }

    private void Step(double planS, Pose? pose, StartOrder? order = null)
    {
        double bootS = Math.Round(FleetStartBootS + planS - Plan.FleetStartS, 6);
        Enu originM = new ScenarioFrame(Plan.Origin).ToEnu(_autopilot.Origin.Value);
        StateSample? sample = pose is var (eastM, northM, angleRad)
            ? new(new BootTime(bootS), new Ned(northM - originM.North, eastM - originM.East, -Plan.HeightM),
                default, (Math.PI / 2) - angleRad)
            : null;
        _now = TimeSpan.FromSeconds(bootS);
        if (_core.Step(new Observation(_now, _autopilot, sample, order, Board: _board)) is var command && command != default)
        {
            _sent.Add((planS, command));
        }
    }
}
