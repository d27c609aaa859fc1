using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Planning.Feedback;

/// <summary>How finely one vehicle's feedback law is found. It decides how tight the plan is, and not whether it is safe.</summary>
internal sealed class Resolution
{
    /// <summary>Cells grow to keep to this many across the plane, for as long as they still show the goal.</summary>
    private const int UsualPlaneNodes = 12_000;

    private const double CellsPerDecision = 2.5;
    private const double LargestTurnRad = 0.4;
    private const double WidestSliceRad = 0.04;

    public Resolution(Surroundings around, double fineness)
    {
        UnicycleTask task = around.Task;
        var (_, speedMps, turnRadS) = task.Profile.Limits;
        IReadOnlyList<Enu> areaM = around.Barriers[0].CornersM;
        LowM = new Enu(areaM.Min(corner => corner.East), areaM.Min(corner => corner.North));
        HighM = new Enu(areaM.Max(corner => corner.East), areaM.Max(corner => corner.North));
        double usualM = Math.Sqrt((HighM - LowM).East * (HighM - LowM).North / UsualPlaneNodes);
        double finestM = Math.Min(task.GoalRadiusM, around.SeparationM) / 5;
        CellM = Math.Clamp(usualM, finestM, task.GoalRadiusM / 4) / fineness;
        Headings = 8 * (int)Math.Clamp(Math.Round(Math.Tau * speedMps / turnRadS / (4.4 * CellM) / 8), 4, 7 + (2 * fineness));

        double periodS = task.Profile.ControlPeriodS, wantedS = Math.Min(CellsPerDecision * CellM / speedMps, LargestTurnRad / turnRadS);
        DecisionPeriods = (int)Math.Clamp((wantedS / periodS) + 1e-6, 1, 1e6);
        DecisionS = DecisionPeriods * periodS;

        // Turn rates are whole slices of heading for each decision. The turn error nearly is, or headings would smear.
        double errorShare = task.Profile.TurnErrorRadS / turnRadS;
        double Rounded(int parts) => Math.Ceiling((errorShare * parts) - 1e-9) / parts;
        int turns = Enumerable.Range((int)Math.Clamp(turnRadS * DecisionS / WidestSliceRad, 4, 10), 7)
            .MinBy(parts => Rounded(parts) + (0.005 * parts));
        TurnErrorRadS = Rounded(turns) * turnRadS;

        // Headings do smear where the slices meet, so that is put where the vehicle faces away from its goal.
        double sliceRad = turnRadS * DecisionS / turns;
        Enu aheadM = task.GoalM - task.StartM;
        double goalRad = Math.IEEERemainder(Math.Atan2(aheadM.North, aheadM.East) - task.Start.AngleRad, Math.Tau);
        int firstHeading = (int)(((0.9 * goalRad) - Math.PI) / sliceRad);
        Lattice = new Lattice(task.Start, Math.Max(speedMps * DecisionS / (2 * CellsPerDecision), CellM / 3), sliceRad, firstHeading);
        Rulings = RulingsOf(task.Profile.Limits, turns);
    }

    public Enu LowM { get; }

    public Enu HighM { get; }

    /// <summary>Of the backward set's grid.</summary>
    public double CellM { get; }

    public int Headings { get; }

    /// <summary>The control periods in a decision.</summary>
    public int DecisionPeriods { get; }

    public double DecisionS { get; }

    /// <summary>The turn error as the forward set sees it, rounded up to whole slices.</summary>
    public double TurnErrorRadS { get; }

    public Lattice Lattice { get; }

    /// <summary>The free ruling, and then the commands: the fastest and straightest first, which is how ties are broken.</summary>
    public IReadOnlyList<Ruling> Rulings { get; }

    /// <summary>Worked out in doubles, since a grid that is refused may have more nodes than an integer holds.</summary>
    public double Nodes => Headings * (((HighM - LowM).East / CellM) + 2) * (((HighM - LowM).North / CellM) + 2);

    public Grid Grid() => BackwardSet.GridOver(LowM, HighM, CellM, Headings);

    private static Ruling[] RulingsOf(UnicycleLimits limits, int turns) =>
    [
        new Ruling(new Steering(limits.MaxSpeedMps, 0), IsFree: true),
        .. from speedMps in new[] { limits.MaxSpeedMps, (limits.MaxSpeedMps + limits.MinSpeedMps) / 2, limits.MinSpeedMps }.Distinct()
           from turn in Enumerable.Range(-turns, (2 * turns) + 1).OrderBy(Math.Abs)
           select new Ruling(new Steering(speedMps, limits.TurnRateRadS * ((double)turn / turns)), IsFree: false),
    ];
}
