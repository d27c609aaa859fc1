using System.Globalization;
using SafePath.Core;
using SafePath.Core.Files;

namespace SafePath.Onboard.Hosting.Configuration;

/// <summary>The settings that were given: the configuration file's, and over them the flags. Each has passed its own check.</summary>
internal sealed class SettingValues
{
    public const string DefaultFile = "/etc/safepath/onboard.json";
    public const int FormatVersion = 1;

    private readonly Dictionary<Setting, Given> _values = [];

    private SettingValues()
    {
    }

    public static Setting Config { get; } =
        new("--config", null, SettingKind.Path, $"The configuration file, or \"none\". Unless given, {DefaultFile} if it exists");

    /// <summary>The file that was read, if any.</summary>
    public string? File { get; private set; }

    /// <param name="known">Any other flag or key is an error.</param>
    /// <param name="defaultFile">Read if it exists and no other is named.</param>
    public static SettingValues Read(IReadOnlyList<string> args, IReadOnlyList<Setting> known, string defaultFile = DefaultFile)
    {
        var values = new SettingValues();
        values.ReadFlags(args, [Config, .. known]);
        values.File = values.Text(Config) switch
        {
            null => IsAbsent(defaultFile) ? null : defaultFile,
            "none" => null,
            var named => named,
        };
        if (values.File is { } path)
        {
            values.ReadFile(path, known);
        }

        return values;
    }

    public string? Text(Setting setting) => _values.GetValueOrDefault(setting)?.Text;

    public double? Number(Setting setting) => Text(setting) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;

    public int? WholeNumber(Setting setting) => (int?)Number(setting);

    public bool IsOn(Setting setting) => Text(setting) == "true";

    public bool IsFlagged(Setting setting) => _values.GetValueOrDefault(setting)?.Place == setting.Flag;

    public InputException Missing(Setting setting) => new(File is null
        ? $"{setting.Flag} is missing. Give it, or \"{setting.Key}\" in a configuration file. {setting.Help}."
        : $"{File}: \"{setting.Key}\" is missing. Add it, or give {setting.Flag}. {setting.Help}.");

    /// <summary>An error that begins with the flag, or with the file and key, that gave the value.</summary>
    public InputException Error(Setting setting, string message) =>
        new($"{_values.GetValueOrDefault(setting)?.Place ?? setting.Flag} {message}");

    /// <summary>A file that is there but hidden from this user must not be passed over: it may hold a consent switch.</summary>
    private static bool IsAbsent(string path)
    {
        try
        {
            _ = System.IO.File.GetAttributes(path);
            return false;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read: {error.Message}", error);
        }
    }

    private void ReadFlags(IReadOnlyList<string> args, IReadOnlyList<Setting> known)
    {
        for (int index = 0; index < args.Count; index++)
        {
            string[] parts = args[index].Split('=', 2);
            Setting setting = known.FirstOrDefault(each => each.Flag == parts[0]) ?? throw new InputException(
                $"Unknown option \"{parts[0]}\". Did you mean {Spelling.Nearest(parts[0], known.Select(each => each.Flag))}?");
            string text = parts.Length == 2 ? parts[1]
                : setting.Kind == SettingKind.Switch ? "true"
                : ++index < args.Count && !args[index].StartsWith("--", StringComparison.Ordinal) ? args[index]
                : throw new InputException($"{setting.Flag} needs a value.");
            if (!_values.TryAdd(setting, Checked(setting, text, setting.Flag)))
            {
                throw new InputException($"{setting.Flag} is given twice. Keep one.");
            }
        }
    }

    /// <summary>Checks the keys that flags override too, so that a file that passes once passes without them.</summary>
    private void ReadFile(string path, IReadOnlyList<Setting> known)
    {
        var root = JsonFields.Parse(InputFile.ReadText(path), path);
        string folder = Path.GetFullPath(Path.Combine(path, ".."));
        root.RequireFormatVersion(FormatVersion);
        _ = root.Schema();
        root.AllowOnly([JsonFields.SchemaKey, "formatVersion", .. known.Select(setting => setting.Key).OfType<string>()]);
        foreach (Setting setting in known)
        {
            if (setting.Key is not null && root.Optional(setting.Key) is { } field)
            {
                string text = setting.Kind switch
                {
                    SettingKind.Text or SettingKind.Path => field.Text(),
                    SettingKind.Switch => field.Boolean() ? "true" : "false",
                    _ => field.Number(setting.Least, setting.Most).ToString(CultureInfo.InvariantCulture),
                };
                Given given = Checked(setting, text, $"{path}: {setting.Key}:");
                _values.TryAdd(
                    setting,
                    setting.Kind == SettingKind.Path ? given with { Text = Path.GetFullPath(text, folder) } : given);
            }
        }
    }

    private static Given Checked(Setting setting, string text, string place) =>
        setting.Fault(text) is { } fault ? throw new InputException($"{place} {fault}") : new Given(text, place);

    private sealed record Given(string Text, string Place);
}
