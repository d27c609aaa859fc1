namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>Symmetric positive definite equations whose matrix is zero away from its diagonal.</summary>
/// <param name="band">Entries this far from the diagonal, or farther, are zero.</param>
internal sealed class BandedSystem(int size, int band)
{
    private readonly double[] _lower = new double[size * band];

    public int Size => size;

    public double[] Right { get; } = new double[size];

    /// <summary>An entry on or below the diagonal.</summary>
    public ref double this[int row, int column] => ref Row(row, column)[0];

    /// <summary>The entries of a row from one column to the diagonal.</summary>
    public Span<double> Row(int row, int column) => _lower.AsSpan((row * band) + band - 1 - (row - column), row - column + 1);

    public void Clear()
    {
        Array.Clear(_lower);
        Array.Clear(Right);
    }

    /// <summary>By Cholesky's method, which overwrites the matrix and <see cref="Right"/>. The diagonal is left inverted.</summary>
    public double[] Solve()
    {
        double[] x = Right;
        for (int row = 0; row < size; row++)
        {
            int first = Math.Max(0, row - band + 1);
            Span<double> own = Row(row, first);
            double diagonal = own[^1], right = x[row];
            for (int i = 0; i < own.Length - 1; i++)
            {
                Span<double> earlier = Row(first + i, first);
                double sum = own[i];
                for (int k = 0; k < earlier.Length - 1; k++)
                {
                    sum -= own[k] * earlier[k];
                }

                own[i] = sum *= earlier[^1];
                (diagonal, right) = (diagonal - (sum * sum), right - (sum * x[first + i]));
            }

            x[row] = right * (own[^1] = 1 / Math.Sqrt(diagonal));
        }

        for (int row = size - 1; row >= 0; row--)
        {
            int first = Math.Max(0, row - band + 1);
            Span<double> own = Row(row, first);
            double value = x[row] *= own[^1];
            for (int i = 0; i < own.Length - 1; i++)
            {
                x[first + i] -= own[i] * value;
            }
        }

        return x;
    }
}
