using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using SafePath.Core;
using SafePath.Core.Plans;

namespace SafePath.Ground.WebConsole;

/// <summary>Serves the console's page and takes its orders. Each request is answered at once, and none waits for another.</summary>
internal sealed class ConsoleServer : IDisposable
{
    /// <summary>A connection that is not done by then is dropped. Browsers open some in advance, and never use them.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private static readonly string[] Guards =
    [
        $"Content-Security-Policy: {ConsolePage.Policy}",
        "X-Frame-Options: DENY",
        "X-Content-Type-Options: nosniff",
        "Cross-Origin-Resource-Policy: same-origin",
        "Cross-Origin-Opener-Policy: same-origin",
        "Referrer-Policy: same-origin",
        "Cache-Control: no-store",
    ];

    private readonly IConsoleFleet _fleet;
    private readonly ConsolePage _page;
    private readonly TcpListener _listener;
    private readonly Gate _gate;
    private readonly CancellationTokenSource _closing = new();

    /// <param name="endPoint">Port 0 takes a free one.</param>
    /// <exception cref="InputException">Nothing can listen there.</exception>
    public ConsoleServer(FleetPlan plans, IConsoleFleet fleet, IPEndPoint endPoint)
    {
        (_fleet, _page, _listener) = (fleet, new ConsolePage(plans), Listen(endPoint));
        _gate = new Gate((IPEndPoint)_listener.LocalEndpoint);
        CancellationToken closing = _closing.Token;
        new Thread(() => Accept(closing)) { IsBackground = true, Name = "console" }.Start();
    }

    /// <summary>With this run's token.</summary>
    public Uri Url => _gate.Url;

    /// <summary>A request that has no answer yet gets none.</summary>
    public void Dispose()
    {
        _closing.Cancel();
        _listener.Dispose();
    }

    private static TcpListener Listen(IPEndPoint asked)
    {
        var listener = new TcpListener(asked);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException error)
        {
            listener.Dispose();
            throw new InputException(
                $"Cannot serve the console at {asked}: {error.Message.TrimEnd('.')}. "
                + "The address must be one of this computer's, and the port free.",
                error);
        }
    }

    private static Reply Text(HttpStatusCode status, string text) => new(status, "text/plain", Encoding.UTF8.GetBytes(text));

    private static bool IsClosing(Exception error) =>
        error is SocketException or IOException or OperationCanceledException or InvalidOperationException;

    private void Accept(CancellationToken closing)
    {
        while (!closing.IsCancellationRequested)
        {
            try
            {
                Socket socket = _listener.AcceptSocket();
                _ = Task.Run(() => AnswerAsync(socket, closing), CancellationToken.None);
            }
            catch (Exception error) when (IsClosing(error))
            {
                // Either one connection broke, or the loop is about to end.
            }
        }
    }

    private async Task AnswerAsync(Socket socket, CancellationToken closing)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(closing);
        patience.CancelAfter(Patience);
        try
        {
            using var stream = new NetworkStream(socket);
            Reply reply = await HttpExchange.ReadAsync(stream, patience.Token) is { } request
                ? await ReplyToAsync(request).WaitAsync(patience.Token)
                : Text(HttpStatusCode.BadRequest, "That is no HTTP request that the console can read.");
            await HttpExchange.WriteAsync(stream, reply, Guards, patience.Token);

            // Closing with bytes unread would reset the connection, and could lose the reply.
            socket.Shutdown(SocketShutdown.Send);
            await stream.CopyToAsync(Stream.Null, patience.Token);
        }
        catch (Exception error) when (IsClosing(error))
        {
            // The browser has gone, or the console is ending.
        }
        finally
        {
            socket.Dispose();
        }
    }

    private async Task<Reply> ReplyToAsync(Request request)
    {
        string path = request.Path;
        if (_gate.Objection(request, forPage: path == "/") is { } objection)
        {
            return Text(HttpStatusCode.Forbidden, objection);
        }

        try
        {
            switch (request.Method, path)
            {
                case ("GET", "/"):
                    return new(HttpStatusCode.OK, "text/html", _page.Bytes);
                case ("GET", "/api/v1/state"):
                    return new(HttpStatusCode.OK, "application/json", JsonSerializer.SerializeToUtf8Bytes(await _fleet.StateAsync(), Json));
                case ("POST", _) when Give(path, request.Query["seen"]) is { } order:
                    await order;
                    return Text(HttpStatusCode.Accepted, "");
                default:
                    return Text(HttpStatusCode.NotFound, "The console has no such request. Orders are given by POST.");
            }
        }
        catch (RefusalException refusal)
        {
            return Text(HttpStatusCode.Conflict, refusal.Message);
        }
        catch (Exception error)
        {
            return Text(HttpStatusCode.InternalServerError, error.Message);
        }
    }

    private Task? Give(string path, string? seen) => path.Split('/') switch
    {
        ["", "api", "v1", "upload"] => _fleet.UploadAsync(),
        ["", "api", "v1", "start"] when long.TryParse(seen, CultureInfo.InvariantCulture, out long stamp) => _fleet.StartAsync(stamp),
        ["", "api", "v1", "abort"] => _fleet.AbortAsync(null),
        ["", "api", "v1", "abort", var text] when int.TryParse(text, CultureInfo.InvariantCulture, out int id) => _fleet.AbortAsync(id),
        _ => null,
    };
}
