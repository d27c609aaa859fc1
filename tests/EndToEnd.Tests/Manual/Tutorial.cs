using System.Text.RegularExpressions;
using Markdig;
using Markdig.Syntax;

namespace SafePath.EndToEnd.Tests.Manual;

/// <summary>The tutorial's page, followed in a new folder that has the checkout's examples.</summary>
internal sealed partial class Tutorial : IDisposable
{
    private readonly string _earlierFolder = Environment.CurrentDirectory;

    public Tutorial()
    {
        Directory.CreateDirectory(Folder["examples"]);
        foreach (string example in Directory.GetFiles(Repository.Example("")))
        {
            File.Copy(example, Path.Combine(Folder["examples"], Path.GetFileName(example)));
        }

        // The page's paths are relative. No other test of this assembly runs meanwhile.
        Environment.CurrentDirectory = Folder.Root;
    }

    /// <summary>The page's fenced blocks: how to get the command, and then each command followed by its output.</summary>
    public static (string Language, string Text)[] Blocks { get; } =
    [
        .. Markdown.Parse(File.ReadAllText(Path.Combine(Repository.Root, "docs", "start", "first-flight.md")))
            .Descendants<FencedCodeBlock>()
            .Select(block => (block.Info, block.Lines.ToString())),
    ];

    public TempFolder Folder { get; } = new();

    public static IEnumerable<(string Command, string Output)> Steps => Blocks[1..].Chunk(2).Select(pair =>
    {
        Assert.Equal(["sh", "text"], pair.Select(block => block.Language));
        Assert.Matches(PlainCommand(), pair[0].Text);
        return (pair[0].Text, pair[1].Text);
    });

    /// <summary>The output has "…" for the folder, as the page has.</summary>
    public static Ran Run(string command)
    {
        Ran ran = Ran.Safepath(command.Split(' ')[1..]);
        return ran with { Output = ran.Output.Replace(Environment.CurrentDirectory, "…").Replace('\\', '/') };
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = _earlierFolder;
        Folder.Dispose();
    }

    /// <summary>One line, with nothing that a shell would read differently from a split at the spaces.</summary>
    [GeneratedRegex(@"\Asafepath( [\w./-]+)+\z")]
    private static partial Regex PlainCommand();
}
