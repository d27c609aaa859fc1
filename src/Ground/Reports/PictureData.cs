using System.Text.Json.Nodes;
using SafePath.Core.Frames;
using SafePath.Core.Pictures;

namespace SafePath.Ground.Reports;

/// <summary>The pictures of backward reachable sets that the page has room for.</summary>
internal sealed class PictureData
{
    private const int MostCorners = 500_000;

    public PictureData(IReadOnlyList<SetPicture> pictures)
    {
        static long Corners(Shape shape) => shape.RingsM.Sum(ring => (long)ring.Length);
        long room = MostCorners;
        foreach (SetPicture picture in pictures)
        {
            long corners = picture.Frames.Sum(frame => 5 + Corners(frame.Set) + Corners(frame.Obstacles));
            (corners <= room ? Shown : LeftOut).Add(picture);
            room -= corners <= room ? corners : 0;
        }
    }

    public List<SetPicture> Shown { get; } = [];

    public List<SetPicture> LeftOut { get; } = [];

    /// <summary>Each ring is a row of steps east and north, in whole units, the first from the origin, to keep it short.</summary>
    public static JsonArray Rings(Shape shape, double unitM) => new([.. shape.RingsM.Select(ringM =>
    {
        (long East, long North) Units(Enu pointM) => ((long)Math.Round(pointM.East / unitM), (long)Math.Round(pointM.North / unitM));
        return new JsonArray([.. ringM.Select(Units).Zip(ringM.Prepend(default).Select(Units))
            .SelectMany(step => new JsonNode[] { step.First.East - step.Second.East, step.First.North - step.Second.North })]);
    })]);

    public JsonArray Json(Scale scale) => new([.. Shown.Select(picture =>
    {
        double unitM = picture.CellM * Raster.ToleranceCells / 2;
        return new JsonObject
        {
            ["id"] = picture.VehicleId,
            ["unitM"] = unitM,
            ["radiusM"] = picture.RadiusM,
            ["frames"] = new JsonArray([.. picture.Frames.Select(frame => new JsonObject
            {
                ["timeS"] = Scale.Round(frame.TimeS, scale.TimeDigits + 1),
                ["set"] = Rings(frame.Set, unitM),
                ["obstacles"] = Rings(frame.Obstacles, unitM),
            })]),
        };
    })]);
}
