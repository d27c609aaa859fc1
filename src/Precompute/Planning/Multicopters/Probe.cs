using System.Runtime.InteropServices;
using SafePath.Core.Frames;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>One instant at which a spline is held against the obstacles, and the few of them that are near it then.</summary>
/// <param name="first">The first of the four points that the position is a blend of.</param>
/// <param name="rates">The weights that give the velocity.</param>
/// <param name="radiusM">The tube's.</param>
internal sealed class Probe(int first, double[] weights, double[] rates, double timeS, double radiusM)
{
    /// <summary>The lists reach this many tube radii beyond touching, and are made anew before the vehicle has moved as far.</summary>
    private const double Slack = 1.5;

    private Enu _listedAtM = new(double.PositiveInfinity, 0);
    private Enu _listedMps;
    private Enu _atM;
    private Enu _velocityMps;

    public int First { get; } = first;

    public double[] Weights { get; } = weights;

    public double[] Rates { get; } = rates;

    public double RadiusM { get; } = radiusM;

    public List<Barrier> Barriers { get; } = [];

    public List<Solid> Solids { get; } = [];

    /// <summary>No part of the vehicle or its reserve has moved farther than this, over all the splines that it was held against.</summary>
    public double TravelledM { get; private set; }

    /// <summary>For each solid, how far it must have travelled before it can touch that one.</summary>
    public List<double> ClearUntilM { get; } = [];

    /// <summary>Makes sure that the lists hold all that is within the margin of the vehicle or its reserve.</summary>
    public void MoveTo(Enu atM, Enu velocityMps, Airspace airspace, double blurS, double marginM)
    {
        // The tip of a reserve moves with the velocity too.
        double aheadS = airspace.Flyer.Stopper?.SwayS ?? 0, slackM = Slack * RadiusM;
        TravelledM += (atM - _atM).Length + (aheadS * (velocityMps - _velocityMps).HorizontalLength);
        (_atM, _velocityMps) = (atM, velocityMps);

        // Its top follows the rate of climb, and is taken as it was when the list was made.
        Enu changeMps = velocityMps - _listedMps;
        if ((atM - _listedAtM).Length + (aheadS * changeMps.HorizontalLength) <= slackM && aheadS * Math.Abs(changeMps.Up) <= marginM)
        {
            return;
        }

        (_listedAtM, _listedMps) = (atM, velocityMps);
        Solids.Clear();
        new InducedObstacles(airspace, new Period(timeS - blurS, timeS + blurS), atM, velocityMps, RadiusM, slackM + marginM).AddTo(Solids);
        CollectionsMarshal.SetCount(ClearUntilM, Solids.Count);
        CollectionsMarshal.AsSpan(ClearUntilM).Clear();
        Barriers.Clear();
        foreach (Barrier barrier in airspace.Barriers)
        {
            if (barrier.ClearanceM(atM, RadiusM + slackM + marginM) <= RadiusM + slackM + marginM)
            {
                Barriers.Add(barrier);
            }
        }
    }
}
