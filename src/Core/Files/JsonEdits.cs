using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace SafePath.Core.Files;

/// <summary>Replaces single values in JSON that a person wrote, and keeps the rest, comments and layout included.</summary>
internal sealed class JsonEdits : IDisposable
{
    private readonly byte[] _utf8;
    private readonly JsonDocument _document;
    private readonly SortedDictionary<int, (int Length, string Json)> _edits = [];

    /// <param name="text">Known to be valid.</param>
    public JsonEdits(string text)
    {
        // The document points into these bytes, which is how a value's place is found.
        _utf8 = Encoding.UTF8.GetBytes(text);
        _document = JsonDocument.Parse(_utf8, JsonSyntax.Lenient);
    }

    public JsonElement Root => _document.RootElement;

    public void Replace(JsonElement value, double number) =>
        Put(value, (number + 0.0).ToString("0.##########", CultureInfo.InvariantCulture));

    public void Replace(JsonElement value, string text) => Put(value, $"\"{JsonEncodedText.Encode(text)}\"");

    public override string ToString()
    {
        var text = new StringBuilder();
        int done = 0;
        foreach (var (at, (length, json)) in _edits)
        {
            text.Append(Encoding.UTF8.GetString(_utf8.AsSpan(done..at))).Append(json);
            done = at + length;
        }

        return text.Append(Encoding.UTF8.GetString(_utf8.AsSpan(done))).ToString();
    }

    public void Dispose() => _document.Dispose();

    private void Put(JsonElement value, string json)
    {
        ReadOnlySpan<byte> old = JsonMarshal.GetRawUtf8Value(value);
        if (!_utf8.AsSpan().Overlaps(old, out int at))
        {
            throw new ArgumentException("The value is of another document.", nameof(value));
        }

        _edits[at] = (old.Length, json);
    }
}
