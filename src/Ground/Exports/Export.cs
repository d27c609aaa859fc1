using System.Text.RegularExpressions;
using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Plans;

namespace SafePath.Ground.Exports;

/// <summary>Writes a fleet's plans for other programs.</summary>
public static partial class Export
{
    /// <summary>Every format begins with this and its version, by which a file is known to be ours to replace.</summary>
    internal const string Generator = "safepath export";

    internal const int FormatVersion = 1;

    /// <returns>The number of features, or of nominal volumes.</returns>
    /// <exception cref="InputException">The format needs an option that is missing, or the path is some other file's.</exception>
    /// <exception cref="RefusalException">The plans are nowhere on Earth.</exception>
    public static int Save(
        FleetPlan fleet, string path, ExportFormat format, ExportOptions options, CancellationToken cancellation = default)
    {
        if (fleet.Scenario.Origin == default)
        {
            throw new RefusalException("The plans have no place on Earth. Give the scenario an \"origin\", and plan again.");
        }

        RequireReplaceable(path);
        (int Count, Action<Stream> Write) file;
        if (format == ExportFormat.F3548)
        {
            var volumes = new F3548File(fleet, options, cancellation);
            file = (volumes.Count, volumes.Write);
        }
        else
        {
            List<Feature> features = new Features(fleet, options.Start).All(cancellation);
            file = (features.Count, format == ExportFormat.Kml
                ? stream => KmlFile.Write(stream, features)
                : stream => GeoJsonFile.Write(stream, features, options.GeoidHeightM));
        }

        using var batch = new FileBatch(cancellation);
        batch.Add(path, file.Write);
        batch.Commit();
        return file.Count;
    }

    /// <summary>Zones are imported from the same kinds of file, so a slip of the hand could lose one.</summary>
    private static void RequireReplaceable(string path)
    {
        if (new FileInfo(path) is { Exists: true, Length: > 0 })
        {
            using var reader = new StreamReader(path);
            char[] start = new char[200];
            if (!Stamp().IsMatch(start.AsSpan(0, reader.ReadBlock(start))))
            {
                throw new InputException($"{path}: exists, and was not written by \"{Generator}\". Choose another name, or remove it.");
            }
        }
    }

    [GeneratedRegex($"\"generator\":\"{Generator}\"|<!--{Generator},")]
    private static partial Regex Stamp();
}
