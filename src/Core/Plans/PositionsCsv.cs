using System.Globalization;
using SafePath.Core.Frames;

namespace SafePath.Core.Plans;

/// <summary>A position in the scenario's frame at a plan time.</summary>
public readonly record struct TimedPosition(double TimeS, Enu PositionM);

/// <summary>The text of trajectories.csv and truth.csv.</summary>
internal static class PositionsCsv
{
    /// <summary>Holds one row at a time.</summary>
    public static void Write(
        Stream stream, IEnumerable<(int VehicleId, IEnumerable<TimedPosition> Rows)> vehicles, CancellationToken cancellation)
    {
        using var text = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        text.Write("vehicle,t_s,east_m,north_m,up_m\n");

        // The largest double has 309 digits.
        Span<char> digits = stackalloc char[320];
        foreach (var (id, rows) in vehicles)
        {
            string vehicle = id.ToString(CultureInfo.InvariantCulture);
            foreach (var (timeS, at) in rows)
            {
                cancellation.ThrowIfCancellationRequested();
                text.Write(vehicle);
                foreach (double value in (ReadOnlySpan<double>)[timeS, at.East, at.North, at.Up])
                {
                    // Six decimals tell rows apart at the least separation and the highest speed. Adding zero turns −0 into 0.
                    (Math.Round(value, 6) + 0.0).TryFormat(digits, out int length, "F6", CultureInfo.InvariantCulture);
                    text.Write(',');
                    text.Write(digits[..length].TrimEnd('0').TrimEnd('.'));
                }

                text.Write('\n');
            }
        }
    }
}
