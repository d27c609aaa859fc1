using System.Collections.Specialized;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using System.Web;

namespace SafePath.Ground.WebConsole;

/// <param name="Headers">A repeated one has its values joined by commas, and so matches nothing that the gate allows.</param>
internal sealed record Request(string Method, string Path, NameValueCollection Query, NameValueCollection Headers);

internal sealed record Reply(HttpStatusCode Status, string Type, byte[] Body);

/// <summary>
/// One request without a body and its one reply, which is all that a connection to the console carries. HttpListener is not used: outside
/// Windows it sends an empty "200 OK" of its own after it has refused a foreign Host, and again when it is closed.
/// </summary>
internal static partial class HttpExchange
{
    /// <summary>A browser adds the cookies of every other port of this computer.</summary>
    private const int LongestHeadBytes = 32 * 1024;

    /// <summary>Null if what came is no request, is too long, or broke off.</summary>
    public static async Task<Request?> ReadAsync(Stream stream, CancellationToken cancellation)
    {
        byte[] head = new byte[LongestHeadBytes];
        for (int length = 0; length < head.Length;)
        {
            int read = await stream.ReadAsync(head.AsMemory(length), cancellation);
            if (read == 0)
            {
                break;
            }

            length += read;
            if (head.AsSpan(0, length).IndexOf("\r\n\r\n"u8) is >= 0 and var end)
            {
                return Parse(Encoding.Latin1.GetString(head, 0, end).Split("\r\n"));
            }
        }

        return null;
    }

    public static async Task WriteAsync(Stream stream, Reply reply, IEnumerable<string> headers, CancellationToken cancellation)
    {
        string[] lines =
        [
            $"HTTP/1.1 {(int)reply.Status} {reply.Status}",
            $"Content-Type: {reply.Type}; charset=utf-8",
            $"Content-Length: {reply.Body.Length}",
            "Connection: close",
            .. headers,
        ];
        byte[] bytes = [.. Encoding.ASCII.GetBytes(string.Join("\r\n", lines) + "\r\n\r\n"), .. reply.Body];
        await stream.WriteAsync(bytes, cancellation);
    }

    private static Request? Parse(string[] lines)
    {
        Match first = RequestLine().Match(lines[0]);
        Match[] fields = [.. lines.Skip(1).Select(line => HeaderLine().Match(line))];
        if (!first.Success || !Array.TrueForAll(fields, field => field.Success))
        {
            return null;
        }

        var headers = new NameValueCollection(StringComparer.OrdinalIgnoreCase);
        Array.ForEach(fields, field => headers.Add(field.Groups["name"].Value, field.Groups["value"].Value.Trim(' ', '\t')));
        return new Request(
            first.Groups["method"].Value, first.Groups["path"].Value, HttpUtility.ParseQueryString(first.Groups["query"].Value), headers);
    }

    [GeneratedRegex(@"^(?<method>[A-Z]+) (?<path>/[^\s?]*)(\?(?<query>\S*))? HTTP/1\.[01]\z")]
    private static partial Regex RequestLine();

    [GeneratedRegex(@"^(?<name>[^\s:]+):(?<value>[^\r\n]*)\z")]
    private static partial Regex HeaderLine();
}
