using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Precompute.Planning.Multicopters;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>The paper's induced obstacles for one state at one instant: the solids that are near the vehicle or its reserve.</summary>
internal readonly struct InducedObstacles
{
    private readonly Traffic _traffic;
    private readonly Stopper? _stopper;
    private readonly Period _blur;
    private readonly Enu _atM;
    private readonly Reserve _reserve;
    private readonly Line _line;
    private readonly double _radiusM;
    private readonly double _halfM;
    private readonly double _acrossM;
    private readonly double _riseM;

    /// <param name="blur">Around the instant. Each solid is as high as it gets in this time, and that of a stop is as long too.</param>
    /// <param name="radiusM">The tube's.</param>
    /// <param name="withinM">How far from touching a solid may be, and still be listed.</param>
    public InducedObstacles(Airspace airspace, Period blur, Enu atM, Enu velocityMps, double radiusM, double withinM)
    {
        Flyer flyer = airspace.Flyer;
        (_traffic, _stopper, _blur, _atM, _radiusM, _halfM) = (airspace.Traffic, flyer.Stopper, blur, atM, radiusM, flyer.Tube.HalfHeightM);
        _reserve = _stopper?.Reserves.At(blur.UntilS, atM, velocityMps) ?? default(Reserve) with { ToM = atM, RadiusM = radiusM };
        _line = new Line(atM, _reserve.ToM);
        (_acrossM, _riseM) = (_traffic.NeededM + withinM, flyer.CanSlope ? withinM : 0);
    }

    public void AddTo(List<Solid> solids)
    {
        var reach = new Disc(_line.At(0.5), ((_line.ToM - _line.FromM).Length / 2) + _reserve.RadiusM + _acrossM);
        foreach (Trail.Run run in _traffic.Near(reach))
        {
            if (!run.Bounds.Touches(reach) || !IsTimely(run))
            {
                continue;
            }

            foreach (Stage other in run.Stages)
            {
                if (_stopper is null || other.Stop is null)
                {
                    AddTube(solids, other);
                }
                else if (other.Bounds.Touches(reach))
                {
                    AddStops(solids, other, other.Stop, _stopper);
                }
            }
        }
    }

    private bool IsTimely(Trail.Run run) => _stopper is null
        ? !run.Time.Within(_blur).IsEmpty
        : run.Matters(_blur, _atM.Up - _halfM, _reserve, _stopper, _traffic.NeededM + _riseM);

    private void AddTube(List<Solid> solids, Stage other)
    {
        var (fromS, untilS) = other.Time;
        if (fromS <= _blur.UntilS && untilS >= _blur.FromS)
        {
            double timeS = (_blur.FromS + _blur.UntilS) / 2;
            Enu thenM = other.Line.At(double.IsFinite(untilS - fromS) && untilS > fromS ? (timeS - fromS) / (untilS - fromS) : 0);
            Offer(solids, new Solid(new Line(thenM, thenM), other.RadiusM + _radiusM, other.LowM - _halfM, other.HighM + _halfM));
        }
    }

    /// <summary>The other's flight to come meets this vehicle's reserve, and the other's reserves so far meet this vehicle.</summary>
    private void AddStops(List<Solid> solids, Stage other, StopCover stop, Stopper own)
    {
        var (fromS, untilS) = other.Time;
        double aboveM = double.PositiveInfinity;
        if (untilS >= _blur.FromS)
        {
            aboveM = other.LowM - _reserve.TopAtM(fromS);
            Offer(solids, new Solid(other.Line, other.RadiusM, _atM.Up + aboveM, double.PositiveInfinity, MeetsReserve: true));
        }

        if (stop.IsFlying && fromS <= _blur.UntilS)
        {
            double highM = stop.Reserve.TopAtM(_blur.FromS) + _halfM;
            aboveM = Math.Min(aboveM, _atM.Up - highM);
            Offer(solids, new Solid(stop.Line, stop.Reserve.RadiusM + _radiusM, double.NegativeInfinity, highM));
        }

        // An abort of all asks for less room than those do, unless it is their heights that keep the two apart.
        double windowS = own.AbortWindowS(stop.Stopper), columnsM = own.ColumnM + stop.ColumnM;
        bool isCovered = aboveM < -_riseM && columnsM < Math.Min(_reserve.RadiusM + other.RadiusM, stop.Reserve.RadiusM + _radiusM);
        if (!isCovered && fromS - windowS <= _blur.UntilS && untilS + windowS >= _blur.FromS)
        {
            Offer(solids, new Solid(other.Line, columnsM, double.NegativeInfinity, double.PositiveInfinity));
        }
    }

    private void Offer(List<Solid> solids, in Solid solid)
    {
        if (solid.AboveM(_atM.Up) >= _traffic.NeededM + _riseM)
        {
            return;
        }

        double apartM = solid.MeetsReserve ? _line.DistanceM(solid.Line) - _reserve.RadiusM : solid.Line.DistanceM(_atM);
        if (apartM - solid.RadiusM < _acrossM)
        {
            solids.Add(solid);
        }
    }
}
