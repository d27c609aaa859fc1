namespace SafePath.Sitl.BuiltIn;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, neighbouring seeds give unrelated numbers, and the same in every runtime.</summary>
internal sealed class Noise(ulong state)
{
    public double Between(double low, double high) => low + ((high - low) * (long)(Next() >> 11) * (1.0 / (1L << 53)));

    /// <summary>With a mean of 0 and a standard deviation of 1.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Between(0, 1))) * Math.Cos(Between(0, Math.Tau));

    public T Pick<T>(T[] choices) => choices[Next() % (ulong)choices.Length];

    /// <summary>An independent stream, so that one part's draws do not shift another's.</summary>
    public Noise Split() => new(Next());

    /// <summary>An independent stream that takes no draw from this one.</summary>
    public Noise Aside() => new Noise(~state).Split();

    private ulong Next()
    {
        var x = state += 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
