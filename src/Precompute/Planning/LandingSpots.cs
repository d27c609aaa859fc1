using NetTopologySuite.Geometries;
using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning;

/// <summary>Holds a landing spot for every vehicle from the start, so that none can take away the goal of a later one.</summary>
internal sealed class LandingSpots
{
    /// <summary>How many spots are tried for one group of vehicles whose goals overlap.</summary>
    private const int MostTries = 2000;

    private readonly Site _site;
    private readonly Geometry[] _regions;
    private readonly Enu[] _heldM;

    /// <exception cref="Core.RefusalException">Some vehicle has nowhere to land.</exception>
    public LandingSpots(Site site, CancellationToken cancellation)
    {
        _site = site;
        _regions = [.. site.Flyers.Select((_, index) => site.LandingRegion(index))];
        _heldM = new Enu[_regions.Length];
        foreach (List<int> group in Groups())
        {
            int tries = 0, placed = 0;
            if (!Pack(group, 0, ref tries, ref placed, cancellation))
            {
                Flyer flyer = site.Flyers[group[placed]];
                IEnumerable<string> others = group.Take(placed).Select(index => $"vehicle {site.Flyers[index].Task.Id}");
                throw Site.Refuse(flyer, $"no room was found in its goal beside the landing of {string.Join(" and ", others)}. " +
                    $"Landed vehicles stand {Site.AtLeast(site.SpacingM(flyer, site.Flyers[group[0]]))} m apart. Enlarge the goal or move it.");
            }
        }
    }

    public Enu this[int index]
    {
        get => _heldM[index];
        set => _heldM[index] = value;
    }

    /// <summary>Where a vehicle may land without touching the spot of any other.</summary>
    public Geometry Region(int index) => Beside(index, Enumerable.Range(0, _heldM.Length).Where(other => other != index));

    /// <summary>Spots in <see cref="Region"/>, nearest to the pad first.</summary>
    public List<Enu> Choices(int index)
    {
        Enu padM = _site.Flyers[index].PadM;
        return [.. Regions.Samples(Region(index), padM).Append(_heldM[index]).Distinct().OrderBy(spotM => (spotM - padM).Length)];
    }

    private Geometry Beside(int index, IEnumerable<int> others) =>
        Regions.Without(_regions[index], others.Select(other => _site.Around(_site.Flyers[index], _site.Flyers[other], _heldM[other])));

    private bool Pack(List<int> group, int depth, ref int tries, ref int placed, CancellationToken cancellation)
    {
        placed = Math.Max(placed, depth);
        if (depth == group.Count)
        {
            return true;
        }

        // A spot beside an earlier vehicle's pad would hurry that vehicle off it, so such spots come last.
        Flyer flyer = _site.Flyers[group[depth]];
        bool Hurries(Enu spotM) => _site.Flyers.Take(group[depth]).Any(other => (other.PadM - spotM).Length < _site.SpacingM(flyer, other));
        foreach (Enu spotM in Regions.Samples(Beside(group[depth], group.Take(depth)), flyer.PadM).OrderBy(Hurries))
        {
            cancellation.ThrowIfCancellationRequested();
            _heldM[group[depth]] = spotM;
            if (++tries <= MostTries && Pack(group, depth + 1, ref tries, ref placed, cancellation))
            {
                return true;
            }
        }

        return false;
    }

    private List<List<int>> Groups()
    {
        var groups = new List<List<int>>();
        for (int index = 0; index < _regions.Length; index++)
        {
            List<List<int>> near = groups.FindAll(group => group.Exists(other => Near(index, other)));
            groups.RemoveAll(near.Contains);
            groups.Add([.. near.SelectMany(group => group).Order(), index]);
        }

        return groups;
    }

    private bool Near(int first, int second) =>
        _regions[first].EnvelopeInternal.Distance(_regions[second].EnvelopeInternal) < 1.01 * _site.SpacingM(_site.Flyers[first], _site.Flyers[second]);
}
