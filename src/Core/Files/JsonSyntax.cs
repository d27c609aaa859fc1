using System.Text;
using System.Text.Json;

namespace SafePath.Core.Files;

/// <summary>Parses JSON that people may have typed, and names the usual causes when it is none.</summary>
internal static class JsonSyntax
{
    public const int MostDepth = 64;

    /// <summary>Counted by their commas, before the parser takes gigabytes for a file of nothing else.</summary>
    private const int MostValues = 8_000_000;

    public static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = MostDepth };

    public static JsonElement Parse(string text, string source)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{source}: is empty.");
        }

        if (text.AsSpan().Count(',') >= MostValues)
        {
            throw new InputException($"{source}: has more than {MostValues} values, the limit.");
        }

        byte[] utf8 = Encoding.UTF8.GetBytes(text);
        try
        {
            return JsonElement.Parse(utf8, Lenient);
        }
        catch (JsonException error)
        {
            string reason = Cause(utf8, error) ?? Spelling.Excerpt(error.Message.Split(" LineNumber:")[0], 200);
            throw new InputException(
                $"{source}: line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: is not valid JSON: {reason}", error);
        }
    }

    private static string? Cause(ReadOnlySpan<byte> utf8, JsonException error)
    {
        for (long line = 0; line < error.LineNumber; line++)
        {
            utf8 = utf8[(utf8.IndexOf((byte)'\n') + 1)..];
        }

        int at = (int)Math.Min(error.BytePositionInLine ?? 0, utf8.Length);
        Rune.DecodeFromUtf8(utf8[at..], out Rune found, out _);
        return found.Value switch
        {
            '[' or '{' when error.Message.Contains("maximum configured depth", StringComparison.Ordinal) =>
                $"it is nested more than {MostDepth} deep, which is the limit.",
            >= '0' and <= '9' when utf8[..at] is [.., >= (byte)'0' and <= (byte)'9', (byte)','] =>
                "a number has a decimal comma. Write it with a point, and without thousands separators.",
            '“' or '”' or '„' or '‘' or '’' or '«' or '»' => $"{found} is a typographic quote. Write \" instead.",
            '−' or '–' => $"{found} is a typographic dash. Write - instead.",
            > 0x7F when Rune.IsWhiteSpace(found) || found.Value is 0x200B or 0xFEFF =>
                $"U+{found.Value:X4} is an invisible character that JSON does not allow. Replace it with a plain space.",
            _ => null,
        };
    }
}
