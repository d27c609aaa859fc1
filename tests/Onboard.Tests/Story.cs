using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;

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
            Kind = VehicleKind.Multicopter,
            Landed = true,
            EstimatorReady = true,
            Origin = Local.Origin,
            UnixMinusBootUs = UnixMinusBootUs,
            GpsMinusBootUs = UnixMinusBootUs,
            StatePeriodS = StepS,
            ModePeriodS = 0.5,
            LatencyS = 0.005,
            ChosenMode = Px4Mode.Offboard,
            HasFix = true,
            HorizontalErrorM = 0.5,
            VerticalErrorM = 0.5,
            BatteryPercent = 100,
            Parameters = [1, 4, 3, 3, 0, 2, 45, 12, 3, 1.5],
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

    private void Step(StartOrder? start)
    {
        PlanS += StepS;
        var (position, velocity, _) = Plan.Trajectory.At(Autopilot.Armed || PlanS > Plan.ArriveS ? PlanS : Plan.DepartS);
        var sample = new StateSample(
            PlanS + BootAtZeroS, ToLocal(position + ErrorM(PlanS)), new Ned(velocity.North, velocity.East, -velocity.Up), 1);
        bool detected = !Autopilot.Armed || PlanS < Plan.TrackFromS || PlanS >= DetectsLandingAtS;
        Autopilot = Autopilot with { Landed = position.Up < 1e-3 && detected };
        var (setpoint, request, _) = Core.Step(new Observation(Now, Autopilot with { ConfirmedAt = Now }, Telemetry(sample), start));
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
