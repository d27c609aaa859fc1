using SafePath.Precompute.Checking;

namespace SafePath.Checking.Plans.Stops;

/// <summary>Gathers, in order of time, spans that hold every instant at which something fails.</summary>
internal sealed class SpanList
{
    /// <summary>How far out a span's end may be.</summary>
    public const double PrecisionS = 0.02;

    /// <summary>What lies between two failures that are this close is not examined, and counts as failing.</summary>
    public const double JoinS = 1;

    private readonly List<PlanSpan> _spans = [];

    public IReadOnlyList<PlanSpan> Spans => _spans;

    /// <param name="fails">Whether anything fails from one time to another.</param>
    public static IReadOnlyList<PlanSpan> Of(PlanSpan whole, Func<double, double, bool> fails)
    {
        var found = new SpanList();
        void Halve(double fromS, double untilS)
        {
            if (!fails(fromS, untilS))
            {
                return;
            }

            if (untilS - fromS <= PrecisionS || (untilS - fromS <= JoinS && fails(fromS, fromS) && fails(untilS, untilS)))
            {
                found.Add(fromS, untilS);
                return;
            }

            Halve(fromS, (fromS + untilS) / 2);
            Halve((fromS + untilS) / 2, untilS);
        }

        Halve(whole.FromS, whole.UntilS);
        return found.Spans;
    }

    public void Add(double fromS, double untilS)
    {
        if (_spans is [.., var last] && last.UntilS >= fromS)
        {
            _spans[^1] = last with { UntilS = Math.Max(last.UntilS, untilS) };
        }
        else
        {
            _spans.Add(new PlanSpan(fromS, untilS));
        }
    }
}
