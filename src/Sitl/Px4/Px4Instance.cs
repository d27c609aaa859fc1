using System.Diagnostics;
using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Sitl.Px4;

/// <summary>
/// One real, headless PX4 flying its SIH quadrotor in real time, reachable on loopback only. It stops on disposal or when this
/// process ends. A thread of its own follows the truth link, so the members may be used from any thread.
/// </summary>
internal sealed class Px4Instance : IDisposable
{
    // Neither a ground station nor a companion, so that PX4 takes it for neither.
    private static readonly Address Simulator = new(254, 25);

    private readonly Px4Settings _settings;
    private readonly Px4Ports _ports;
    private readonly MavlinkEndpoint _truthLink;
    private readonly Px4Monitor _monitor;
    private readonly ChildProcess _process;
    private readonly Thread _thread;
    private readonly Lock _lock = new();
    private volatile bool _disposed;
    private volatile string? _failure;

    /// <summary>Starts PX4 and returns while it boots, so that a fleet can boot together. Call <see cref="WaitUntilReady"/> next.</summary>
    /// <exception cref="Px4Exception">The build folder is not one, or there is no C compiler.</exception>
    public Px4Instance(Px4Settings settings)
    {
        Px4Launcher.CheckBuild(settings.BuildDir);
        var scenario = new ScenarioFrame(settings.Origin);
        (_settings, _ports, PadM) = (settings, Px4Ports.FindFree(), scenario.ToEnu(Px4Launcher.Home(settings)));
        ILink? truth = null;
        try
        {
            truth = _ports.Truth.Url.Open();
            GroundLink = _ports.Ground.Url.Open();
            _process = Px4Launcher.Start(settings, _ports);
        }
        catch
        {
            truth?.Dispose();
            GroundLink?.Dispose();
            throw;
        }

        _truthLink = new MavlinkEndpoint(truth, Simulator);
        _monitor = new Px4Monitor(_truthLink, Address.Autopilot(settings.SystemId), scenario);
        _thread = new Thread(Follow) { IsBackground = true, Name = $"PX4 {settings.SystemId}" };
        _thread.Start();
    }

    /// <summary>Where the vehicle really stands. SIH rounds its home to 32-bit floats, which can move it by most of a metre.</summary>
    public Enu PadM { get; }

    /// <summary>For the companion to open. Its local port is fixed, so a restarted companion is heard again.</summary>
    public LinkUrl CompanionUrl => _ports.Companion.Url;

    /// <summary>Already open, for one thread. PX4 forwards between it and the companion's link.</summary>
    public ILink GroundLink { get; }

    public int ProcessId => _process.Id;

    public Px4Status Status
    {
        get
        {
            lock (_lock)
            {
                return _monitor.Status;
            }
        }
    }

    /// <summary>Blocks until PX4 could arm and has given its version and a true position.</summary>
    /// <exception cref="Px4Exception">It failed, or the time ran out.</exception>
    public void WaitUntilReady(TimeSpan timeout, CancellationToken cancellation = default)
    {
        var waited = Stopwatch.StartNew();
        for (var ready = false; !ready; Thread.Sleep(50))
        {
            cancellation.ThrowIfCancellationRequested();
            ready = Status is { CanArm: true, Version: not null, Truth: not null };
            if (_ports.IsExposed())
            {
                Dispose();
                throw Failure("listened beyond loopback and was stopped. Its folder must allow programs to be loaded (no noexec mount)");
            }

            ThrowIfFailed();
            if (!ready && waited.Elapsed > timeout)
            {
                throw Failure($"was not ready to arm after {timeout.TotalSeconds:0} s");
            }
        }
    }

    /// <summary>Call this throughout a flight: after a failure the truth stops, or the wind is not the one asked for.</summary>
    /// <exception cref="Px4Exception">PX4 has ended, or did not take a wind.</exception>
    public void ThrowIfFailed()
    {
        if ((_process.ExitCode is { } code ? $"ended with exit code {code}" : _failure) is { } failure)
        {
            throw Failure(failure);
        }
    }

    /// <summary>
    /// Does not block. SIH reads its parameters at most once a second on average, so of faster changes
    /// some come up to a second late and some are skipped.
    /// </summary>
    /// <param name="airMps">The velocity of the air: a wind from the west has a positive east. SIH has no vertical wind.</param>
    public void SetWind(Enu airMps)
    {
        if (!airMps.IsFinite || airMps.Up != 0)
        {
            throw new ArgumentException($"SIH needs a finite, horizontal wind, not {airMps}.", nameof(airMps));
        }

        lock (_lock)
        {
            _monitor.WindMps = airMps;
        }
    }

    /// <summary>The samples since the last call, 50 to a second of PX4's time.</summary>
    public IReadOnlyList<TruthSample> TakeTruth()
    {
        lock (_lock)
        {
            TruthSample[] samples = [.. _monitor.Truth];
            _monitor.Truth.Clear();
            return samples;
        }
    }

    public void Dispose()
    {
        if (_disposed)
        {
            return;
        }

        _disposed = true;
        _process.Dispose();
        _thread.Join();
        Px4Launcher.CleanUp(_settings, _ports);
        _truthLink.Link.Dispose();
        GroundLink.Dispose();
    }

    private Px4Exception Failure(string what) =>
        new($"The PX4 of vehicle {_settings.SystemId} {what}. {_process.LogPath} ends:\n{_process.LogTail()}");

    // The stamps are PX4's own, so reading in batches costs no accuracy and saves 250 wake-ups a second.
    private void Follow()
    {
        var clock = Stopwatch.StartNew();
        try
        {
            for (; !_disposed; Thread.Sleep(10))
            {
                lock (_lock)
                {
                    while (_truthLink.TryReceive(out var frame))
                    {
                        _monitor.Handle(frame, clock.Elapsed);
                    }

                    _monitor.Update(clock.Elapsed);
                    _failure ??= _monitor.WindFailed ? "did not take the wind. SIH_WIND_N and SIH_WIND_E came after PX4 1.17" : null;
                }
            }
        }
        catch (IOException error)
        {
            _failure = $"lost its truth link ({error.Message})";
        }
    }
}
