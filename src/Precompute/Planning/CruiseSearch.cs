using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning;

/// <summary>Finds the safe cruise that lets one vehicle leave latest.</summary>
/// <param name="spotsM">Where it may land, nearest to its pad first.</param>
/// <param name="mostBytes">The memory that the history of one reachable set may take.</param>
internal sealed class CruiseSearch(Airspace airspace, IReadOnlyList<Enu> spotsM, long mostBytes, CancellationToken cancellation)
{
    /// <summary>A first grid is made coarse enough that its history takes about this much.</summary>
    private const double QuickBytes = 12e6;

    /// <summary>A node is within 0.71 cells of any point, so barriers thinned by this many cells keep every real gap open.</summary>
    private const double Thinned = -0.75;

    /// <summary>
    /// Each is tried only if those before it gave no cruise. The first two miss no way but may find a false one.
    /// The rest leave ever more room and time for the corners.
    /// </summary>
    private static readonly (double Fineness, double MarginCells, double SpeedShare)[] Attempts =
        [(1, Thinned, 1), (3, Thinned, 1), (1, 0.25, 0.8), (3, 0, 0.6), (1, 0.5, 0.3)];

    private readonly Flyer _flyer = airspace.Flyer;
    private Cruise? _best;

    /// <summary>Set if a grid fine enough to settle the question did not fit in memory: the bytes it would have taken, at least.</summary>
    public double? NeededBytes { get; private set; }

    private double BestFromS => _best?.FromS ?? double.NegativeInfinity;

    private double DistanceM => (spotsM[0] - _flyer.PadM).Length;

    public Cruise? Run()
    {
        Cruise ideal = _flyer.Straight(spotsM[0], _flyer.DeadlineS);
        if (airspace.Blocker(ideal) is null)
        {
            return ideal;
        }

        TryStraight(spotsM[0]);
        foreach (var (fineness, marginCells, speedShare) in Attempts)
        {
            if (Widen(fineness, marginCells, speedShare * _flyer.Limits.SpeedMps))
            {
                break;
            }
        }

        // A straight flight fits through any gap, however narrow for the grid.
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
        if (airspace.Barriers.Any(barrier => barrier.Stops(flight)))
        {
            return;
        }

        for (double earlyS = 0, lastS = 0; flight.LastChangeS - lastS >= airspace.Traffic.FirstChangeS || earlyS == 0; (lastS, earlyS) = (earlyS, earlyS + Math.Max(0.1, earlyS / 100)))
        {
            cancellation.ThrowIfCancellationRequested();
            if (airspace.Traffic.Conflict(flight with { DelayS = -earlyS }) is null)
            {
                Offer(_flyer.Straight(spotM, _flyer.DeadlineS - earlyS));
                return;
            }
        }
    }

    private void Offer(Cruise? cruise) => _best = cruise?.FromS > BestFromS ? cruise : _best;

    /// <summary>Searches ever wider windows, until a way outside the last could not be quicker than the best in hand.</summary>
    /// <returns>Whether the question is settled, so that no other attempt is needed.</returns>
    private bool Widen(double fineness, double marginCells, double speedMps)
    {
        double discM = airspace.Traffic.LargestDiscM(_flyer);
        bool settled = false;
        for (double borderM = Math.Max(3 * discM, DistanceM / 8); ; borderM *= 3)
        {
            var window = new Window(_flyer.PadM, spotsM[0], borderM, airspace.Barriers[0].CornersM);
            double cellM = CellM(window, fineness);
            var options = new SetOptions(window, cellM, marginCells * cellM, speedMps);
            var (end, cruise) = Solve(options);
            Offer(cruise);
            bool missesNoWay = marginCells < 0 && _flyer.Tube.RadiusM + options.MarginM >= cellM;
            settled = cruise is not null || (end == SweepEnd.Closed && (missesNoWay || _best is not null)) || (settled && end != SweepEnd.Full);
            double outsideM = Math.Min(double.Hypot(DistanceM, 2 * borderM), DistanceM + (2 * borderM)) - (2 * _flyer.Task.GoalRadiusM);
            if (window.IsWholeArea || _flyer.DeadlineS - (outsideM / _flyer.Limits.SpeedMps) - _flyer.RampS <= BestFromS || (cruise is not null && !IsDetour(cruise, borderM)))
            {
                return settled && (_best is not null || missesNoWay);
            }
        }
    }

    private bool IsDetour(Cruise cruise, double borderM) =>
        (cruise.UntilS - cruise.FromS - _flyer.RampS) * _flyer.Limits.SpeedMps > double.Hypot(DistanceM, 2 * borderM);

    private double CellM(Window window, double fineness)
    {
        double volumeM3 = window.LengthM * window.WidthM * (window.LengthM + window.WidthM) / ReachableSet.CellsPerSlice;
        double cellM = Math.Max(_flyer.Tube.RadiusM / 3, Math.Cbrt(volumeM3 / QuickBytes)) / fineness;
        return Math.Max(cellM, Math.Sqrt(window.LengthM * window.WidthM / 4e6));
    }

    private (SweepEnd End, Cruise? Cruise) Solve(SetOptions options)
    {
        for (double untilS = _flyer.DeadlineS; ;)
        {
            var set = new ReachableSet(airspace, spotsM, options, untilS);
            SweepEnd end = set.Sweep(BestFromS, mostBytes, cancellation);
            if (end == SweepEnd.Idle)
            {
                double stoppedS = set.TimeS(set.Slices - 1);
                untilS = airspace.Traffic.LastChangeS(stoppedS) + (untilS - stoppedS) + set.LeadS + _flyer.AscentS;
                continue;
            }

            NeededBytes = end == SweepEnd.Full ? mostBytes : NeededBytes;
            return (end, end == SweepEnd.Reached && Guide.Trace(set, _flyer, spotsM[0]) is { } guide ? Timing.Latest(airspace, guide, cancellation) : null);
        }
    }
}
