using System.Text.Json.Nodes;
using SafePath.Core.Files;

namespace SafePath.Core.Scenarios;

/// <summary>The "$schema" of a scenario file and of its inline profiles, kept for when the file is written again.</summary>
internal sealed class SchemaLinks
{
    private readonly Dictionary<string, string> _ofProfiles = [];
    private string? _ofScenario;

    /// <summary>Null if there is none.</summary>
    public static SchemaLinks? Read(JsonFields scenario)
    {
        var links = new SchemaLinks { _ofScenario = scenario.Schema() };
        foreach (var (name, profile) in scenario["profiles"].Members())
        {
            if (profile.IsObject && profile.Schema() is { } link)
            {
                links._ofProfiles[name] = link;
            }
        }

        return links._ofScenario is null && links._ofProfiles.Count == 0 ? null : links;
    }

    public void AddTo(JsonObject scenario)
    {
        if (_ofScenario is not null)
        {
            scenario.Insert(0, JsonFields.SchemaKey, _ofScenario);
        }

        foreach (var (name, link) in _ofProfiles)
        {
            scenario["profiles"]?[name]?.AsObject().Insert(0, JsonFields.SchemaKey, link);
        }
    }
}
