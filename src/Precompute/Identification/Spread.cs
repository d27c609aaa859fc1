namespace SafePath.Precompute.Identification;

/// <summary>The sizes that one kind of error took during a flight.</summary>
public sealed class Spread
{
    private readonly double[] _sorted;

    internal Spread(IEnumerable<double> sizes) => _sorted = [.. sizes.Order()];

    public bool IsEmpty => _sorted.Length == 0;

    public double Peak => Quantile(1);

    public double Rms => IsEmpty ? 0 : Math.Sqrt(_sorted.Average(size => size * size));

    /// <summary>The least size that this share of the samples did not exceed.</summary>
    public double Quantile(double share) => IsEmpty ? 0 : _sorted[Math.Max(0, (int)Math.Ceiling(share * _sorted.Length) - 1)];

    public double ShareWithin(double limit) => IsEmpty ? 1 : (double)_sorted.Count(size => size <= limit) / _sorted.Length;
}
