namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>Symmetric positive definite equations whose matrix is zero away from its diagonal.</summary>
/// <param name="band">Entries this far from the diagonal, or farther, are zero.</param>
internal sealed class BandedSystem(int size, int band)
{
    private readonly double[] _lower = new double[size * band];

    public double[] Right { get; } = new double[size];

    /// <summary>An entry on or below the diagonal.</summary>
    public ref double this[int row, int column] => ref _lower[(row * band) + row - column];

    /// <summary>By Cholesky's method, which overwrites the matrix and <see cref="Right"/>.</summary>
    public double[] Solve()
    {
        double[] x = Right;
        for (int row = 0; row < size; row++)
        {
            int first = Math.Max(0, row - band + 1);
            for (int column = first; column <= row; column++)
            {
                double sum = this[row, column];
                for (int k = first; k < column; k++)
                {
                    sum -= this[row, k] * this[column, k];
                }

                this[row, column] = column < row ? sum / this[column, column] : Math.Sqrt(sum);
                x[row] = column < row ? x[row] - (this[row, column] * x[column]) : x[row] / this[row, row];
            }
        }

        for (int row = size - 1; row >= 0; row--)
        {
            x[row] /= this[row, row];
            for (int column = Math.Max(0, row - band + 1); column < row; column++)
            {
                x[column] -= this[row, column] * x[row];
            }
        }

        return x;
    }
}
