using SafePath.Importing.Zones;

namespace SafePath.Importing.Missions;

/// <summary>Takes the fence and rally items out of a list of mission items.</summary>
internal static class FenceItems
{
    public const string UnusedPoint = "is not used. After a fault the vehicle lands, or the autopilot's own failsafe takes over.";

    /// <returns>The other items.</returns>
    public static List<MissionItem> Extract(List<MissionItem> items, SourceFile file)
    {
        var others = new List<MissionItem>();
        for (int index = 0; index < items.Count; index++)
        {
            MissionItem item = items[index];
            switch (item.Command)
            {
                case MavCommand.InclusionVertex or MavCommand.ExclusionVertex:
                    List<LatLon> ring = Ring(items, index);
                    file.Add(Zone.Fence(item.Place, item.Command == MavCommand.InclusionVertex) with { Rings = [ring] });
                    index += ring.Count - 1;
                    break;
                case MavCommand.InclusionCircle or MavCommand.ExclusionCircle:
                    var circle = Circle.Checked(Position(item), item.Param(1), item.Place);
                    file.Add(Zone.Fence(item.Place, item.Command == MavCommand.InclusionCircle) with { Circle = circle });
                    break;
                case MavCommand.RallyPoint or MavCommand.FenceReturnPoint:
                    file.Warnings.Add(item.Place, $"a rally or return point {UnusedPoint}");
                    break;
                default:
                    others.Add(item);
                    break;
            }
        }

        return others;
    }

    /// <summary>Every vertex of a polygon repeats how many there are, and nothing else marks its end.</summary>
    private static List<LatLon> Ring(List<MissionItem> items, int from)
    {
        MissionItem first = items[from];
        double declared = first.Param(1);
        if (declared < 3 || !double.IsInteger(declared))
        {
            throw first.Place.Error($"the fence polygon declares {declared} vertices, and needs a whole number of at least 3.");
        }

        List<LatLon> ring =
        [
            .. items.Skip(from).TakeWhile((item, count) => count < declared && item.Command == first.Command && item.Param(1) == declared)
                .Select(Position),
        ];
        return ring.Count == declared ? ring : throw first.Place.Error(
            $"the fence polygon declares {declared} vertices and holds only {ring.Count}, so its shape is unknown. Save the fence again.");
    }

    private static LatLon Position(MissionItem item)
    {
        ItemHeight.RequireDegrees(item);
        return item.Position ?? throw item.Place.Error($"the fence item has no position.");
    }
}
