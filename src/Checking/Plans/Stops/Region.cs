using System.Runtime.CompilerServices;

namespace SafePath.Checking.Plans.Stops;

/// <summary>A time in one vehicle's plan, and one in another's.</summary>
internal readonly record struct Times(double FirstS, double SecondS);

/// <summary>The pairs of times between two corners in which the second is ahead of the first by a bounded lead.</summary>
internal readonly record struct Region(Times From, Times Until, double LeastLeadS, double MostLeadS)
{
    public const int Corners = 6;

    public bool IsEmpty => From.FirstS > Until.FirstS || From.SecondS > Until.SecondS;

    public Times Middle => new((From.FirstS + Until.FirstS) / 2, (From.SecondS + Until.SecondS) / 2);

    /// <summary>The part within two chords. Unless that is empty, its own two corners belong to it.</summary>
    public Region Within(Chord first, Chord second)
    {
        double firstFromS = Max(From.FirstS, first.FromS), firstUntilS = Min(Until.FirstS, first.UntilS);
        double secondFromS = Max(From.SecondS, second.FromS), secondUntilS = Min(Until.SecondS, second.UntilS);
        return this with
        {
            From = new Times(Max(firstFromS, secondFromS - MostLeadS), Max(secondFromS, firstFromS + LeastLeadS)),
            Until = new Times(Min(firstUntilS, secondUntilS - LeastLeadS), Min(secondUntilS, firstUntilS + MostLeadS)),
        };
    }

    /// <summary>Of a region that <see cref="Within"/> gave. Some may coincide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Times Corner(int index) => index switch
    {
        0 => From,
        1 => new Times(From.FirstS, Min(Until.SecondS, From.FirstS + MostLeadS)),
        2 => new Times(Max(From.FirstS, Until.SecondS - MostLeadS), Until.SecondS),
        3 => Until,
        4 => new Times(Until.FirstS, Max(From.SecondS, Until.FirstS + LeastLeadS)),
        _ => new Times(Min(Until.FirstS, From.SecondS - LeastLeadS), From.SecondS),
    };

    /// <summary>A pair of the region near this one. The region is one that <see cref="Within"/> gave.</summary>
    public Times Nearest(Times times)
    {
        double firstS = Min(Max(times.FirstS, From.FirstS), Until.FirstS);
        return new Times(firstS, Min(Max(times.SecondS, Max(From.SecondS, firstS + LeastLeadS)), Min(Until.SecondS, firstS + MostLeadS)));
    }

    private static double Max(double a, double b) => double.MaxNative(a, b);

    private static double Min(double a, double b) => double.MinNative(a, b);
}
