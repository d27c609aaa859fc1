using NetTopologySuite.Geometries;
using SafePath.Core.Frames;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>Holds a landing spot for every vehicle from the start, so that none can take away the goal of a later one.</summary>
internal sealed class LandingSpots
{
    private const int MostShuffles = 30;
    private const int MostPushes = 150;

    private readonly Site _site;
    private readonly Geometry[] _regions;
    private readonly Enu[] _heldM;
    private readonly Occupant[] _held;

    /// <exception cref="Core.RefusalException">Some vehicle has nowhere to land.</exception>
    public LandingSpots(Site site, CancellationToken cancellation)
    {
        _site = site;
        _regions = [.. site.Flyers.Select((_, index) => site.LandingRegion(index))];
        _heldM = new Enu[_regions.Length];
        foreach (var (index, flyer) in site.Flyers.Index())
        {
            if (!HoldNearest(index) && Group(index) is var group && !Repack(group, cancellation))
            {
                List<Flyer> others = [.. group.Skip(1).Order().Select(other => site.Flyers[other])];
                throw Site.Refuse(
                    flyer,
                    "no room was found in its goal beside the landing of " +
                    $"{Site.Join(others.Select(other => $"vehicle {other.Task.Id}"))}. " +
                    $"Landed vehicles stand {Site.AtLeast(others.Max(other => site.SpacingM(flyer, other)))} m apart. " +
                    (flyer.Route is null ? "Enlarge the goal or move it." : "Move the goal."));
            }
        }

        _held =
        [
            .. site.Flyers.Zip(
                _heldM, (later, spotM) => later.Parked($"the landing of vehicle {later.Task.Id}", spotM, later.WantedUntilS - later.RampS)),
        ];
    }

    public Enu this[int index]
    {
        get => _heldM[index];
        set => _heldM[index] = value;
    }

    /// <summary>Where a vehicle could land if no other needed a spot.</summary>
    public Geometry Region(int index) => _regions[index];

    public Enu[] Snapshot() => [.. _heldM];

    /// <summary>The spot of a vehicle that has no plan yet, from when it would begin its approach.</summary>
    public Occupant Held(int index) => _held[index];

    /// <summary>The same, as one earlier vehicle must leave it free.</summary>
    public Occupant Held(int index, Flyer flyer)
    {
        // The later vehicle can let a flight pass overhead by landing sooner, but not if that flight starts on its spot.
        Flyer later = _site.Flyers[index];
        return (_held[index].Path.StartM - flyer.PadM).Length < _site.SpacingM(flyer, later)
            ? _held[index] with { Tube = later.Tube with { HalfHeightM = later.HeightsM.LowM + later.Tube.HalfHeightM } }
            : _held[index];
    }

    /// <summary>Spots on which a vehicle may land without touching that of any other, nearest to its pad first.</summary>
    public List<Enu> Choices(int index, Enu[] heldM) =>
    [
        .. Beside(index, Enumerable.Range(0, heldM.Length).Where(other => other != index), heldM)
            .Append(heldM[index])
            .Distinct()
            .OrderBy(spotM => (spotM - _site.Flyers[index].PadM).Length),
    ];

    private double SpacingM(int first, int second) => _site.SpacingM(_site.Flyers[first], _site.Flyers[second]);

    private List<Enu> Beside(int index, IEnumerable<int> others, Enu[] heldM)
    {
        Flyer flyer = _site.Flyers[index];
        IEnumerable<Geometry> taken =
            from other in others
            where _site.IsNearGoal(flyer, _site.Flyers[other], heldM[other])
            select _site.Around(flyer, _site.Flyers[other], heldM[other]);
        return Regions.Samples(Regions.Without(_regions[index], taken), flyer.PadM);
    }

    private bool HoldNearest(int index)
    {
        // A spot beside an earlier vehicle's pad would hurry that vehicle off it, so such spots come last.
        bool Hurries(Enu spotM) =>
            Enumerable.Range(0, index).Any(other => (_site.Flyers[other].PadM - spotM).Length < SpacingM(index, other));
        List<Enu> spotsM = Beside(index, Enumerable.Range(0, index), _heldM);
        _heldM[index] = spotsM.OrderBy(Hurries).FirstOrDefault();
        return spotsM.Count > 0;
    }

    /// <summary>A vehicle, then the earlier ones whose spots could be in its way, or in the way of those.</summary>
    private List<int> Group(int index)
    {
        List<int> group = [index];
        for (int i = 0; i < group.Count; i++)
        {
            int member = group[i];
            bool IsNear(int other) => _regions[member].IsWithinDistance(_regions[other], 1.01 * SpacingM(member, other));
            group.AddRange([.. Enumerable.Range(0, index).Except(group).Where(IsNear)]);
        }

        return group;
    }

    /// <summary>Scatters the group's spots and pushes them apart, again and again until they fit.</summary>
    private bool Repack(List<int> group, CancellationToken cancellation)
    {
        var random = new Random(1);
        List<List<Enu>> samplesM = group.ConvertAll(index => Beside(index, [], _heldM));
        for (int shuffle = 0; shuffle < MostShuffles; shuffle++)
        {
            foreach (var (index, spotsM) in group.Zip(samplesM))
            {
                _heldM[index] = spotsM[random.Next(spotsM.Count)];
            }

            for (int push = 0; push < MostPushes; push++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!PushApart(group))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <returns>Whether any two were too near.</returns>
    private bool PushApart(List<int> group)
    {
        bool crowded = false;
        foreach (int index in group)
        {
            Enu pushM = default;
            foreach (int other in group.Where(other => other != index && (_heldM[index] - _heldM[other]).Length < SpacingM(index, other)))
            {
                // Aiming a little too far ends the pushing after a finite number of rounds.
                Enu apartM = _heldM[index] - _heldM[other];
                pushM += (1.002 * SpacingM(index, other) * (apartM.Length > 0 ? apartM / apartM.Length : new Enu(1, 0))) - apartM;
                crowded = true;
            }

            _heldM[index] = pushM == default ? _heldM[index] : Regions.Nearest(_regions[index], _heldM[index] + pushM);
        }

        return crowded;
    }
}
