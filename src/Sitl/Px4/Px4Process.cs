using SafePath.Mavlink;

namespace SafePath.Sitl.Px4;

/// <summary>One real, headless PX4 and its links, reachable on loopback only. It stops on disposal or when this process ends.</summary>
internal sealed class Px4Process : IDisposable
{
    // Neither a ground station nor a companion, so that PX4 takes it for neither.
    private static readonly Address Simulator = new(254, 25);

    private readonly Px4Settings _settings;
    private readonly Px4Ports _ports = Px4Ports.FindFree();
    private readonly ChildProcess _child;

    /// <param name="simulatorPort">Where on loopback our physics awaits PX4 by TCP. With null it runs SIH.</param>
    /// <exception cref="Px4Exception">The build folder is not one, or there is no C compiler.</exception>
    public Px4Process(Px4Settings settings, int? simulatorPort = null)
    {
        Px4Launcher.CheckBuild(settings.BuildDir, simulatorPort is null ? PhysicsKind.Sih : PhysicsKind.BuiltIn);
        _settings = settings;
        try
        {
            TruthLink = new MavlinkEndpoint(_ports.Truth.Url.Open(), Simulator);
            GroundLink = _ports.Ground.Url.Open();
            _child = Px4Launcher.Start(settings, _ports, simulatorPort);
        }
        catch
        {
            TruthLink?.Link.Dispose();
            GroundLink?.Dispose();
            throw;
        }
    }

    /// <summary>For the companion to open. Its local port is fixed, so a restarted companion is heard again.</summary>
    public LinkUrl CompanionUrl => _ports.Companion.Url;

    /// <summary>Already open, for one thread. PX4 forwards between it and the companion's link.</summary>
    public ILink GroundLink { get; }

    /// <summary>The simulator's own, which no fault touches.</summary>
    public MavlinkEndpoint TruthLink { get; }

    public int Id => _child.Id;

    /// <summary>Its start-up script has run to the end.</summary>
    public bool HasBooted => File.Exists(Path.Combine(_settings.WorkDir, Px4Scripts.BootedFile));

    /// <exception cref="Px4Exception">It has ended.</exception>
    public void ThrowIfEnded()
    {
        if (_child.ExitCode is { } code)
        {
            throw Failure($"ended with exit code {code}");
        }
    }

    /// <exception cref="Px4Exception">A port is open to the network, and PX4 has been stopped.</exception>
    public void RequireLoopback()
    {
        if (_ports.IsExposed())
        {
            _child.Dispose();
            throw Failure("listened beyond loopback and was stopped. Its folder must allow programs to be loaded (no noexec mount)");
        }
    }

    /// <summary>Runs a command of PX4's shell, and waits for it. In lockstep it must be one that needs no time to pass.</summary>
    /// <exception cref="Px4Exception">It failed.</exception>
    public void Run(string module, params string[] arguments)
    {
        string program = Path.GetFullPath(Path.Combine(_settings.BuildDir, "bin", $"px4-{module}"));
        using var client = new ChildProcess(
            program, ["--instance", $"{_ports.Instance}", .. arguments], _settings.WorkDir, Path.Combine(_settings.WorkDir, "shell.log"));
        if (!client.WaitForExit(TimeSpan.FromMinutes(1)) || client.ExitCode != 0)
        {
            throw Failure($"did not carry out \"{module} {string.Join(' ', arguments)}\": {client.LogTail()}");
        }
    }

    public Px4Exception Failure(string what) =>
        new($"The PX4 of vehicle {_settings.SystemId} {what}. Its px4.log ends:\n{_child.LogTail()}");

    /// <summary>Ends it at once. An orderly end would wait for simulated time that no longer passes.</summary>
    public void Kill() => _child.Kill();

    public void Dispose()
    {
        _child.Dispose();
        Px4Launcher.CleanUp(_settings, _ports);
        TruthLink.Link.Dispose();
        GroundLink.Dispose();
    }
}
