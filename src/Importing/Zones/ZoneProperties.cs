using System.Globalization;
using System.Text.RegularExpressions;
using SafePath.Core.Files;

namespace SafePath.Importing.Zones;

/// <summary>What a GeoJSON feature says of its name, heights and force. Its properties are free-form, so few are trusted.</summary>
internal sealed partial class ZoneProperties(JsonFields? json, Place place, WarningList warnings)
{
    private const double FootM = 0.3048;

    private readonly Dictionary<string, JsonFields> _values = (json is { IsObject: true } members ? members.Members() : [])
        .Where(member => !member.Value.IsNull)
        .DistinctBy(member => member.Name, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    // One feature can have very many parts, and each asks.
    private Lazy<Level?>? _top;
    private bool? _hasRadius;

    public bool HasRadius => _hasRadius ??= _values.Keys.Any(key => key.Contains("radius", StringComparison.OrdinalIgnoreCase));

    /// <summary>The property "height", as buildings have it. With none that is clear, a zone has no top.</summary>
    public Level? Top => (_top ??= new Lazy<Level?>(ReadTop)).Value;

    /// <summary>Reads ED-318's "layer".</summary>
    public static Zone WithLayer(Zone zone, JsonFields layer)
    {
        double unitM = layer.Given("uom")?.Text().ToUpperInvariant() switch
        {
            null or "M" => 1,
            "FT" => FootM,
            _ => throw layer["uom"].Error($"must be \"m\" or \"ft\", but is \"{layer["uom"].Text()}\"."),
        };
        Level? Read(string key) => layer.Given(key) is not { } value || (value.IsText && string.IsNullOrWhiteSpace(value.Text()))
            ? null
            : new Level(unitM * value.Number(-1e9, 1e9), layer[key + "Reference"].Text().ToUpperInvariant() switch
            {
                "AGL" => Datum.Ground,
                "AMSL" => Datum.Sea,
                "WGS84" => Datum.Ellipsoid,
                var other => throw layer[key + "Reference"].Error($"must be \"AGL\", \"AMSL\" or \"WGS84\", but is \"{other}\"."),
            });

        return zone with { Floor = Read("lower"), Ceiling = Read("upper") };
    }

    /// <summary>The feature's zone, before it has a shape.</summary>
    public Zone Shapeless()
    {
        if (Text("kind") == OwnExport.AreaKind && _values.ContainsKey(OwnExport.AreaKey))
        {
            throw OwnExport.Refusal(place);
        }

        if (Text("type") is "REQ_AUTHORIZATION" or "REQ_AUTHORISATION" or "CONDITIONAL" or "USPACE")
        {
            warnings.Add(place, $"allows flight on conditions, and is imported like any zone. If you meet them, remove it.");
        }

        if (_values.TryGetValue("limitedApplicability", out JsonFields times) && (!times.IsList || times.Items().Count > 0))
        {
            warnings.Add(place, $"has a schedule, and a plan has no date, so it is taken as always in force.");
        }

        return Zone.Named(place, Name()) with { IsUnrestricted = Text("type") == "NO_RESTRICTION" };
    }

    /// <summary>ED-318 gives a name in several languages.</summary>
    private string? Name() =>
        (_values.TryGetValue("name", out JsonFields name) && name.IsList && name.Items() is [{ IsObject: true } first, ..]
            && first.Given("text") is { IsText: true } text ? text.UncheckedText() : null)
        ?? Text("name") ?? Text("identifier") ?? Text("title");

    private Level? ReadTop()
    {
        double? heightM = !_values.TryGetValue("height", out JsonFields height) ? null
            : height.IsNumber ? height.Number(double.MinValue, double.MaxValue)
            : Length().Match(Text("height") ?? string.Empty) is { Success: true } match
                ? double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) * (match.Groups[2].Success ? FootM : 1)
            : null;
        if (heightM > 0)
        {
            return new Level(heightM.Value, Datum.Ground);
        }

        warnings.Add(place, $"has no layer and no clear \"height\", so it has no top.");
        return null;
    }

    /// <summary>Three decimals could be a thousands separator, so they do not match.</summary>
    [GeneratedRegex(@"^([0-9]{1,6}(?:\.[0-9]{1,2})?) ?(?:m|(ft|'))?$")]
    private static partial Regex Length();

    private string? Text(string key) =>
        _values.TryGetValue(key, out JsonFields value) && value.IsText && value.UncheckedText().Trim() is [_, ..] text ? text : null;
}
