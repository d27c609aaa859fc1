using System.Diagnostics;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Board;
using SafePath.Onboard.Link;
using SafePath.Onboard.Logging;
using SafePath.Onboard.Storage;

namespace SafePath.Onboard.Hosting;

/// <summary>Gives the <see cref="Companion"/> a link, a disk, a clock and a thread of its own.</summary>
internal sealed partial class OnboardService(
    OnboardOptions options, Supervisor supervisor, Retirement retirement, IHostApplicationLifetime lifetime, ILogger<OnboardService> logger)
    : BackgroundService
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(20);

    public int ExitCode { get; private set; }

    /// <summary>Set before the start to have the loop measured. It then gives the figures when it ends.</summary>
    public Action<JsonObject>? Measured { get; set; }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.Factory.StartNew(() => Run(stoppingToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Run(CancellationToken stopping)
    {
        try
        {
            Thread.CurrentThread.Name = "flight loop";
            Loop(stopping);
        }
        catch (Exception error)
        {
            ExitCode = 1;
            Say(logger, LogLevel.Critical, error is IOException or UnauthorizedAccessException ? error.Message : error.ToString());
        }

        lifetime.StopApplication();
    }

    private void Loop(CancellationToken stopping)
    {
        var clock = Stopwatch.StartNew();
        ILink port = options.Link.OpenForFlight(text => Say(logger, LogLevel.Warning, text));
        LoopMeter? meter = Measured is null ? null : new LoopMeter(port);
        using var link = new PromptLink(meter ?? port, () => clock.Elapsed);
        string folder = Path.Combine(options.StateFolder, "logs");
        var log = new FlightLog(new FolderLogStore(folder), options.LogCapBytes);
        using var writer = new LogThread(log, text => Say(logger, LogLevel.Warning, text));

        // The wall clock is read once, and only to label the log. Readers take a date far from now for damage.
        long labelUnixUs = 1_000_000 * Math.Clamp(DateTimeOffset.UtcNow.ToUnixTimeSeconds(), 0, uint.MaxValue);
        var watch = new ActivityWatch(Address.Autopilot(options.SystemId));
        var endpoint = new MavlinkEndpoint(link, Address.Companion(options.SystemId)) { Tap = watch.Tap };
        endpoint.Tap += meter is null ? null : meter.Tap;
        using var reader = new FtpReadServer(endpoint, LogShelf.Of(folder));
        void Announce(bool alarm, string text)
        {
            meter?.NoteAnnouncement();
            Say(logger, alarm ? LogLevel.Warning : LogLevel.Information, text);
        }

        var companion = new RecordedCompanion(endpoint, new FolderStore(options.StateFolder), options.Settings, Announce, log, labelUnixUs)
        {
            Reader = reader,
            SendBy = link.EndStepBy,
            CoreProbe = meter is null ? null : meter.ProbeCore,
        };
        var board = new BoardMonitor(options.Board, new SystemFiles(), GpioChip.Open, text => Say(logger, LogLevel.Warning, text));
        using var poller = new BoardThread(board, () => clock.Elapsed);
        Started(logger, Program.Version, options.SystemId, options.Link, folder);
        if (RealTime.Enter(options.RealTimePriority) is { } refusal)
        {
            Say(logger, LogLevel.Warning, $"The loop runs without real-time priority: {refusal}.");
        }

        Fly(companion, link, board, watch, meter, stopping);
        supervisor.TellStopping();
        companion.Close();
        if (meter is not null)
        {
            Measured?.Invoke(meter.ToJson());
        }
    }

    private void Fly(
        RecordedCompanion companion, PromptLink link, BoardMonitor board, ActivityWatch watch, LoopMeter? meter, CancellationToken stopping)
    {
        var activity = VehicleActivity.Unknown;
        try
        {
            while (!stopping.IsCancellationRequested)
            {
                link.WaitForData(LongestWait);
                meter?.BeginStep();
                TimeSpan now = link.BeginStep();
                companion.Board = board.Exchange(now, companion.Signal);
                companion.Poll(now);
                meter?.EndStep(now, watch.Phase == FlightPhase.Tracking);

                bool wasBusy = activity == VehicleActivity.Busy;
                activity = watch.Update(now, companion.IsIdle);
                if (wasBusy && activity == VehicleActivity.Disarmed)
                {
                    // Now a pause is harmless. Left to itself, the collector lets the buffers of dozens of uploads pile up.
                    GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                }

                supervisor.Update(now, activity, retirement.RestartWaits);
                if (retirement.Decide(activity, now - companion.BusyAt) is { } exitCode)
                {
                    // No last step, since it could accept a start.
                    Retiring(logger, exitCode == 0 ? "stops" : "restarts");
                    ExitCode = exitCode;
                    return;
                }
            }
        }
        catch (Exception error) when (error is not IOException)
        {
            // Told first, in case the last step fails too. A broken link could carry no last step.
            Say(logger, LogLevel.Critical, error.Message);
            companion.Stop(link.BeginStep());
            throw;
        }

        // PX4 would otherwise go on applying the last acceleration until its failsafe.
        companion.Stop(link.BeginStep());
    }

    [LoggerMessage(Level = LogLevel.Information, Message = "Version {Version}, vehicle {SystemId} on {Link}, logging to {Log}")]
    private static partial void Started(ILogger logger, string version, byte systemId, LinkUrl link, string log);

    [LoggerMessage(Level = LogLevel.Information, Message = "The vehicle is disarmed, so the service {Does}.")]
    private static partial void Retiring(ILogger logger, string does);

    [LoggerMessage(Message = "{Text}")]
    private static partial void Say(ILogger logger, LogLevel level, string text);
}
