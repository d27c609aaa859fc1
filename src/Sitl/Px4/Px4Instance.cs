using System.Diagnostics;
using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Sitl.Px4;

/// <summary>
/// One real PX4 flying its SIH quadrotor in real time. A thread of its own follows the truth link, so the members may be used from
/// any thread.
/// </summary>
internal sealed class Px4Instance : IDisposable
{
    private readonly Px4Process _process;
    private readonly string _windPath;
    private readonly Px4Monitor _monitor;
    private readonly Thread _thread;
    private readonly Lock _lock = new();
    private volatile bool _disposed;
    private volatile string? _failure;

    /// <summary>Starts PX4 and returns while it boots, so that a fleet can boot together. Call <see cref="WaitUntilReady"/> next.</summary>
    /// <exception cref="Px4Exception">The build folder is not one, or there is no C compiler.</exception>
    public Px4Instance(Px4Settings settings)
    {
        _process = new Px4Process(settings);
        var scenario = new ScenarioFrame(settings.Origin);
        (PadM, _windPath) = (scenario.ToEnu(Px4Launcher.Home(settings)), Path.Combine(settings.WorkDir, Px4Scripts.WindFile));
        _monitor = new Px4Monitor(_process.TruthLink, Address.Autopilot(settings.SystemId), scenario);
        _thread = new Thread(Follow) { IsBackground = true, Name = $"PX4 {settings.SystemId}" };
        _thread.Start();
    }

    /// <summary>Where the vehicle really stands. SIH rounds its home to 32-bit floats, which can move it by most of a metre.</summary>
    public Enu PadM { get; }

    public LinkUrl CompanionUrl => _process.CompanionUrl;

    public ILink GroundLink => _process.GroundLink;

    /// <summary>Whether this firmware's SIH has wind. Null until it has booted.</summary>
    public bool? HasWind => _process.HasBooted ? new FileInfo(_windPath).Length > 0 : null;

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
    /// <exception cref="Px4Exception">It failed or lacks a wind that is needed, or the time ran out.</exception>
    public void WaitUntilReady(TimeSpan timeout, bool needsWind = false, CancellationToken cancellation = default)
    {
        var waited = Stopwatch.StartNew();
        for (var ready = false; !ready; Thread.Sleep(50))
        {
            cancellation.ThrowIfCancellationRequested();
            ready = Status is { CanArm: true, Version: not null, Truth: not null } && _process.HasBooted;
            _process.RequireLoopback();
            ThrowIfFailed();
            if (needsWind && HasWind == false)
            {
                throw new Px4Exception(
                    "The SIH of this PX4 has no wind: it lacks the parameter SIH_WIND_N. "
                    + "Fly it with --wind calm, or with --physics built-in.");
            }

            if (!ready && waited.Elapsed > timeout)
            {
                throw _process.Failure($"was not ready to arm after {timeout.TotalSeconds:0} s");
            }
        }
    }

    /// <summary>Call this throughout a flight: after a failure the truth stops, or the wind is not the one asked for.</summary>
    /// <exception cref="Px4Exception">PX4 has ended, or did not take a wind.</exception>
    public void ThrowIfFailed()
    {
        _process.ThrowIfEnded();
        if (_failure is { } failure)
        {
            throw _process.Failure(failure);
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
        _thread.Join();
        _process.Dispose();
    }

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
                    while (_process.TruthLink.TryReceive(out var frame))
                    {
                        _monitor.Handle(frame, clock.Elapsed);
                    }

                    _monitor.Update(clock.Elapsed);
                    _failure ??= _monitor.WindFailed ? "did not take the wind in SIH_WIND_N and SIH_WIND_E" : null;
                }
            }
        }
        catch (IOException error)
        {
            _failure = $"lost its truth link ({error.Message})";
        }
    }
}
