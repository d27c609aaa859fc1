using System.IO.MemoryMappedFiles;
using System.Net;
using System.Net.Sockets;
using System.Numerics;
using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Physics;

namespace SafePath.Sitl.Px4;

/// <summary>
/// One real PX4 flying our quadrotor through its MAVLink simulator interface. Its time passes only with <see cref="BeginStep"/>,
/// and after <see cref="EndStep"/> it has done and sent all that this time and its links gave it to do. For one thread.
/// </summary>
internal sealed class LockstepPx4 : IDisposable
{
    /// <summary>A board sets its clock from GPS only when that is 5 s out.</summary>
    private const double WallClockErrorS = 4;

    /// <summary>Real time. However busy the machine is, a step that takes longer has hung.</summary>
    private static readonly TimeSpan StepTimeout = TimeSpan.FromSeconds(60);

    private readonly Socket _listener = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly FrameParser _parser = new();
    private readonly byte[] _bytes = new byte[2048];
    private readonly MemoryMappedViewAccessor _wallClock;
    private readonly long _wallClockErrorUs;
    private readonly Px4Monitor _monitor;
    private readonly IdleWatch _idle;
    private readonly SensorBoard _board;
    private Socket? _socket;
    private Vector4 _motors;
    private int _length;

    /// <summary>Starts PX4 and returns while it boots. Call <see cref="Boot"/> next.</summary>
    /// <param name="seed">A fleet may share one, since the system id is mixed in.</param>
    /// <exception cref="Px4Exception">The build folder is not one, or there is no C compiler.</exception>
    public LockstepPx4(Px4Settings settings, GpsKind gps, int seed)
    {
        var noise = new Noise(((ulong)(uint)seed << 8) | settings.SystemId).Split();
        Body = new Quadrotor(settings.PadM, settings.DragPerS, noise.Between(-Math.PI, Math.PI));
        _board = new SensorBoard(Body, settings.Origin, settings.Imus, noise.Split());
        Gps = new GpsFeed(Body, settings.Origin, new GpsReceiver(gps, noise.Split()));
        BootUs = (long)noise.Between(250, 10_000) * SimulatedClock.StepUs;
        _wallClockErrorUs = (long)(1e6 * noise.Between(-WallClockErrorS, WallClockErrorS));
        try
        {
            _listener.Bind(new IPEndPoint(IPAddress.Loopback, 0));
            _listener.Listen(1);
            _wallClock = Preload.ShareWallClock(settings.WorkDir);
            Process = new Px4Process(settings, ((IPEndPoint)_listener.LocalEndPoint!).Port);
        }
        catch
        {
            _listener.Dispose();
            _wallClock?.Dispose();
            throw;
        }

        _idle = new IdleWatch(Process.Id);
        _monitor = new Px4Monitor(Process.TruthLink, Address.Autopilot(settings.SystemId), new ScenarioFrame(settings.Origin));
    }

    public Px4Process Process { get; }

    public Quadrotor Body { get; }

    public GpsFeed Gps { get; }

    /// <summary>PX4's time since boot.</summary>
    public long BootUs { get; private set; }

    /// <summary>Its truth and its clock are not known from here.</summary>
    public Px4Status Status => _monitor.Status;

    /// <inheritdoc cref="Px4Monitor.Refusal"/>
    public string? Refusal => _monitor.Refusal;

    /// <summary>As its motors are told.</summary>
    public bool Armed { get; private set; }

    /// <summary>The velocity of the air.</summary>
    public Enu WindMps { get; set; }

    /// <summary>
    /// Lets a step pass for the start-up script, which runs in real time and outside the lockstep. The receiver has no fix yet, so
    /// these steps are the vehicle's own and not the fleet's.
    /// </summary>
    /// <returns>Whether the script has ended.</returns>
    /// <exception cref="Px4Exception">PX4 has failed.</exception>
    public bool Boot()
    {
        Process.ThrowIfEnded();
        if (Process.HasBooted)
        {
            Process.RequireLoopback();
            _idle.Relist();
            return true;
        }

        if (_socket is null && _listener.Poll(0, SelectMode.SelectRead))
        {
            _socket = _listener.Accept();
            _socket.NoDelay = true;
            _listener.Dispose();
        }

        if (_socket is not null)
        {
            BeginStep(null);
            EndStep();
        }

        return false;
    }

    /// <summary>Moves the vehicle, and hands PX4 the new time and readings. PX4 then works while the caller sees to the others.</summary>
    /// <param name="unixUs">The true UTC after the step; null while booting.</param>
    /// <exception cref="Px4Exception">PX4 has failed.</exception>
    public void BeginStep(long? unixUs)
    {
        Body.Step(_motors, WindMps);
        BootUs += SimulatedClock.StepUs;
        _length = 0;
        for (int imu = 0; imu < _board.Imus; imu++)
        {
            Append(_board.Read(imu, BootUs));
        }

        if (unixUs is { } nowUs)
        {
            _wallClock.Write(0, nowUs + _wallClockErrorUs);
            if (Gps.Step(nowUs) is { } fix)
            {
                Append(fix);
            }
        }

        _socket!.Send(_bytes.AsSpan(0, _length), SocketFlags.None, out SocketError error);
        RequireConnected(error == SocketError.Success);
    }

    /// <exception cref="Px4Exception">PX4 has failed.</exception>
    public void EndStep()
    {
        if (!_idle.Wait(StepTimeout))
        {
            throw Process.Failure($"did not finish a step within {StepTimeout.TotalSeconds:0} s");
        }

        if (_socket!.Poll(0, SelectMode.SelectRead))
        {
            int count = _socket.Receive(_bytes, SocketFlags.None, out _);
            RequireConnected(count > 0);
            ReadMotors(_bytes.AsSpan(0, count));
        }

        var now = TimeSpan.FromMicroseconds(BootUs);
        while (Process.TruthLink.TryReceive(out Frame frame))
        {
            _monitor.Handle(frame, now);
        }

        _monitor.Update(now);
    }

    public void Dispose()
    {
        Process.Kill();
        Process.Dispose();
        _idle.Dispose();
        _socket?.Dispose();
        _listener.Dispose();
        _wallClock.Dispose();
    }

    private void Append<T>(in T message)
        where T : struct, IMessage<T> => _length += Frame.Pack(_bytes.AsSpan(_length), message, Process.TruthLink.Self, 0).Bytes.Length;

    private void ReadMotors(ReadOnlySpan<byte> bytes)
    {
        for (_parser.Append(bytes); _parser.TryRead(out Frame frame);)
        {
            if (frame.TryRead(out HilActuatorControls controls))
            {
                (_motors, Armed) = (controls.Motors, (controls.Mode & BaseMode.Armed) != 0);
            }
        }
    }

    private void RequireConnected(bool connected)
    {
        if (!connected)
        {
            throw Process.Failure("closed its link to the simulator");
        }
    }
}
