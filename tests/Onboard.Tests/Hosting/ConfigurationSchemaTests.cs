using System.Text.Json.Nodes;
using SafePath.Onboard.Hosting;
using SafePath.Onboard.Hosting.Configuration;

namespace SafePath.Onboard.Tests.Hosting;

public sealed class ConfigurationSchemaTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly PublishedSchema _schema;

    public ConfigurationSchemaTests() => _schema = new("configuration", text =>
    {
        File.WriteAllText(_folder["onboard.json"], text);
        SettingValues.Read(["--config", _folder["onboard.json"]], OnboardOptions.All);
    });

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_packaged_and_released_files_are_valid_and_a_misspelt_one_is_not()
    {
        string[] texts = Array.ConvertAll(PublishedSchema.Files("onboard.json"), File.ReadAllText);

        Assert.InRange(texts.Length, 2, 100);
        Assert.All(texts, text => Assert.True(_schema.Allows(PublishedSchema.Parse(text))));
        Assert.All(texts, text => Assert.False(_schema.Allows(PublishedSchema.Parse(text.Replace("systemId", "systemID")))));
    }

    [Fact]
    public void Every_setting_is_described_with_its_unit_and_its_choices()
    {
        var keys = _schema.Keys.ToDictionary();

        _schema.AssertDescribed();
        Assert.Equal(["$schema", "formatVersion", .. OnboardOptions.All.Select(setting => setting.Key)], keys.Keys);
        Assert.All(OnboardOptions.All, each => Assert.Equal(each.Choices, keys[each.Key]["enum"]?.AsArray().GetValues<string>() ?? []));
    }

    [Fact]
    public void Schema_and_reader_agree_on_a_file_with_any_one_change()
    {
        var all = new JsonObject { ["$schema"] = "configuration.schema.json", ["formatVersion"] = 1 };
        foreach (Setting setting in OnboardOptions.All)
        {
            all[setting.Key] = setting.Kind switch
            {
                SettingKind.Switch => true,
                SettingKind.Number or SettingKind.WholeNumber => setting.Least,
                _ => setting.Choices is [var first, ..] ? first : "text",
            };
        }

        Assert.Equal("", string.Join('\n', _schema.Disagreements(all, new Dictionary<string, JsonNode>())));
    }
}
