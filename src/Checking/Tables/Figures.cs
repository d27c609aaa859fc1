using System.Globalization;

namespace SafePath.Precompute.Verification;

/// <summary>How bounds and errors are stated, at any scale. They are never rounded down.</summary>
public static class Figures
{
    /// <summary>At least three decimals and three significant digits.</summary>
    public static string Text(double metres)
    {
        int decimals = Math.Max(3, DecimalsOfThreeDigits(metres));
        return RoundedUp(metres, decimals).ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }

    internal static double RoundedUpToThreeDigits(double metres) => RoundedUp(metres, Math.Max(0, DecimalsOfThreeDigits(metres)));

    private static int DecimalsOfThreeDigits(double value) => value > 0 ? (int)Math.Clamp(2 - Math.Floor(Math.Log10(value)), 0, 15) : 0;

    /// <summary>Not a plain ceiling, which would raise 0.07 because 0.07 × 100 is a hair above 7.</summary>
    private static double RoundedUp(double value, int decimals)
    {
        double scale = Math.Pow(10, decimals), nearest = Math.Round(value * scale);
        return (nearest / scale >= value ? nearest : nearest + 1) / scale;
    }
}
