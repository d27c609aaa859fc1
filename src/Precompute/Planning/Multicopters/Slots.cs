using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>Finds when a flight of fixed shape can be flown: a route, or the straight line to a goal.</summary>
internal sealed class Slots(Traffic traffic, Occupant flight, CancellationToken cancellation)
{
    /// <summary>Delays are tried this far apart, or <see cref="StepShare"/> of the shift so far if that is more.</summary>
    private const double StepS = 0.125;

    private const double StepShare = 0.001;

    /// <summary>What was in the way of the last delay that failed, with the instant of the flight as it is without delay.</summary>
    public Contact? Last { get; private set; }

    /// <summary>The clear delay that is nearest to the wanted one, on the side of the limit. Null if there is none.</summary>
    /// <param name="limitS">It may be infinite.</param>
    public double? Nearest(double wantedS, double limitS)
    {
        // Beyond some shift, nothing else moves during the flight any more.
        bool earlier = limitS < wantedS;
        double quietS = earlier
            ? Ticks.Down(traffic.Others.Select(other => other.FirstChangeS).Append(double.PositiveInfinity).Min() - flight.LastChangeS - 1)
            : Ticks.Up(traffic.Others.Select(LastChangeS).Append(double.NegativeInfinity).Max() - flight.FirstChangeS + 1);
        double mostS = earlier ? wantedS - Math.Max(limitS, quietS) : Math.Min(limitS, quietS) - wantedS;
        double DelayS(double shiftS) => wantedS + (earlier ? -shiftS : shiftS);
        if (flight.Stopper is not null)
        {
            // A stop is in the way for long, so its periods are worked out and not tried.
            Period[] free = traffic.FreeDelays(flight, Period.Always, earlier ? new(limitS, wantedS) : new(wantedS, limitS));
            return free.Length == 0 ? Refuse(DelayS(Math.Max(0, mostS))) : earlier ? free[^1].UntilS : free[0].FromS;
        }

        double blockedS = 0, clearS = 0;
        while (Find(DelayS(clearS)) is not null)
        {
            if (clearS >= mostS)
            {
                return null;
            }

            (blockedS, clearS) = (clearS, Math.Min(mostS, clearS + Math.Max(StepS, Ticks.Up(StepShare * clearS))));
        }

        while (clearS - blockedS > StepS)
        {
            double middleS = Ticks.Up((blockedS + clearS) / 2);
            (blockedS, clearS) = Find(DelayS(middleS)) is null ? (blockedS, middleS) : (middleS, clearS);
        }

        return DelayS(clearS);
    }

    /// <summary>What is in the way at this delay, as in <see cref="Last"/>.</summary>
    public Contact? Find(double delayS)
    {
        cancellation.ThrowIfCancellationRequested();
        Occupant own = flight with { DelayS = delayS };

        // What was in the way a moment ago most likely still is, which saves flying the whole route up to there.
        const double NearS = 2;
        Contact? found = Last is var (last, ownS, _)
            && traffic.FirstContactS(own, last, delayS + ownS - NearS, delayS + ownS + NearS) is { } timeS
                ? new Contact(last, timeS, timeS)
                : traffic.Contacts(own, Period.Always).Cast<Contact?>().FirstOrDefault();
        found = found is { } contact ? contact with { TimeS = contact.TimeS - delayS } : null;
        Last = found ?? Last;
        return found;
    }

    private static double LastChangeS(INeighbour other) => double.IsFinite(other.UntilS) ? other.UntilS : other.LastChangeS;

    private double? Refuse(double delayS)
    {
        Find(delayS);
        return null;
    }
}
