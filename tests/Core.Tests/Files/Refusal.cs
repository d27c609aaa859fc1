using System.Text.Json.Nodes;

namespace SafePath.Core.Tests.Files;

internal static class Refusal
{
    /// <summary>The message of the input error that must follow, which must begin with the file's name.</summary>
    public static string Of(string source, Action read)
    {
        string message = Assert.Throws<InputException>(read).Message;
        Assert.StartsWith($"{source}: ", message);
        return message;
    }

    /// <summary>An example file with the value at a path such as "vehicles/0/id" set, or removed for null.</summary>
    public static string Edited(string example, string path, string? json)
    {
        var root = JsonNode.Parse(File.ReadAllText(Repository.Example(example)));
        string[] steps = path.Split('/');
        JsonObject parent = steps[..^1]
            .Aggregate(root, (node, step) => int.TryParse(step, out int index) ? node[index] : node[step])
            .AsObject();
        parent.Remove(steps[^1]);
        if (json is not null)
        {
            parent[steps[^1]] = JsonNode.Parse(json);
        }

        return root.ToJsonString();
    }
}
