using System.Globalization;
using System.Text;
using SafePath.Core.Frames;

namespace SafePath.Core.Plans;

/// <summary>A position in the scenario's frame at a plan time.</summary>
public readonly record struct TimedPosition(double TimeS, Enu PositionM);

/// <summary>The text of trajectories.csv and truth.csv.</summary>
public static class PositionsCsv
{
    public static string Format(IEnumerable<(int VehicleId, IEnumerable<TimedPosition> Rows)> vehicles)
    {
        var text = new StringBuilder("vehicle,t_s,east_m,north_m,up_m\n");
        foreach (var (id, rows) in vehicles)
        {
            foreach (var (timeS, at) in rows)
            {
                text.Append(CultureInfo.InvariantCulture, $"{id},{Tidy(timeS)},{Tidy(at.East)},{Tidy(at.North)},{Tidy(at.Up)}\n");
            }
        }

        return text.ToString();
    }

    /// <summary>Adding zero turns the −0 that rounding leaves into 0.</summary>
    private static string Tidy(double value) => (Math.Round(value, 4) + 0.0).ToString("0.####", CultureInfo.InvariantCulture);
}
