using System.CommandLine;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;

namespace SafePath.Cli.Commands;

/// <summary>The options of every command that talks to vehicles.</summary>
internal sealed class GroundOptions
{
    private const string LinkVariable = "SAFEPATH_LINK";

    public Option<string[]> Link { get; } = new("--link")
    {
        HelpName = "URL",
        Description = "A link to the vehicles, such as serial:///dev/ttyUSB0:57600 or udpin://127.0.0.1:14550. May be repeated. "
            + $"Unless given, those in {LinkVariable}.",
    };

    public Option<string> Key { get; } =
        Options.Path("--key", "FILE", "The private key. Unless given, SAFEPATH_KEY, or the one that \"safepath keygen\" made.");

    public static Argument<string?> Folder(string description, bool required) =>
        new("DIR") { Description = description, Arity = required ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne };

    public static Option<int[]> Vehicles(string description)
    {
        var option = new Option<int[]>("--vehicle") { HelpName = "ID", Description = $"{description} May be repeated." };
        option.CustomParser = result =>
        {
            int[] ids = [.. result.Tokens.Select(token => byte.TryParse(token.Value, out byte id) && id < byte.MaxValue ? id : 0)];
            if (Array.IndexOf(ids, 0) is >= 0 and var bad)
            {
                result.AddError($"--vehicle must be a whole number from 1 to 254, but is \"{result.Tokens[bad].Value}\".");
            }

            return ids;
        };
        return option;
    }

    public Command AddTo(Command command, bool withKey = true)
    {
        command.Add(Link);
        if (withKey)
        {
            command.Add(Key);
        }

        return command;
    }

    public string KeyPath(ParseResult parsed) => parsed.GetValue(Key) ?? SigningKey.DefaultPath;

    /// <param name="needsKey">Otherwise the key is used if there is one, to tell which vehicles trust it.</param>
    /// <param name="anyLinkWillDo">A link that does not open is only a warning, unless none does.</param>
    public GroundSession Open(ParseResult parsed, Terminal terminal, FleetPlan? plan, bool needsKey, bool anyLinkWillDo = false)
    {
        LinkUrl[] urls = ReadLinks(parsed);
        string keyPath = KeyPath(parsed);
        bool usesKey = needsKey || parsed.GetValue(Key) is not null
            || (parsed.CommandResult.Command.Options.Contains(Key) && File.Exists(keyPath));
        var session = GroundSession.Open(urls, plan, usesKey ? keyPath : null, terminal.Progress, anyLinkWillDo);
        terminal.KeepUntilAnswered(new SignalGrace());
        return session;
    }

    /// <summary>For a command that speaks to the autopilots themselves. The caller disposes the links.</summary>
    public List<ILink> OpenLinks(ParseResult parsed, Terminal terminal) =>
        GroundSession.OpenLinks(ReadLinks(parsed), terminal.Progress, anyLinkWillDo: false).Links;

    private LinkUrl[] ReadLinks(ParseResult parsed)
    {
        var (source, texts) = parsed.GetValue(Link) is [_, ..] given
            ? ("--link", given)
            : (LinkVariable, Environment.GetEnvironmentVariable(LinkVariable)?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? []);
        return texts.Length == 0
            ? throw new InputException($"--link is missing. Give it, such as --link serial:///dev/ttyUSB0:57600, or set {LinkVariable}.")
            : [.. texts
                .Select(text => LinkUrl.TryParse(text, out LinkUrl? url, out string? error)
                    ? url
                    : throw new InputException($"{source}: {error}"))
                .Distinct()];
    }
}
