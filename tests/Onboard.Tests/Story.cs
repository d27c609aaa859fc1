using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Onboard.Autopilots.Px4;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Flight.Multicopters;
using SafePath.Sitl;

namespace SafePath.Onboard.Tests;

/// <summary>
/// The flight core before a scripted autopilot that obeys at once and follows the plan exactly, unless a test says otherwise.
/// </summary>
internal sealed class Story
{
    private const double StepS = 0.02;
    private const double BootAtZeroS = 1000;
    private const long UnixMinusBootUs = 1_800_000_000_000_000;

    private readonly ScenarioFrame _scenario = new(Plan.Origin);

    public Story(Controller controller = Controller.Table, Enu originM = default)
    {
        Local = new AutopilotFrame(_scenario.ToGeo(originM));
        Autopilot = new AutopilotState
        {
            Heard = true,
            Model = MulticopterModel.Instance,
            Landed = true,
            EstimatorReady = true,
            Origin = Local.Origin,
            UnixMinusBootUs = UnixMinusBootUs,
            GpsTime = new GpsTime(UnixMinusBootUs),
            Timing = Px4Adapter.Timing,
            StatePeriodS = StepS,
            ModeReports = new ReportPace(0.5, 0.75),
            LatencyS = 0.005,
            ChosenMode = new AutopilotMode(ModeKind.Guided),
            HasFix = true,
            EstimatorAccuracy = new Accuracy(0.25, 0.25),
            ReceiverAccuracy = new Accuracy(0.02, 0.03),
            BatteryPercent = 100,
            Parameters = FitParameters(),
        };
        Core = new FlightCore(controller, Events.Add);
        Core.Load(new MulticopterMission(7, Plan, Crossing.First.Table));
    }

    public static MulticopterPlan Plan => Crossing.First.Plan;

    public static StartOrder Order => new(7, UnixMinusBootUs + (long)Math.Round(1e6 * (BootAtZeroS + Plan.FleetStartS)));

    public static double MidCruiseS => (Plan.CruiseFromS + Plan.CruiseUntilS) / 2;

    public FlightCore Core { get; }

    public AutopilotFrame Local { get; }

    public AutopilotState Autopilot { get; set; }

    public double PlanS { get; set; } = Plan.FleetStartS - 10;

    public Func<double, Enu> ErrorM { get; set; } = _ => default;

    public Func<StateSample, StateSample?> Telemetry { get; set; } = sample => sample;

    /// <summary>Changes what the core is about to see. With null it is not stepped.</summary>
    public Func<Observation, Observation?> Meddle { get; set; } = seen => seen;

    public Action<Observation, FlightCommand> Stepped { get; set; }

    public double DetectsLandingAtS { get; set; } = Plan.ArriveS;

    public AutopilotRequest Ignored { get; set; }

    public List<FlightEvent> Events { get; } = [];

    public List<(double PlanS, Setpoint Setpoint)> Setpoints { get; } = [];

    public List<(double PlanS, AutopilotRequest Request)> Requests { get; } = [];

    public VehicleStatus Status => Core.Status(Now);

    private TimeSpan Now => TimeSpan.FromSeconds(PlanS + 500);

    public Story Start(StartOrder? order = null)
    {
        Step(order ?? Order);
        return this;
    }

    public Story RunUntil(double planS)
    {
        while (PlanS < planS)
        {
            Step(null);
        }

        return this;
    }

    public Story RunToEnd() => RunUntil(Plan.ArriveS + 10);

    public Ned ToLocal(Enu positionM) => Local.ToNed(_scenario.ToGeo(positionM));

    private static Px4Parameters FitParameters()
    {
        var settings = new Sitl.BuiltIn.AutopilotSettings(1, default, default)
        {
            Parameters = OperatorParameters.For(Crossing.First.Table.Profile),
        };
        var stored = new Sitl.BuiltIn.Parameters(settings);
        return ParameterRules.Names.Index().Aggregate(Px4Parameters.Unread, (read, each) =>
            read.With(each.Index, new ParameterReading(stored.Find(each.Item)?.Stored, IsAbsent: stored.Find(each.Item) is null)));
    }

    private void Step(StartOrder? start)
    {
        PlanS += StepS;
        var (position, velocity, _) = Plan.Trajectory.At(Autopilot.Armed || PlanS > Plan.ArriveS ? PlanS : Plan.DepartS);
        var sample = new StateSample(
            new BootTime(PlanS + BootAtZeroS), ToLocal(position + ErrorM(PlanS)), new Ned(velocity.North, velocity.East, -velocity.Up), 1);
        bool detected = !Autopilot.Armed || PlanS < Plan.TrackFromS || PlanS >= DetectsLandingAtS;
        Autopilot = Autopilot with { Landed = position.Up < 1e-3 && detected };
        if (Meddle(new Observation(Now, Autopilot with { ConfirmedAt = Now }, Telemetry(sample), start)) is not { } seen)
        {
            return;
        }

        FlightCommand command = Core.Step(seen);
        Stepped?.Invoke(seen, command);
        var (setpoint, request) = command;
        if (setpoint is { } sent)
        {
            Setpoints.Add((PlanS, sent));
        }

        if (request is not (AutopilotRequest.None or AutopilotRequest.Withdraw))
        {
            Requests.Add((PlanS, request));
            Autopilot = request == Ignored ? Autopilot : request switch
            {
                AutopilotRequest.Guided or AutopilotRequest.Land => Autopilot with { Guided = request == AutopilotRequest.Guided },
                _ => Autopilot with { Armed = request == AutopilotRequest.Arm },
            };
        }
    }
}
