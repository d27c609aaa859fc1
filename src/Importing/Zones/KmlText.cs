using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using System.Xml;
using System.Xml.Linq;
using SafePath.Core;
using SafePath.Core.Files;

namespace SafePath.Importing.Zones;

/// <summary>From the bytes of a KML or KMZ file to its elements, within the limits and without opening anything that it names.</summary>
internal static partial class KmlText
{
    private const int MostNodes = 5_000_000;
    private const int MostAttributes = 10_000;

    /// <summary>As any text, unless it is XML that declares a code page. An editor that saves as Unicode leaves the declaration.</summary>
    public static string Decode(byte[] bytes, string source)
    {
        string name = Declaration().Match(Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 200))).Groups[1].Value;
        Encoding? declared = name.Length == 0 || Utf8.IsValid(bytes) ? null
            : name.Equals("ISO-8859-1", StringComparison.OrdinalIgnoreCase) ? Encoding.Latin1
            : CodePagesEncodingProvider.Instance.GetEncoding(name);
        return declared?.GetString(bytes) ?? InputFile.Decode(bytes, source);
    }

    public static string Unzip(byte[] bytes, string source)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            ZipArchiveEntry[] entries =
            [
                .. archive.Entries.Where(entry => entry.Name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase)
                    && !entry.Name.StartsWith("._", StringComparison.Ordinal)),
            ];
            if (entries is not [var only])
            {
                throw new InputException($"{source}: is a zip archive with {entries.Length} KML files, and one is needed. Unpack it.");
            }

            using Stream stream = only.Open();
            byte[] content = InputFile.ReadBytes(stream, $"{source}: {Spelling.Excerpt(only.FullName)}");

            // ZipArchive does not check this, and a changed digit would move a zone.
            return Crc32.HashToUInt32(content) == only.Crc32
                ? Decode(content, source)
                : throw new InvalidDataException("Its checksum does not match.");
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException($"{source}: is a damaged or encrypted KMZ: {error.Message}", error);
        }
    }

    public static XElement Parse(string text, Place file)
    {
        // XML allows nothing before its declaration, and people leave blank lines there.
        string trimmed = text.TrimStart();
        RequireFewAttributes(trimmed, file);

        // Comments are kept, because joining the text around many of them takes quadratic time.
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            LineNumberOffset = text.AsSpan(0, text.Length - trimmed.Length).Count('\n'),
        };
        try
        {
            using (var scan = XmlReader.Create(new StringReader(trimmed), settings))
            {
                for (int nodes = 0; scan.Read(); nodes += 1 + scan.AttributeCount)
                {
                    if (scan.Depth > JsonSyntax.MostDepth || nodes > MostNodes)
                    {
                        throw file.Error($"is past a limit: nested {JsonSyntax.MostDepth} deep, or {MostNodes} nodes.");
                    }
                }
            }

            using var reader = XmlReader.Create(new StringReader(trimmed), settings);
            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw error.Message.Contains("DTD", StringComparison.Ordinal)
                ? file.Error($"has a DOCTYPE (a DTD), which KML does not use and which is never read. Remove it.")
                : file.Error($"is not valid XML: {Spelling.Excerpt(error.Message, 300)}");
        }
    }

    /// <summary>XmlReader takes quadratic time over one tag's attributes, so they are counted first.</summary>
    private static void RequireFewAttributes(ReadOnlySpan<char> text, Place file)
    {
        foreach (Range tag in text.Split('<'))
        {
            if (text[tag].Length > MostAttributes && AttributeValue().Count(text[tag]) > MostAttributes)
            {
                throw file.Error($"has a tag with more than {MostAttributes} attributes, the limit.");
            }
        }
    }

    [GeneratedRegex("""=\s*["']""")]
    private static partial Regex AttributeValue();

    [GeneratedRegex("""^\s*<\?xml[^>]*encoding\s*=\s*["']([A-Za-z0-9_-]+)["']""")]
    private static partial Regex Declaration();
}
