using System.Globalization;
using System.Text.RegularExpressions;
using SafePath.Core.Files;

namespace SafePath.Importing.Missions;

/// <summary>Reads "QGC WPL" text, in which Mission Planner, MAVProxy and QGroundControl save missions and fences.</summary>
internal static partial class WaypointList
{
    private const int Columns = 12;
    private const int LongestLine = 4096;

    private static readonly string[] ColumnNames =
    [
        "index", "current", "frame", "command", "param1", "param2", "param3", "param4", "latitude", "longitude", "altitude", "autocontinue",
    ];

    /// <returns>False if the text is no waypoint list.</returns>
    public static bool TryRead(string text, SourceFile file)
    {
        IEnumerable<(Place Place, string Text)> lines = Lines(text, file.Place);
        if (Header().Match(lines.FirstOrDefault().Text ?? string.Empty) is not { Success: true } header)
        {
            return false;
        }

        string version = header.Groups[1].Value;
        if (version is not ("110" or "120"))
        {
            throw file.Place.Error($"is a waypoint list of version {version}. Save it as QGC WPL 110.");
        }

        List<(Place Place, string[] Cells)> rows = [.. lines.Skip(1).Take(Mission.MostItems + 1).Select(line => (line.Place, Cells(line)))];
        if (rows.Count > Mission.MostItems)
        {
            throw file.Place.Error($"has more than {Mission.MostItems} rows, the limit.");
        }

        // Beside decimal points, a comma would be a thousands separator or a slip.
        bool decimalCommas = !rows.Any(row => row.Cells.Any(cell => cell.Contains('.')));
        List<MissionItem> items = rows.ConvertAll(row => Item(row.Cells, row.Place, decimalCommas));
        CheckNumbering(items, file);
        if (version == "110" && items is [{ Number: 0, Command: MavCommand.Waypoint or MavCommand.None } home, ..])
        {
            file.Home = ReadHome(home, file.Warnings);
            items.RemoveAt(0);
        }

        file.Mission = FenceItems.Extract(items, file) is [_, ..] flown ? new Mission(file.Place, file.Home, flown) : null;
        return true;
    }

    private static IEnumerable<(Place Place, string Text)> Lines(string text, Place file)
    {
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine()?.Trim() is { } line; number++)
        {
            // A spreadsheet writes an empty row as its separators, and DOS ends a file with Ctrl-Z.
            if (line.AsSpan().ContainsAnyExcept(",;\t \u001A") && line[0] != '#')
            {
                yield return (file.Part("line", number), line);
            }
        }
    }

    private static string[] Cells((Place Place, string Text) line)
    {
        if (line.Text.Length > LongestLine)
        {
            throw line.Place.Error($"is longer than {LongestLine} characters, the limit.");
        }

        string[] spaced = line.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string[] cells = line.Text.Contains(';') ? line.Text.TrimEnd(';').Split(';')
            : spaced.Length == 1 || spaced[0].EndsWith(',') ? line.Text.TrimEnd(',').Split(',')
            : spaced;
        return cells.Length == Columns ? cells : throw line.Place.Error(
            $"has {cells.Length} columns, and a row needs {Columns}. Is the file cut short, or a cell empty?");
    }

    private static MissionItem Item(string[] cells, Place line, bool decimalCommas)
    {
        double Number(int column)
        {
            string cell = cells[column].Trim().Trim('"'), plain = decimalCommas ? cell.Replace(',', '.') : cell;
            string hint = cell.Contains(',') ? " Use one decimal mark throughout, and no thousands separators." : string.Empty;
            return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && !double.IsInfinity(value)
                ? value
                : throw line.Error($"the {ColumnNames[column]} \"{Spelling.Excerpt(cell)}\" is not a number.{hint}");
        }

        int Whole(int column, int most) => Number(column) is >= 0 and var value && value <= most && double.IsInteger(value)
            ? (int)value
            : throw line.Error($"the {ColumnNames[column]} must be a whole number from 0 to {most}, but is {Number(column)}.");

        Whole(1, byte.MaxValue);
        double[] values = [.. Enumerable.Range(4, 7).Select(Number)];
        var command = (MavCommand)Whole(3, ushort.MaxValue);
        return new MissionItem(new Place(line.Source), Whole(0, int.MaxValue), command, Whole(2, byte.MaxValue), values, Whole(11, 1) == 1);
    }

    private static void CheckNumbering(List<MissionItem> items, SourceFile file)
    {
        if (items.Skip(1).Where((item, before) => item.Number != items[before].Number + 1).FirstOrDefault() is not { } odd)
        {
            return;
        }

        if (items.Exists(item => item.Command == MavCommand.Jump))
        {
            throw odd.Place.Error($"is numbered out of turn, so it is unclear where a jump leads. Save the list again.");
        }

        file.Warnings.Add(odd.Place, $"is numbered out of turn. Rows are read in the file's order; is one missing?");
    }

    private static Home ReadHome(MissionItem row, WarningList warnings)
    {
        ItemHeight.RequireDegrees(row);
        bool aboveSea = ItemHeight.IsAboveSea(row.Frame);
        if (!aboveSea && row.Position is not null)
        {
            warnings.Add(row.Place, $"is the home, as row 0 always is, and no waypoint. In frame {row.Frame} its altitude is not used.");
        }

        return Home.Of(row.Params[4], row.Params[5], aboveSea ? row.AltitudeM : 0, row.Place);
    }

    [GeneratedRegex("""^"?QGC[\s,;]+WPL[\s,;]+([0-9]{1,9})[\s,;"]*$""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Header();
}
