using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>A point on a shortest route to the goal.</summary>
/// <param name="Outward">Away from the corner that it rounds. Zero on the goal's rim.</param>
/// <param name="PassM">Beside it, with enough room that a path aimed there clears the corner.</param>
/// <param name="IsTight">Another wall is so near that there is no room to swing wide.</param>
internal sealed record Waypoint(Enu AtM, Enu Outward, Enu PassM, bool IsTight = false)
{
    public double LeftM { get; set; } = double.PositiveInfinity;

    /// <summary>Null on the goal's rim.</summary>
    public Waypoint? Next { get; set; }
}

/// <summary>
/// The distance to the goal around the walls, for a tube that can turn on the spot. Shortest routes bend only at corners, so
/// the map is a graph of points around them, and has no cells for a narrow gap to fall between.
/// </summary>
internal sealed class RouteMap
{
    /// <summary>With room for a corner's waypoints, its wall and its boxes.</summary>
    public const int BytesPerCorner = 2500;

    /// <summary>Waypoints around a corner, or along the rim, are about this far apart.</summary>
    public const double StepRad = Math.PI / 12;

    /// <summary>Lines between waypoints cut the circle around a corner, so they may stray over half a step from its tangent.</summary>
    private static readonly (double Sin, double Cos) Stray = Math.SinCos(0.6 * StepRad);

    private readonly Course _course;
    private readonly Walls _walls;
    private readonly List<Waypoint> _reached = [];
    private readonly PriorityQueue<Waypoint, double> _candidates = new();

    public RouteMap(Course course, Walls walls, CancellationToken cancellation)
    {
        (_course, _walls) = (course, walls);
        Rim = [.. OpenRim()];
        List<Waypoint> open = [.. Corners().Where(point => walls.Between(point.AtM, point.AtM, Stray.Cos) is null)];
        foreach (Waypoint point in open)
        {
            if (Direct(point.AtM) is { } end)
            {
                (point.LeftM, point.Next) = ((end.AtM - point.AtM).Length, end);
            }
        }

        open.AddRange(Rim);
        while (open.MinBy(point => point.LeftM) is { LeftM: < double.PositiveInfinity } nearest)
        {
            cancellation.ThrowIfCancellationRequested();
            open.RemoveAll(point => ReferenceEquals(point, nearest));
            _reached.Add(nearest);
            foreach (Waypoint point in open)
            {
                Enu line = nearest.AtM - point.AtM;
                if (Grazes(point, line) && Grazes(nearest, line)
                    && nearest.LeftM + line.Length < point.LeftM && Sees(point.AtM, nearest.AtM))
                {
                    (point.LeftM, point.Next) = (nearest.LeftM + line.Length, nearest);
                }
            }
        }
    }

    /// <summary>Points of the goal's rim that touch no wall.</summary>
    public IReadOnlyList<Waypoint> Rim { get; }

    /// <summary>The first waypoint of the shortest route from a point, or null if there is no route.</summary>
    /// <param name="atLeastM">The route is known to be this long, which spares looking at waypoints that must be hidden.</param>
    public Waypoint? From(Enu pointM, double atLeastM = 0)
    {
        if (Direct(pointM) is { } end)
        {
            return end;
        }

        _candidates.Clear();
        foreach (Waypoint point in _reached)
        {
            Enu line = point.AtM - pointM;
            if (Grazes(point, line) && point.LeftM + line.Length is var lengthM && lengthM >= atLeastM)
            {
                _candidates.Enqueue(point, lengthM);
            }
        }

        while (_candidates.TryDequeue(out Waypoint? point, out _))
        {
            if (Sees(pointM, point.AtM))
            {
                return point;
            }
        }

        return atLeastM > 0 ? From(pointM) : null;
    }

    private static bool Grazes(Waypoint point, Enu line) =>
        point.Outward.Dot(line) is var across && across * across <= Stray.Sin * Stray.Sin * line.Dot(line);

    private static Enu Way(double angleRad) => new(Math.Cos(angleRad), Math.Sin(angleRad));

    private bool Sees(Enu aM, Enu bM) => _walls.Between(aM, bM, Stray.Cos) is null;

    private Waypoint? Direct(Enu pointM)
    {
        Enu offset = pointM - _course.Aim.CentreM;
        Waypoint end = OnRim(offset / Math.Max(offset.Length, _course.Aim.RadiusM));
        return Sees(pointM, end.AtM) ? end : null;
    }

    private Waypoint OnRim(Enu way)
    {
        var (centreM, radiusM) = _course.Aim;
        return new Waypoint(centreM + (radiusM * way), default, centreM + (0.99 * radiusM * way)) { LeftM = 0 };
    }

    /// <summary>Steps no further than the nearest wall's edge, so that no opening is missed.</summary>
    private IEnumerable<Waypoint> OpenRim()
    {
        double radiusM = _course.Aim.RadiusM, lastRad = double.NegativeInfinity, lastRoomM = 0;
        for (double angleRad = 0; angleRad < Math.Tau;)
        {
            Waypoint point = OnRim(Way(angleRad));
            double roomM = _walls.RoomM(point.AtM, StepRad * radiusM) - _course.SpareM;
            if (roomM < 0)
            {
                (lastRad, lastRoomM) = (double.NegativeInfinity, 0);
            }
            else if (angleRad - lastRad >= StepRad || roomM > 4 * lastRoomM || roomM < lastRoomM / 4)
            {
                (lastRad, lastRoomM) = (angleRad, roomM);
                yield return point;
            }

            angleRad += Math.Max(Math.Abs(roomM) / 2, _course.SpareM) / radiusM;
        }
    }

    private IEnumerable<Waypoint> Corners()
    {
        IEnumerable<Waypoint> points = _course.Posts.SelectMany(post => Around(post.FromM, post.KeepM, 0, Math.Tau - StepRad));
        return points.Concat(_course.Around.Barriers.SelectMany(barrier =>
        {
            IReadOnlyList<Enu> corners = barrier.CornersM;
            Enu Edge(int i) => corners[(i + 1) % corners.Count] - corners[i % corners.Count];
            bool anticlockwise = corners.Select((corner, i) => Wall.Cross(corner - corners[0], Edge(i))).Sum() > 0;
            double side = anticlockwise == barrier.KeepIn ? -1 : 1;
            return Enumerable.Range(0, corners.Count).SelectMany(i =>
            {
                double turnRad = Math.Atan2(Wall.Cross(Edge(i), Edge(i + 1)), Edge(i).Dot(Edge(i + 1)));
                double fromRad = Math.Atan2(Edge(i).North, Edge(i).East) - (side * Math.PI / 2);
                return side * turnRad > 0 ? Around(corners[(i + 1) % corners.Count], _course.RadiusM, fromRad, turnRad) : [];
            });
        }));
    }

    private IEnumerable<Waypoint> Around(Enu centreM, double keepM, double fromRad, double turnRad)
    {
        int steps = (int)Math.Ceiling((Math.Abs(turnRad) / StepRad) - 1e-9);
        for (int step = 0; step <= steps; step++)
        {
            Enu way = Way(fromRad + (turnRad * step / Math.Max(1, steps)));
            Enu atM = centreM + ((keepM + _course.SpareM) * way);
            double outM = (0.03 * keepM) + (2 * _course.MarginM);
            while (outM > _course.SpareM && _walls.RoomM(atM + (outM * way), outM) < outM)
            {
                outM /= 2;
            }

            double swingM = _course.TurnRadiusM / 2;
            yield return new Waypoint(atM, way, atM + (outM * way), _walls.RoomM(atM + (swingM * way), swingM) < 0.9 * swingM);
        }
    }
}
