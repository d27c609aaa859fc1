using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;

namespace SafePath.Sitl.Judging;

/// <summary>The edges of a scenario's area and zones. The judge shares no geometry with the planner or the checker.</summary>
internal sealed class Borders(Scenario scenario)
{
    private readonly Border[] _borders =
    [
        new([.. scenario.AreaM], KeepsIn: true, "left the area"),
        .. scenario.KeepOut.Select(zone => new Border([.. zone.PolygonM], KeepsIn: false, $"entered the keep-out zone \"{zone.Name}\"")),
    ];

    /// <summary>The level way from a point to the nearest edge.</summary>
    public Enu ToNearestM(Enu pointM)
    {
        var nearestM = new Enu(double.PositiveInfinity, 0);
        foreach (Border border in _borders)
        {
            nearestM = border.ToNearestM(pointM) is var wayM && wayM.Dot(wayM) < nearestM.Dot(nearestM) ? wayM : nearestM;
        }

        return nearestM;
    }

    /// <summary>The first trespass of a track that runs straight between its samples.</summary>
    public string? FindTrespass(IReadOnlyList<TimedPosition> truth)
    {
        // Nothing can be crossed until the clearance last measured is used up.
        double clearM = 0;
        for (int i = 0; i < truth.Count; i++)
        {
            Enu fromM = truth[Math.Max(0, i - 1)].PositionM, toM = truth[i].PositionM;
            clearM -= (toM - fromM).HorizontalLength;
            if (clearM > 0 || !toM.IsFinite)
            {
                continue;
            }

            if (Array.Find(_borders, border => border.Forbids(toM) || border.IsCutBy(fromM, toM)) is { } crossed)
            {
                return $"{crossed.Trespass} at {truth[i].TimeS:0.000} s.";
            }

            clearM = ToNearestM(toM).Length;
        }

        return null;
    }

    private sealed record Border(Enu[] CornersM, bool KeepsIn, string Trespass)
    {
        public Enu ToNearestM(Enu pointM)
        {
            var nearestM = new Enu(double.PositiveInfinity, 0);
            for (int i = 0; i < CornersM.Length; i++)
            {
                var (a, b) = Edge(i);
                (a, b) = ((a - pointM).Horizontal, (b - pointM).Horizontal);
                Enu wayM = a + (Segment.NearestShare(a, b) * (b - a));
                nearestM = wayM.Dot(wayM) < nearestM.Dot(nearestM) ? wayM : nearestM;
            }

            return nearestM;
        }

        /// <summary>A point on the edge itself is allowed.</summary>
        public bool Forbids(Enu pointM)
        {
            bool inside = false;
            for (int i = 0; i < CornersM.Length; i++)
            {
                var (a, b) = Edge(i);
                inside ^= (a.North > pointM.North) != (b.North > pointM.North) && (Segment.Side(a, b, pointM) > 0) == (b.North > a.North);
            }

            return inside != KeepsIn && ToNearestM(pointM) != default;
        }

        public bool IsCutBy(Enu fromM, Enu toM) => Enumerable.Range(0, CornersM.Length).Select(Edge).Any(edge =>
            Segment.Side(edge.A, edge.B, fromM) * Segment.Side(edge.A, edge.B, toM) < 0
            && Segment.Side(fromM, toM, edge.A) * Segment.Side(fromM, toM, edge.B) <= 0);

        private (Enu A, Enu B) Edge(int index) => (CornersM[index], CornersM[(index + 1) % CornersM.Length]);
    }
}
