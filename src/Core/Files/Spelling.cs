namespace SafePath.Core.Files;

internal static class Spelling
{
    /// <summary>The known word that the typed one begins, or else the fewest edits away.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known) =>
        known.MinBy(word => (!word.StartsWith(typed.Trim(), StringComparison.OrdinalIgnoreCase), EditDistance(typed, word)));

    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replace = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[b.Length];
    }
}
