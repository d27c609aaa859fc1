using System.Text.Json;

namespace SafePath.Core.Files;

/// <summary>A JSON value with its file and place, read strictly so that a mistyped limit is never ignored.</summary>
internal readonly struct JsonFields(JsonElement element, string source, string place)
{
    /// <summary>Tells an editor where the file's JSON Schema is. SafePath never opens what it names.</summary>
    public const string SchemaKey = "$schema";

    private const int MostItems = 1_000_000;
    private const int MostKeys = 100_000;
    private const int LongestText = 4096;

    public bool IsObject => element.ValueKind == JsonValueKind.Object;

    public bool IsNumber => element.ValueKind == JsonValueKind.Number;

    public bool IsNull => element.ValueKind == JsonValueKind.Null;

    public bool IsText => element.ValueKind == JsonValueKind.String;

    public bool IsList => element.ValueKind == JsonValueKind.Array;

    public JsonFields this[string key] => Optional(key) ?? throw Error($"\"{key}\" is missing. Add it.");

    public static JsonFields Parse(string text, string source) => new(JsonSyntax.Parse(text, source), source, string.Empty);

    public InputException Error(string message) => new(place.Length == 0 ? $"{source}: {message}" : $"{source}: {place}: {message}");

    public JsonFields? Optional(string key)
    {
        foreach (var (name, value) in Members())
        {
            if (name == key)
            {
                return value;
            }
        }

        return null;
    }

    /// <summary>For other programs' formats, in which null stands for a value left out.</summary>
    public JsonFields? Given(string key) => Optional(key) is { IsNull: false } value ? value : null;

    public List<(string Name, JsonFields Value)> Members()
    {
        Require(JsonValueKind.Object, "an object in { }");
        RequireAtMost(element.GetPropertyCount(), MostKeys, "keys");
        var members = new List<(string, JsonFields)>();
        var seen = new HashSet<string>();
        foreach (JsonProperty member in element.EnumerateObject())
        {
            string name = Unescape(() => member.Name);
            if (!seen.Add(name))
            {
                throw Error($"\"{name}\" is given twice. Keep one.");
            }

            members.Add((name, new JsonFields(member.Value, source, place.Length == 0 ? name : $"{place}.{name}")));
        }

        return members;
    }

    /// <summary>Refuses any other key, and suggests the nearest known one.</summary>
    public JsonFields AllowOnly(params string[] keys)
    {
        foreach (var (name, _) in Members())
        {
            if (!keys.Contains(name))
            {
                var likely = keys.Where(key => key != SchemaKey || name.Contains("schema", StringComparison.OrdinalIgnoreCase));
                throw Error($"unknown key \"{name}\". Did you mean \"{Spelling.Nearest(name, likely)}\"?");
            }
        }

        return this;
    }

    /// <summary>Call before <see cref="AllowOnly"/>, so that a newer file is refused for its version and not for a new key.</summary>
    public void RequireFormatVersion(int newest)
    {
        if (Optional("formatVersion") is { } field && field.Integer(1, int.MaxValue) > newest)
        {
            throw field.Error($"this SafePath reads versions up to {newest}. Upgrade SafePath.");
        }
    }

    /// <summary>The value of <see cref="SchemaKey"/>, which must be text if it is there.</summary>
    public string? Schema() => Optional(SchemaKey)?.Text();

    public List<JsonFields> Items(int most = MostItems)
    {
        Require(JsonValueKind.Array, "a list in [ ]");
        RequireAtMost(element.GetArrayLength(), most, "entries");
        var items = new List<JsonFields>();
        foreach (JsonElement item in element.EnumerateArray())
        {
            items.Add(new JsonFields(item, source, $"{place}[{items.Count}]"));
        }

        return items;
    }

    public string Text()
    {
        Require(JsonValueKind.String, "text in quotes");
        JsonElement text = element;
        return Unescape(() => text.GetString() ?? string.Empty);
    }

    public bool Boolean()
    {
        Require(element.ValueKind == JsonValueKind.True ? JsonValueKind.True : JsonValueKind.False, "true or false, without quotes");
        return element.GetBoolean();
    }

    /// <summary>Text of any length and with any characters, which the caller must make safe to show.</summary>
    public string UncheckedText()
    {
        Require(JsonValueKind.String, "text in quotes");
        JsonElement text = element;
        return Unescape(() => text.GetString() ?? string.Empty, check: false);
    }

    public bool Flag()
    {
        Require(element.ValueKind == JsonValueKind.False ? JsonValueKind.False : JsonValueKind.True, "true or false");
        return element.GetBoolean();
    }

    public double Number(double min, double max)
    {
        Require(JsonValueKind.Number, "a number without quotes");
        return element.TryGetDouble(out double value) && value >= min && value <= max
            ? value
            : throw Error(FormattableString.Invariant($"must be from {min} to {max}, but is {Shown()}."));
    }

    public int Integer(int min, int max)
    {
        double value = Number(min, max);
        return double.IsInteger(value) ? (int)value : throw Error($"must be a whole number, but is {Shown()}.");
    }

    /// <summary>Names and paths end up in messages, where a control character would act on the terminal.</summary>
    private string Unescape(Func<string> read, bool check = true)
    {
        try
        {
            string text = read();
            RequireAtMost(check ? text.Length : 0, LongestText, "characters in one text");
            return check && text.Any(char.IsControl)
                ? throw Error(
                    $"holds the control character U+{(int)text.First(char.IsControl):X4}. Remove it; in a path, write / and not \\.")
                : text;
        }
        catch (InvalidOperationException)
        {
            throw Error("holds a \\u escape that is half a character. Remove it.");
        }
    }

    private string Shown() => Spelling.Excerpt(element.GetRawText());

    private void RequireAtMost(int count, int most, string what)
    {
        if (count > most)
        {
            throw Error($"has {count} {what}, and the limit is {most}.");
        }
    }

    private void Require(JsonValueKind kind, string description)
    {
        if (element.ValueKind != kind)
        {
            string found = element.ValueKind switch
            {
                JsonValueKind.Object => "an object",
                JsonValueKind.Array => "a list",
                _ => Shown(),
            };
            throw Error($"must be {description}, but is {found}.");
        }
    }
}
