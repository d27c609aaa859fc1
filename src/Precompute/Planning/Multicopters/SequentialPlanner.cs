using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>
/// Plans one multicopter after another, each around those before it. To use more than one core, the next few are drafted meanwhile,
/// around those that were planned when the draft began. Which those are depends on the order alone, so the plans do too.
/// </summary>
/// <param name="mostBytes">The memory that one reachable set may take.</param>
/// <param name="drafts">False if a unicycle could be planned between two multicopters.</param>
internal sealed class SequentialPlanner(Site site, long mostBytes, bool drafts, CancellationToken cancellation)
{
    private const int Ahead = 3;

    /// <summary>A draft that needs more memory than this share is left to its turn.</summary>
    private const int DraftShare = 10;

    private readonly LandingSpots _spots = new(site, cancellation);
    private readonly List<Occupant> _flights = [];
    private readonly List<Cruise> _cruises = [];
    private readonly Dictionary<int, (int Known, Task<Cruise?> Cruise)> _drafts = [];

    /// <summary>The pads of the vehicles that have no plan yet.</summary>
    public IEnumerable<Occupant> WaitingPads => site.Pads.Skip(_flights.Count);

    /// <summary>The spots that are held for them.</summary>
    public IEnumerable<Occupant> HeldSpots => Enumerable.Range(_flights.Count, site.Flyers.Count - _flights.Count).Select(_spots.Held);

    /// <summary>How long after the departure that this cruise needs the vehicle is first allowed to leave.</summary>
    public static double LateS(Flyer flyer, Cruise cruise) =>
        (flyer.Task.DepartAfterS ?? double.NegativeInfinity) - (cruise.FromS - flyer.AscentS) + 1e-9;

    /// <param name="passers">The unicycles planned so far.</param>
    /// <exception cref="RefusalException">The next vehicle has no plan.</exception>
    public (Flyer Flyer, Cruise Cruise) PlanNext(IEnumerable<Passer> passers)
    {
        int index = _flights.Count;
        Flyer flyer = site.Flyers[index];
        for (int later = index == 0 ? 1 : index + Ahead; drafts && later <= index + Ahead && later < site.Flyers.Count; later++)
        {
            BeginDraft(later);
        }

        Cruise cruise;
        try
        {
            cruise = Drafted(index) ?? new Turn(site, _spots, index, [.. _flights, .. passers], cancellation).Plan(mostBytes);
        }
        catch (RefusalException refusal) when (RouteOverPad(index) is { } cause)
        {
            throw new RefusalException($"{refusal.Message} {cause}") { VehicleId = flyer.Task.Id };
        }

        _spots[index] = cruise.SpotM;
        _flights.Add(flyer.Occupy(cruise));
        _cruises.Add(cruise);
        return (flyer, cruise);
    }

    /// <summary>None is begun for a route, which is quickly planned, or for a flight that those in between are likely to cross.</summary>
    private void BeginDraft(int index)
    {
        Occupant? Ideal(int other) =>
            site.Flyers[other] is { Route: null } flyer ? flyer.Occupy(flyer.Straight(_spots[other], flyer.DeadlineS)) : null;
        int known = _flights.Count;
        var between = new Traffic([.. Enumerable.Range(known, index - known).Select(Ideal).OfType<Occupant>()], site.SeparationM);
        if (Ideal(index) is { } own && !between.Contacts(own, Period.Always).Any())
        {
            var turn = new Turn(site, _spots, index, [.. _flights], cancellation);
            _drafts[index] = (known, Task.Run(() => turn.Draft(mostBytes / DraftShare), cancellation));
        }
    }

    private Cruise? Drafted(int index)
    {
        if (!_drafts.Remove(index, out var draft) || draft.Cruise.GetAwaiter().GetResult() is not { } cruise)
        {
            return null;
        }

        var between = new Traffic(_flights[draft.Known..], site.SeparationM);
        return between.Contacts(site.Flyers[index].Occupy(cruise), Period.Always).Any() ? null : cruise;
    }

    /// <summary>Which earlier route counts on this vehicle being off its pad, if any does.</summary>
    private string? RouteOverPad(int waiting) => (
        from index in Enumerable.Range(0, _flights.Count)
        let other = site.Flyers[index]
        where other.Route is not null
        let flight = _flights[index]
        from contact in new Traffic([site.Pads[waiting]], site.SeparationM)
            .Contacts(flight, new Period(flight.FirstChangeS, flight.LastChangeS))
        select $"Vehicle {other.Task.Id} comes too near {contact.Other.Name} at {contact.TimeS:0.#} s, " +
            $"on {_cruises[index].PartAt(contact.TimeS)}, so that pad must be empty then. " +
            "Move the pad, or move or raise that leg.").FirstOrDefault();
}
