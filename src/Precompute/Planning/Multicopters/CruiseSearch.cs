using SafePath.Core.Frames;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>Finds the safe cruise that lets one vehicle leave latest.</summary>
/// <param name="spotsM">Where it may land, nearest to its pad first.</param>
/// <param name="mostBytes">The memory that one reachable set may take.</param>
internal sealed class CruiseSearch(Airspace airspace, IReadOnlyList<Enu> spotsM, long mostBytes, CancellationToken cancellation)
{
    /// <summary>A node is within 0.71 cells of any point, so obstacles thinned by this many cells keep every real gap open.</summary>
    private const double Thinned = -0.75;

    /// <summary>A straight flight that loses no more than this share of its time is not worth a search.</summary>
    private const double TinyLoss = 0.005;

    /// <summary>A cruise that loses no more than this is not worth a climb.</summary>
    private const double SlightLoss = 0.04;

    /// <summary>Nor one that loses no more than this a finer lattice.</summary>
    private const double SmallLoss = 0.1;

    /// <summary>For a first search, for one with slopes, and for any that can only better a cruise in hand.</summary>
    private const long QuickNodes = 250_000;

    /// <summary>A coarse lattice is tried with ever more room and time for the corners, until what it finds can be flown.</summary>
    private static readonly (double MarginCells, double SpeedShare, double SpareRamps)[] Roomier =
        [(0, 1, 0), (0.25, 0.9, 0.25), (1, 0.7, 0.7)];

    /// <summary>
    /// Each is made only if those before it settled nothing. Thinned obstacles miss no way but may offer a false one, so the others
    /// have more room and time for the corners.
    /// </summary>
    private static readonly Attempt[] Finer =
    [
        new(CellsPerRadius: 2, Thinned, SpeedShare: 1),
        new(CellsPerRadius: 2, MarginCells: 0.25, SpeedShare: 0.85),
        new(CellsPerRadius: 8, Thinned, SpeedShare: 1),
        new(CellsPerRadius: 8, MarginCells: 0, SpeedShare: 0.6),
        new(CellsPerRadius: 2, MarginCells: 0.5, SpeedShare: 0.3),
    ];

    private readonly Flyer _flyer = airspace.Flyer;
    private readonly Cruise _ideal = airspace.Flyer.Straight(spotsM[0], airspace.Flyer.DeadlineS);
    private Cruise? _best;
    private bool _metBarrier;

    /// <summary>The memory that a lattice fine enough to show every gap would take, if no such lattice could be used.</summary>
    public double? NeededBytes { get; private set; }

    private double BestFromS => _best?.FromS ?? double.NegativeInfinity;

    /// <summary>What the best cruise in hand loses, as a share of the quickest.</summary>
    private double Loss => (_ideal.FromS - BestFromS) / (_ideal.UntilS - _ideal.FromS);

    /// <summary>Null if none was found.</summary>
    public Cruise? Run()
    {
        TryStraight(spotsM[0]);
        if (BestFromS == _ideal.FromS || Loss <= TinyLoss || (_best is null && !spotsM.Any(spotM => airspace.EndsS(spotM).Length > 0)))
        {
            return _best;
        }

        bool settled = Coarse(slopes: false);
        if (_flyer.CanSlope && !(Loss <= SlightLoss))
        {
            settled |= Coarse(slopes: true);
        }

        // Traffic leaves wide gaps sooner or later, so only a barrier can hide a much better way from a coarse lattice.
        settled = Loss <= SmallLoss || (settled && _best is not null && !_metBarrier);
        for (int i = 0; !settled && i < Finer.Length; i++)
        {
            settled = Settles(Finer[i], slopes: false);
        }

        // A fine lattice of many levels is too large to exhaust, so it is only a last resort, and is given up early.
        foreach (Attempt attempt in Finer.Where(attempt => attempt.CellsPerRadius == Finer[0].CellsPerRadius))
        {
            if (_best is not null || !_flyer.CanSlope || Settles(attempt, slopes: true))
            {
                break;
            }
        }

        // A straight flight fits through any gap, however narrow for the lattice.
        foreach (Enu spotM in spotsM.Skip(1).TakeWhile(_ => _best is null))
        {
            TryStraight(spotM);
        }

        return _best;
    }

    /// <summary>Leaves earlier and earlier until the straight line is clear.</summary>
    private void TryStraight(Enu spotM)
    {
        Occupant flight = _flyer.Occupy(_flyer.Straight(spotM, _flyer.DeadlineS));
        var slots = new Slots(airspace.Traffic, flight, cancellation);
        if (!airspace.Met(flight).Any() && slots.Nearest(0, double.NegativeInfinity) is { } delayS)
        {
            Offer(_flyer.Straight(spotM, _flyer.DeadlineS + delayS));
        }
    }

    private void Offer(Cruise? cruise) => _best = cruise?.FromS > BestFromS ? cruise : _best;

    /// <returns>Whether it found a cruise, or that it has none to offer.</returns>
    private bool Coarse(bool slopes)
    {
        double cellM = airspace.SpacingM / (slopes ? 2 : 3);
        foreach (var (marginCells, speedShare, spareRamps) in Roomier)
        {
            var (speedMps, spareS) = (speedShare * _flyer.Limits.SpeedMps, spareRamps * _flyer.RampS);
            (SweepEnd, Cruise?) Try() => Solve(new SetOptions(cellM, marginCells * cellM, speedMps, slopes, spareS), QuickNodes);
            var (end, cruise) = Try();
            for (; end == SweepEnd.Full; (end, cruise) = Try())
            {
                cellM *= 2;
            }

            if (end == SweepEnd.Closed || cruise is not null)
            {
                return true;
            }
        }

        return false;
    }

    /// <returns>Whether the question is settled, so that no other attempt is needed.</returns>
    private bool Settles(Attempt attempt, bool slopes)
    {
        double cellM = _flyer.Tube.RadiusM / attempt.CellsPerRadius;
        var options = new SetOptions(cellM, attempt.MarginCells * cellM, attempt.SpeedShare * _flyer.Limits.SpeedMps, slopes);
        var (end, cruise) = Solve(options, _best is null && !slopes ? long.MaxValue : QuickNodes);
        if (end == SweepEnd.Full)
        {
            double nodes = Regions.Grown(airspace.Barriers[0], 0).Area / (cellM * cellM);
            NeededBytes = slopes ? NeededBytes : Math.Max(mostBytes, nodes * Lattice.NodeBytes);
            return true;
        }

        return cruise is not null || (end == SweepEnd.Closed && (_best is not null || attempt.MarginCells < 0));
    }

    private (SweepEnd End, Cruise? Cruise) Solve(SetOptions options, long mostNodes)
    {
        var set = new ReachableSet(airspace, spotsM, options);
        SweepEnd end = set.Sweep(BestFromS, Math.Min(mostNodes, mostBytes / Lattice.NodeBytes), cancellation);
        _metBarrier |= set.MetBarrier;
        Cruise? cruise = end == SweepEnd.Reached ? Timing.Latest(airspace, set.Trace(), cancellation) : null;
        Offer(cruise);
        return (end, cruise);
    }

    private sealed record Attempt(double CellsPerRadius, double MarginCells, double SpeedShare);
}
