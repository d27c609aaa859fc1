using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Tests.Checking.Unicycles;

/// <summary>A unicycle's flight, with a task that it only just fulfils.</summary>
internal sealed record Glide(int Id, Pose Start, params Leg[] Legs)
{
    public const double BoundM = 0.5;

    public static readonly UnicycleProfile Profile = new()
    {
        Limits = new UnicycleLimits(1, 25, 2),
        Plan = new UnicycleLimits(5, 10, 1),
        WindMps = 1,
        TurnErrorRadS = 0,
        ControlPeriodS = 0.02,
    };

    public static readonly UnicycleTable Table = UnicycleTable.Unproven(Profile, BoundM);

    public double DepartS { get; init; }

    public double HeightM { get; init; }

    public ArcPath Path => new(DepartS, Start, Legs);

    public static Leg Leg(double durationS, double turnRateRadS = 0, double speedMps = 10) =>
        new(durationS, new Steering(speedMps, turnRateRadS));

    /// <summary>A rectangle. Its other twelve edges are far from touching it.</summary>
    public static Outline Rectangle(double westM, double southM, double eastM, double northM)
    {
        Outline outline = Outline.Around(default, 1e4);
        (outline[0], outline[4], outline[8], outline[12]) = (eastM, northM, -westM, -southM);
        return outline;
    }

    public static MovingOutline Still(Outline outline) => new(outline, outline);

    public PlannedUnicycle Tracked() => Following(Table, BoundM);

    public PlannedUnicycle Basic() => Following(null, 0);

    /// <summary>One span for each leg, whose one piece goes straight from the leg's start to its end.</summary>
    public OccupiedSpan[] Spans(double radiusM)
    {
        ArcPath path = Path;
        Outline Around(double timeS) => Outline.Around(path.At(timeS).PositionM, radiusM);
        OccupiedSpan Span(double fromS, double untilS) => new(fromS, untilS, [new(Around(fromS), Around(untilS))]);
        return [.. path.TimesS.Zip(path.TimesS.Skip(1), Span)];
    }

    /// <summary>One span for the whole flight.</summary>
    public PlannedUnicycle Within(params MovingOutline[] pieces) => Fed([new OccupiedSpan(DepartS, Path.EndS, pieces)]);

    public PlannedUnicycle Fed(OccupiedSpan[] spans, PlanningMethod method = PlanningMethod.Centralized)
    {
        var plan = new FeedbackPlan(method, AnyLaw(spans), new OccupancySet(spans))
        {
            VehicleId = Id,
            Origin = Sketch.Origin,
            FleetStartS = DepartS,
            HeightM = HeightM,
            Path = Path,
        };
        return new PlannedUnicycle(TaskFor(plan, 0, spans.Length > 0 ? plan.ArriveS : 0), null, plan);
    }

    /// <summary>It holds no command, so these plans can pass every rule but the law's own.</summary>
    private FeedbackLaw AnyLaw(OccupiedSpan[] spans) =>
        new(new Lattice(Start, 1, 0.1, 0), [], [DepartS, .. spans.Select(span => span.UntilS)], []);

    private PlannedUnicycle Following(UnicycleTable? table, double radiusM)
    {
        var plan = new PathPlan
        {
            VehicleId = Id,
            Origin = Sketch.Origin,
            FleetStartS = DepartS,
            HeightM = HeightM,
            Path = Path,
            TableId = table?.Id,
            RadiusM = radiusM,
        };
        return new PlannedUnicycle(TaskFor(plan, radiusM, plan.ArriveS), table, plan);
    }

    private UnicycleTask TaskFor(UnicyclePlan plan, double radiusM, double arriveS) => new()
    {
        Id = Id,
        ProfileName = "glider",
        Profile = Profile,
        OwnMethod = plan.Method,
        CruiseHeightM = HeightM,
        StartM = Start.PositionM,
        HeadingDeg = 90 - double.RadiansToDegrees(Start.AngleRad),
        GoalM = plan.Path.End.PositionM + new Enu(0.6, 0.8),
        GoalRadiusM = 1 + radiusM,
        ArriveByS = arriveS,
        DepartAfterS = DepartS,
    };
}
