using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using SafePath.Core;

namespace SafePath.Testing;

/// <summary>One of the files in schemas/, beside the reader that it must agree with.</summary>
/// <param name="read">Throws <see cref="InputException"/> for a text that it refuses.</param>
internal sealed partial class PublishedSchema(string kind, Action<string> read)
{
    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
    private static readonly string[] OtherValues = ["null", "true", "1", "2", "\"1\"", "\"\"", "\" \"", "\"a\\tb\"", "[]", "{}"];

    private readonly JsonSchema _schema = JsonSchema.FromFile(PathOf(kind));
    private readonly EvaluationOptions _options = Options();

    /// <summary>Matches the refusals for rules that a schema cannot express.</summary>
    public string BeyondSchema { get; init; } = "^$";

    /// <summary>The keys of the objects that the schema closes to all others, each with its own schema.</summary>
    public IEnumerable<KeyValuePair<string, JsonNode>> Keys => Nodes(Parse(File.ReadAllText(PathOf(kind))))
        .OfType<JsonObject>()
        .Where(each => each["additionalProperties"]?.GetValueKind() == JsonValueKind.False)
        .SelectMany(each => each["properties"].AsObject());

    public static JsonNode Parse(string text) => JsonNode.Parse(text, documentOptions: Lenient);

    /// <summary>Those of the examples, of the package, and of every release.</summary>
    public static string[] Files(string pattern) => [.. new[] { "examples", "tools/packaging", "tests/released" }
        .SelectMany(folder => Directory.GetFiles(Path.Combine(Repository.Root, folder), pattern, SearchOption.AllDirectories))];

    public static IEnumerable<JsonNode> Nodes(JsonNode node) => node switch
    {
        JsonObject members => members.SelectMany(member => Nodes(member.Value)).Prepend(node),
        JsonArray items => items.SelectMany(Nodes).Prepend(node),
        _ => [node],
    };

    public bool Allows(JsonNode document) => _schema.Evaluate(document, _options).IsValid;

    public string Refusal(JsonNode document)
    {
        try
        {
            read(document.ToJsonString());
            return null;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }

    public void AssertDescribed() => Assert.All(Keys, key =>
    {
        string unit = UnitSuffix().Match(key.Key).Value switch
        {
            "M" => "in m",
            "S" => "in s",
            "Mps" => "in m/s",
            "Mps2" => "in m/s²",
            "Mps3" => "in m/s³",
            "PerS" => "in 1/s",
            "RadS" => "in rad/s",
            "Deg" => "in degrees",
            "MiB" => "in MiB",
            _ => @"\w",
        };
        Assert.Matches(unit + "[ .:]", (string)key.Value["description"]);
    });

    /// <summary>Changes one thing at a time in a valid document, and gives each change that schema and reader judge differently.</summary>
    /// <param name="strangers">Keys with a valid value, to be tried in every object that lacks them.</param>
    public List<string> Disagreements(JsonNode valid, IReadOnlyDictionary<string, JsonNode> strangers)
    {
        Assert.Null(Refusal(valid));
        Assert.True(Allows(valid));
        var random = new Random(1);
        List<string> found = [];
        foreach (var (index, node) in Nodes(valid).Index().Where(each => !IsLaterCorner(each.Item)))
        {
            JsonNode Changed(Action<JsonNode> change)
            {
                JsonNode copy = valid.DeepClone();
                change(Nodes(copy).ElementAt(index));
                return copy;
            }

            void Try(string what, Action<JsonNode> change, double shareOfUnknown = 1)
            {
                JsonNode changed = Changed(change);
                string refusal = Refusal(changed);
                bool isSkipped = refusal is not null && (Regex.IsMatch(refusal, BeyondSchema)
                    || (refusal.Contains("unknown key") && random.NextDouble() > shareOfUnknown));
                if (!isSkipped && Allows(changed) != (refusal is null))
                {
                    found.Add($"{node.GetPath()} {what}: the schema disagrees, and the reader says: {refusal ?? "valid"}");
                }
            }

            if (node is JsonObject members)
            {
                Try("with a stray key", each => each["stray"] = 1);
                foreach (var (key, value) in strangers.Where(each => !members.ContainsKey(each.Key)))
                {
                    Try($"with {key}", each => each[key] = value.DeepClone(), shareOfUnknown: 0.03);
                }
            }

            if (node != valid)
            {
                Try("left out", Remove);
                IEnumerable<string> values = node.GetValueKind() == JsonValueKind.Number
                    ? ["\"1\"", .. Edges(Refusal(Changed(each => each.ReplaceWith(1e300))), random)]
                    : OtherValues.Where(_ => node is JsonValue || random.Next(3) == 0).Append("[]").Distinct();
                foreach (string value in values)
                {
                    Try($"= {value}", each => each.ReplaceWith(JsonNode.Parse(value)));
                }
            }
        }

        return found;
    }

    private static string PathOf(string kind) => Path.Combine(Repository.Root, "schemas", $"{kind}.schema.json");

    private static EvaluationOptions Options()
    {
        var options = new EvaluationOptions();
        options.SchemaRegistry.Register(JsonSchema.FromFile(PathOf("profile")));
        return options;
    }

    /// <summary>The first corner of a polygon stands for all.</summary>
    private static bool IsLaterCorner(JsonNode node) => Regex.IsMatch(node.GetPath(), @"(area|polygon|holes\[\d\])\[[1-9]");

    private static void Remove(JsonNode node) =>
        _ = node.Parent is JsonArray items ? items.Remove(node) : node.Parent.AsObject().Remove(node.GetPropertyName());

    /// <summary>The ends of the range that the reader names, a number just outside each, and one between them.</summary>
    private static IEnumerable<string> Edges(string refusal, Random random)
    {
        Match range = Range().Match(refusal ?? "");
        Assert.True(range.Success, $"No range is named: {refusal}");
        double least = double.Parse(range.Groups[1].Value, CultureInfo.InvariantCulture);
        double most = double.Parse(range.Groups[2].Value, CultureInfo.InvariantCulture);
        double[] edges = [least, most, least - 1e-6, most + 1e-6, least - 1, most + 1, double.Lerp(least, most, random.NextDouble())];
        return edges.Select(edge => edge.ToString("0.#########", CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"must be from (\S+) to (\S+),")]
    private static partial Regex Range();

    [GeneratedRegex("(Mps[23]?|PerS|RadS|Deg|MiB|M|S)$")]
    private static partial Regex UnitSuffix();
}
