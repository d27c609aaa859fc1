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
    /// <summary>Cells grow to keep to this many across the plane, for as long as they still show the goal and the separation.</summary>
    private const int UsualPlaneNodes = 12_000;

    private const double CellsPerDecision = 2.5;
    private const double LargestTurnRad = 0.2;

    public Resolution(Surroundings around)
    {
        UnicycleTask task = around.Task;
        var (_, speedMps, turnRadS) = task.Profile.Limits;
        IReadOnlyList<Enu> areaM = around.Barriers[0].CornersM;
        LowM = new Enu(areaM.Min(corner => corner.East), areaM.Min(corner => corner.North));
        HighM = new Enu(areaM.Max(corner => corner.East), areaM.Max(corner => corner.North));
        double usualM = Math.Sqrt((HighM - LowM).East * (HighM - LowM).North / UsualPlaneNodes);
        double finestM = Math.Min(task.GoalRadiusM, around.SeparationM) / 5;
        CellM = Math.Clamp(usualM, Math.Min(finestM, 1.2 * usualM), Math.Min(task.GoalRadiusM / 4, around.SeparationM));
        Headings = 8 * (int)Math.Clamp(Math.Round(Math.Tau * speedMps / turnRadS / (4.4 * CellM) / 8), 4, 9);

        double periodS = task.Profile.ControlPeriodS, wantedS = Math.Min(CellsPerDecision * CellM / speedMps, LargestTurnRad / turnRadS);
        DecisionS = periodS * Math.Max(1, Math.Floor((wantedS / periodS) + 1e-6));

        // Turn rates are whole slices of heading for each decision. The turn error nearly is, or headings would smear.
        double errorShare = task.Profile.TurnErrorRadS / turnRadS;
        double Rounded(int parts) => Math.Ceiling((errorShare * parts) - 1e-9) / parts;
        int turns = Enumerable.Range(4, 7).MinBy(parts => Rounded(parts) + (0.005 * parts));
        TurnErrorRadS = Rounded(turns) * turnRadS;

        // Headings do smear where the slices meet, so that is put where the vehicle faces away from its goal.
        double sliceRad = turnRadS * DecisionS / turns;
        Enu aheadM = task.GoalM - task.StartM;
        double goalRad = Math.IEEERemainder(Math.Atan2(aheadM.North, aheadM.East) - task.Start.AngleRad, Math.Tau);
        int firstHeading = (int)(((0.9 * goalRad) - Math.PI) / sliceRad);
        Lattice = new Lattice(task.Start, speedMps * DecisionS / (2 * CellsPerDecision), sliceRad, firstHeading);
        Rulings = RulingsOf(task.Profile.Limits, turns);
    }

    public Enu LowM { get; }

    public Enu HighM { get; }

    /// <summary>Of the backward set's grid.</summary>
    public double CellM { get; }

    public int Headings { get; }

    /// <summary>A whole number of control periods.</summary>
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
