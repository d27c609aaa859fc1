using System.Numerics;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>A small dense linear program, solved by the dual simplex method with bounds on the variables.</summary>
internal static class LinearProgram
{
    private const double Tolerance = 1e-9;

    /// <summary>
    /// Minimises cost · x subject to 0 ≤ x ≤ most and, for each row, row · x ≥ least. The result is always within its bounds.
    /// It misses a row if the rows cannot all be met, or in the rare case that the method cycles.
    /// </summary>
    /// <param name="most">Finite where the cost is negative.</param>
    /// <param name="rows">Overwritten.</param>
    public static double[] Solve(double[] cost, double[] most, double[][] rows, double[] least)
    {
        // Each row has a variable for its surplus, numbered after the columns'. A row gives one variable in terms of the others.
        int width = cost.Length;
        double[] reduced = [.. cost], upper = [.. most, .. rows.Select(_ => double.PositiveInfinity)], value = new double[upper.Length];
        int[] ofColumn = [.. Enumerable.Range(0, width)], ofRow = [.. Enumerable.Range(width, rows.Length)];
        for (int column = 0; column < width; column++)
        {
            value[column] = cost[column] < 0 ? most[column] : 0;
        }

        for (int row = 0; row < rows.Length; row++)
        {
            value[width + row] = -least[row];
            for (int column = 0; column < width; column++)
            {
                value[width + row] += rows[row][column] * value[column];
            }
        }

        for (int pivots = 4 * upper.Length; pivots > 0; pivots--)
        {
            var (leaving, change) = (-1, Tolerance);
            for (int row = 0; row < rows.Length; row++)
            {
                double needed = Math.Clamp(value[ofRow[row]], 0, upper[ofRow[row]]) - value[ofRow[row]];
                (leaving, change) = Math.Abs(needed) > Math.Abs(change) ? (row, needed) : (leaving, change);
            }

            var (entering, cheapest) = (-1, double.PositiveInfinity);
            for (int column = 0; leaving >= 0 && column < width; column++)
            {
                double help = rows[leaving][column] * (change > 0 == (value[ofColumn[column]] == 0) ? 1 : -1);
                if (help > Tolerance && upper[ofColumn[column]] > 0 && Math.Abs(reduced[column]) < cheapest * help)
                {
                    (entering, cheapest) = (column, Math.Abs(reduced[column]) / help);
                }
            }

            if (entering < 0)
            {
                break;
            }

            double move = change / rows[leaving][entering];
            value[ofColumn[entering]] += move;
            for (int row = 0; row < rows.Length; row++)
            {
                value[ofRow[row]] += rows[row][entering] * move;
            }

            value[ofRow[leaving]] = change > 0 ? 0 : upper[ofRow[leaving]];
            (ofRow[leaving], ofColumn[entering]) = (ofColumn[entering], ofRow[leaving]);
            Pivot(rows, reduced, leaving, entering);
        }

        return [.. most.Select((bound, column) => Math.Clamp(value[column], 0, bound))];
    }

    private static void Pivot(double[][] rows, double[] reduced, int leaving, int entering)
    {
        double[] pivot = rows[leaving];
        double scale = -1 / pivot[entering];
        pivot[entering] = -1;
        for (int column = 0; column < pivot.Length; column++)
        {
            pivot[column] *= scale;
        }

        for (int row = 0; row < rows.Length; row++)
        {
            // The pivot's own row is done, so the costs take its turn.
            double[] other = row == leaving ? reduced : rows[row];
            double factor = other[entering];
            other[entering] = 0;
            if (factor != 0)
            {
                AddMultiple(other, factor, pivot);
            }
        }
    }

    private static void AddMultiple(double[] sum, double factor, double[] term)
    {
        int column = 0;
        for (; column <= sum.Length - Vector<double>.Count; column += Vector<double>.Count)
        {
            (new Vector<double>(sum, column) + (factor * new Vector<double>(term, column))).CopyTo(sum, column);
        }

        for (; column < sum.Length; column++)
        {
            sum[column] += factor * term[column];
        }
    }
}
