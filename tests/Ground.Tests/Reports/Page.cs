using System.Text.Json.Nodes;

namespace SafePath.Ground.Tests.Reports;

/// <summary>Takes a report apart.</summary>
internal static class Page
{
    public static string Between(string text, string start, string end) => text.Split(start)[1].Split(end)[0];

    public static string Verdict(string page) => Between(page, "<body>\n<header", "</header>");

    public static string Words(string page) => Between(page, "<body>", "<script");

    public static JsonNode Data(string page) => JsonNode.Parse(Between(page, "id=\"data\">", "</script>"));

    public static double[][] Rows(JsonNode rows) =>
        [.. rows.AsArray().Select(row => row.AsArray().Select(value => (double)value).ToArray())];
}
