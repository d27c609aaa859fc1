using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using SafePath.Core;
using SafePath.Ground.Tests.Reports;
using SafePath.Ground.WebConsole;

namespace SafePath.Ground.Tests.WebConsole;

public sealed class ConsoleServerTests : IDisposable
{
    private static readonly (string Method, string Path)[] Api =
    [
        ("GET", "/api/v1/state"), ("POST", "/api/v1/upload"), ("POST", "/api/v1/start?seen=7"), ("POST", "/api/v1/abort"),
        ("POST", "/api/v1/abort/2"),
    ];

    private readonly Recorder _fleet = new();
    private readonly ConsoleServer _server;
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });

    public ConsoleServerTests() => _server = Serve();

    private string Token => _server.Url.Query["?token=".Length..];

    private string Origin => _server.Url.GetLeftPart(UriPartial.Authority);

    public void Dispose()
    {
        _client.Dispose();
        _server.Dispose();
    }

    [Fact]
    public async Task Its_own_page_can_read_the_state_and_give_every_order()
    {
        foreach (var (method, path) in Api)
        {
            Assert.True((await SendAsync(method, path)).IsSuccessStatusCode, path);
        }

        Assert.Equal(["state", "upload", "start 7", "abort ", "abort 2"], _fleet.Calls);
    }

    [Theory]
    [InlineData("Authorization", null)]
    [InlineData("Authorization", "Bearer ")]
    [InlineData("Authorization", "Bearer TOKENx")]
    [InlineData("Origin", "http://other.invalid")]
    [InlineData("Origin", "null")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "http://127.0.0.1:PORT.other.invalid")]
    [InlineData("Host", "rebound.invalid:PORT")]
    [InlineData("Host", "127.0.0.1:1")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    public async Task One_wrong_header_is_enough_to_be_turned_away(string header, string? value)
    {
        foreach (var (method, path) in Api)
        {
            var response = await SendAsync(method, path, (header, value?.Replace("PORT", $"{_server.Url.Port}").Replace("TOKEN", Token)));
            Assert.InRange((int)response.StatusCode, 400, 404);
        }

        Assert.Empty(_fleet.Calls);
    }

    [Fact]
    public async Task The_page_holds_the_plans_and_so_needs_this_runs_token_and_its_own_address()
    {
        using ConsoleServer other = Serve();

        Assert.Equal(HttpStatusCode.OK, (await _client.GetAsync(_server.Url)).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await _client.GetAsync(new Uri(Origin))).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await _client.GetAsync(new Uri($"{Origin}/{other.Url.Query}"))).StatusCode);
        foreach (var foreign in new[] { ("Host", "rebound.invalid"), ("Origin", "http://other.invalid") })
        {
            Assert.Equal(HttpStatusCode.Forbidden, (await SendAsync("GET", _server.Url.PathAndQuery, foreign)).StatusCode);
        }
    }

    [Theory]
    [InlineData(403, "GET /?token=TOKEN HTTP/1.1|Host: rebound.invalid||")]
    [InlineData(403, "GET /?token=TOKEN HTTP/1.1||")]
    [InlineData(403, "GET /?token=TOKEN HTTP/1.1|Host: OWN|Host: rebound.invalid||")]
    [InlineData(403, "POST /api/v1/abort HTTP/1.1|Host: OWN|Transfer-Encoding: gzip||")]
    [InlineData(403, "GET / HTTP/1.1|Host: OWN||POST /api/v1/abort HTTP/1.1|Host: OWN|Authorization: Bearer TOKEN||")]
    [InlineData(400, "POST /api/v1/abort HTTP/1.1|Host: OWN|Authorization: Bearer TOKEN|")]
    [InlineData(400, "GET /?token=TOKEN HTTP/1.1|Host: OWN|no colon||")]
    [InlineData(400, "GET /?token=TOKEN HTTP/1.1|Host: OWN|Cookie: LONG||")]
    [InlineData(400, "hello||")]
    [InlineData(200, "GET /?token=TOKEN HTTP/1.1|host: OWN|Connection: keep-alive||")]
    public async Task A_connection_gets_one_reply_and_nothing_that_could_pass_for_the_next(int status, string request)
    {
        using TcpClient connection = await ConnectAsync(request);
        using var reader = new StreamReader(connection.GetStream(), Encoding.Latin1);
        connection.Client.Shutdown(SocketShutdown.Send);

        string[] reply = (await reader.ReadToEndAsync()).Split("\r\n\r\n", 2);

        Assert.StartsWith($"HTTP/1.1 {status} ", reply[0]);
        Assert.Contains($"Content-Length: {reply[1].Length}\r\nConnection: close\r\n", reply[0]);
        Assert.Empty(_fleet.Calls);
    }

    [Fact]
    public async Task A_console_that_ends_tells_no_waiting_connection_of_a_success()
    {
        _fleet.Upload = new TaskCompletionSource().Task;
        using TcpClient idle = await ConnectAsync("");
        using TcpClient waiting = await ConnectAsync("POST /api/v1/upload HTTP/1.1|Host: OWN|Authorization: Bearer TOKEN||");
        Assert.True(SpinWait.SpinUntil(() => !_fleet.Calls.IsEmpty, TimeSpan.FromMinutes(1)));

        _server.Dispose();

        Assert.Equal(0, await idle.GetStream().ReadAsync(new byte[1]));
        Assert.Equal(0, await waiting.GetStream().ReadAsync(new byte[1]));
    }

    [Fact]
    public async Task No_link_form_or_preflight_gives_an_order_even_with_the_token()
    {
        foreach (var (_, path) in Api[1..])
        {
            Assert.Equal(HttpStatusCode.NotFound, (await SendAsync("GET", path)).StatusCode);
            var preflight = await SendAsync("OPTIONS", path, ("Access-Control-Request-Method", "POST"));
            Assert.DoesNotContain(preflight.Headers, header => header.Key.StartsWith("Access-Control", StringComparison.Ordinal));
            var form = await SendAsync("POST", $"{path}{(path.Contains('?') ? '&' : '?')}token={Token}", ("Authorization", null));
            Assert.Equal(HttpStatusCode.Forbidden, form.StatusCode);
        }

        Assert.Empty(_fleet.Calls);
    }

    [Fact]
    public async Task The_page_cannot_be_framed_or_stored_and_runs_only_its_own_script()
    {
        var headers = (await _client.GetAsync(_server.Url)).Headers;
        string policy = headers.GetValues("Content-Security-Policy").Single();

        Assert.Equal("DENY", headers.GetValues("X-Frame-Options").Single());
        Assert.True(headers.CacheControl.NoStore);
        Assert.False(headers.Contains("Set-Cookie"));
        Assert.Matches("^default-src 'none'; script-src 'sha256-[^ ]+';.* frame-ancestors 'none'", policy);
        Assert.DoesNotContain("unsafe", policy);
    }

    [Fact]
    public async Task An_abort_is_answered_while_other_requests_hang()
    {
        var stuck = new TaskCompletionSource();
        _fleet.Upload = stuck.Task;
        var uploads = Enumerable.Range(0, 20).Select(_ => SendAsync("POST", "/api/v1/upload")).ToArray();

        Assert.Equal(HttpStatusCode.Accepted, (await SendAsync("POST", "/api/v1/abort")).StatusCode);
        Assert.DoesNotContain(uploads, upload => upload.IsCompleted);
        stuck.SetException(new RefusalException("Busy."));
        var refused = (await Task.WhenAll(uploads))[0];
        Assert.Equal((HttpStatusCode.Conflict, "Busy."), (refused.StatusCode, await refused.Content.ReadAsStringAsync()));
    }

    [Fact]
    public void A_port_that_is_taken_is_named()
    {
        using var holder = new TcpListener(IPAddress.Loopback, 0);
        holder.Start();
        var taken = (IPEndPoint)holder.LocalEndpoint;

        Assert.Contains($"{taken}", Assert.Throws<InputException>(() => Serve(taken.Port)).Message);
    }

    private ConsoleServer Serve(int port = 0) => new(Flights.Abreast(2), _fleet, new IPEndPoint(IPAddress.Loopback, port));

    /// <param name="request">With | for each line's end.</param>
    private async Task<TcpClient> ConnectAsync(string request)
    {
        var connection = new TcpClient();
        await connection.ConnectAsync(IPAddress.Loopback, _server.Url.Port);
        await connection.GetStream().WriteAsync(Encoding.ASCII.GetBytes(request
            .Replace("|", "\r\n").Replace("OWN", _server.Url.Authority).Replace("LONG", new string('a', 40_000)).Replace("TOKEN", Token)));
        return connection;
    }

    /// <summary>As the page would, but for one header. A null value leaves it out.</summary>
    private async Task<HttpResponseMessage> SendAsync(string method, string path, (string Name, string Value) changed = default)
    {
        var headers = new Dictionary<string, string>
        {
            ["Authorization"] = $"Bearer {Token}",
            ["Origin"] = Origin,
            ["Sec-Fetch-Site"] = "same-origin",
            [changed.Name ?? "Accept"] = changed.Value,
        };
        using var request = new HttpRequestMessage(new HttpMethod(method), Origin + path);
        Assert.All(
            headers.Where(pair => pair.Value is not null),
            pair => Assert.True(request.Headers.TryAddWithoutValidation(pair.Key, pair.Value)));
        return await _client.SendAsync(request);
    }

    private sealed class Recorder : IConsoleFleet
    {
        public ConcurrentQueue<string> Calls { get; } = new();

        public Task Upload { get; set; } = Task.CompletedTask;

        public Task<ConsoleState> StateAsync() => Note("state", Task.FromResult<ConsoleState>(null));

        public Task UploadAsync() => Note("upload", Upload);

        public Task StartAsync(long seenStamp) => Note($"start {seenStamp}", Task.CompletedTask);

        public Task AbortAsync(int? vehicleId) => Note($"abort {vehicleId}", Task.CompletedTask);

        private T Note<T>(string call, T result)
        {
            Calls.Enqueue(call);
            return result;
        }
    }
}
