using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace SafePath.EndToEnd.Tests.Manual;

public class LinkTests
{
    private static readonly MarkdownPipeline AsOnGitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private static readonly string Docs = Path.Combine(Repository.Root, "docs"), Index = Path.Combine(Docs, "README.md");

    private static readonly string[] Pages =
        [Path.Combine(Repository.Root, "README.md"), .. Directory.GetFiles(Docs, "*.md", SearchOption.AllDirectories)];

    [Fact]
    public void Every_link_anchor_and_image_leads_somewhere()
    {
        string[] broken = [.. Pages.SelectMany(page => Broken(page).Select(url => $"{page}: {url}"))];

        Assert.True(broken.Length == 0, string.Join('\n', broken));
    }

    [Fact]
    public void Every_page_is_in_the_index_and_every_image_is_shown()
    {
        Assert.Empty(Pages.Except([Pages[0], Index, .. Links(Index).Select(link => link.File)]));
        Assert.Empty(Directory.GetFiles(Path.Combine(Docs, "images")).Except(Pages.SelectMany(Links).Select(link => link.File)));
    }

    [Fact]
    public void A_missing_page_anchor_or_image_is_found()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["other.md"], "# The Pi's `--link`\n\n    # Code\n");
        File.WriteAllText(folder["page.md"], """
            # Top

            [a](other.md#the-pis---link), [b](#top), [c](https://example.org/none), `[d](code.md)`, [a link that is
            wrapped](gone.md), [e](other.md#code), [f](#bottom), ![g](gone.png), [h](Other.md), [i]()

            | Cell |
            |---|
            | [j](other.md#top) |
            """);

        Assert.Equal(["gone.md", "other.md#code", "#bottom", "gone.png", "Other.md", "", "other.md#top"], Broken(folder["page.md"]));
    }

    private static IEnumerable<string> Broken(string page) => Links(page)
        .Where(link => link.Url.Length == 0 || !Exists(link.File) || (link.Anchor is not null && !Anchors(link.File).Contains(link.Anchor)))
        .Select(link => link.Url);

    /// <summary>Leaves out other sites, since the tests use no network.</summary>
    private static IEnumerable<(string Url, string File, string? Anchor)> Links(string page) =>
        from link in Parse(page).Descendants<LinkInline>()
        let url = link.Url ?? ""
        where !url.Contains("://")
        let parts = Uri.UnescapeDataString(url).Split('#', 2)
        let file = parts[0].Length == 0 ? page : Path.GetFullPath(parts[0].TrimEnd('/'), Path.GetDirectoryName(page))
        select (url, file, parts.ElementAtOrDefault(1));

    /// <summary>In this very spelling, even where the file system ignores case.</summary>
    private static bool Exists(string path) =>
        Path.Exists(path) && Directory.GetFileSystemEntries(Path.GetDirectoryName(path)).Contains(path);

    private static IEnumerable<string> Anchors(string page) =>
        Parse(page).Descendants<HeadingBlock>().Select(head => head.GetAttributes().Id);

    private static MarkdownDocument Parse(string page) => Markdown.Parse(File.ReadAllText(page), AsOnGitHub);
}
