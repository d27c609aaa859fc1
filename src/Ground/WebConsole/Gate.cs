using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace SafePath.Ground.WebConsole;

/// <summary>Lets in the console's own page, and no other page in the operator's browser.</summary>
internal sealed class Gate(IPEndPoint endPoint)
{
    /// <summary>Browsers leave out port 80, as this does.</summary>
    private readonly string _authority = new Uri($"http://{endPoint}").Authority;
    private readonly string _token = Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(24));

    public string Origin => $"http://{_authority}";

    public Uri Url => new($"{Origin}/?token={_token}");

    /// <summary>Why the request is turned away; null if it is not.</summary>
    /// <param name="forPage">Only the page takes the token from its address, and may be reached by a link.</param>
    public string? Objection(Request request, bool forPage)
    {
        // Another site's name can be made to resolve to this address, and its page then counts as same-origin.
        if (request.Headers["Host"] != _authority)
        {
            return "The console answers only at the address that it printed.";
        }

        if ((request.Headers["Origin"] is { } origin && origin != Origin)
            || (!forPage && request.Headers["Sec-Fetch-Site"] is not (null or "same-origin")))
        {
            return "The console does not answer other sites.";
        }

        // No cookie: a browser would add one to other sites' requests, and show it to every other port of this computer.
        return (forPage ? Matches(request.Query["token"], _token) : Matches(request.Headers["Authorization"], $"Bearer {_token}"))
            ? null
            : "The token is missing, or is not that of this run. Open the whole address that \"safepath console\" printed.";
    }

    private static bool Matches(string? given, string secret) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given ?? ""), Encoding.UTF8.GetBytes(secret));
}
