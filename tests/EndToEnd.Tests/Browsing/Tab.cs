using System.Collections.Concurrent;
using System.Text.Json;
using PuppeteerSharp;

namespace SafePath.EndToEnd.Tests.Browsing;

/// <summary>A test that needs Chromium.</summary>
internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Program is null ? "Needs chromium on PATH, or its path in SAFEPATH_BROWSER." : null;

    public static string Program { get; } = Environment.GetEnvironmentVariable("SAFEPATH_BROWSER") is { Length: > 0 } named ? named : (
        from name in new[] { "chromium", "chromium-browser", "google-chrome" }
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists);
}

/// <summary>One page in a headless browser of its own, with all that it complained of and asked for.</summary>
internal sealed class Tab : IAsyncDisposable
{
    /// <summary>A name that would run, or break the page, if it were taken for markup.</summary>
    public const string HostileName = "</script><img src=x onerror=\"window.hacked=1\"><!--&amp;'";

    private const int PatienceMs = 120_000;

    private static readonly ViewPortOptions Laptop = new() { Width = 1366, Height = 768 }, Phone = new() { Width = 390, Height = 780 };

    private readonly IBrowser _browser;

    private Tab(IBrowser browser, IPage page)
    {
        (_browser, Page) = (browser, page);
        page.DefaultTimeout = page.DefaultNavigationTimeout = PatienceMs;
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Request += (_, asked) => Requests.Enqueue(asked.Request.Url);
        page.Console += (_, line) =>
        {
            if (line.Message.Type == ConsoleType.Error)
            {
                Errors.Enqueue(line.Message.Text);
            }
        };
    }

    /// <summary>Where pictures go, if SAFEPATH_SCREENSHOTS asks for them.</summary>
    public static string? ScreenshotFolder { get; } = Environment.GetEnvironmentVariable("SAFEPATH_SCREENSHOTS") is { Length: > 0 } folder
        ? Directory.CreateDirectory(folder).FullName
        : null;

    public IPage Page { get; }

    /// <summary>Exceptions, and what the content security policy blocked.</summary>
    public ConcurrentQueue<string> Errors { get; } = new();

    public ConcurrentQueue<string> Requests { get; } = new();

    public static async Task<Tab> OpenAsync(Uri url)
    {
        IBrowser browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = BrowserFactAttribute.Program,
            Timeout = PatienceMs,
            DefaultViewport = Laptop,

            // No name resolves, as in a field. Chromium will not start as root with its sandbox on.
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-component-update", "--no-proxy-server",
                "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                .. Environment.IsPrivilegedProcess ? new[] { "--no-sandbox" } : [],
            ],
        });
        try
        {
            var tab = new Tab(browser, (await browser.PagesAsync()).FirstOrDefault() ?? await browser.NewPageAsync());
            await tab.Page.GoToAsync(url.AbsoluteUri);
            return tab;
        }
        catch
        {
            await browser.DisposeAsync();
            throw;
        }
    }

    public Task<T> ValueAsync<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    public Task<string[]> TextsAsync(string selector) => ValueAsync<string[]>(TextsOf(selector));

    public Task WaitForTextAsync(string selector, string part) =>
        WaitUntilAsync($"{TextsOf(selector)}.some((text) => text.includes({JsonSerializer.Serialize(part)}))");

    public Task WaitUntilAsync(string expression) => PressUntilAsync(expression);

    /// <summary>Presses the first button that can be pressed, until it has worked: a busy machine makes the page drop a press.</summary>
    public async Task PressUntilAsync(string expression, params string[] buttons)
    {
        for (long untilMs = Environment.TickCount64 + PatienceMs; !await ValueAsync<bool>($"Boolean({expression})"); await Task.Delay(100))
        {
            if (Environment.TickCount64 > untilMs)
            {
                string shown = await ValueAsync<string>("document.body.innerText");
                Assert.Fail($"Never true: {expression}\n{string.Join('\n', Errors)}\n{shown}");
            }

            foreach (string button in buttons)
            {
                if (await TryPressAsync(button))
                {
                    await Task.Delay(300);
                    break;
                }
            }
        }
    }

    /// <summary>Pictures for a person to look at, if SAFEPATH_SCREENSHOTS names a folder.</summary>
    public async Task PhotographAsync(string name)
    {
        if (ScreenshotFolder is not null)
        {
            foreach (ViewPortOptions size in new[] { Phone, Laptop })
            {
                await Page.SetViewportAsync(size);
                await Page.ScreenshotAsync(Path.Combine(ScreenshotFolder, $"{name}-{size.Width}.png"));
            }
        }
    }

    public ValueTask DisposeAsync() => _browser.DisposeAsync();

    /// <summary>With the mouse, so whatever covers the button gets the press instead.</summary>
    private async Task<bool> TryPressAsync(string button)
    {
        decimal[] at = await ValueAsync<decimal[]>($$"""
            [...document.querySelectorAll('{{button}}:enabled')].filter((each) => each.checkVisibility()).flatMap((each) => {
              each.scrollIntoView({ block: "nearest" });
              const { x, y, width, height } = each.getBoundingClientRect();
              return [x + width / 2, y + height / 2];
            })
            """);
        await (at is [var x, var y] ? Page.Mouse.ClickAsync(x, y) : Task.CompletedTask);
        return at.Length > 0;
    }

    private static string TextsOf(string selector) =>
        $"[...document.querySelectorAll({JsonSerializer.Serialize(selector)})].map((element) => element.textContent)";
}
