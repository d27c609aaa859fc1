using System.Runtime.InteropServices;
using SafePath.Mavlink;
using SafePath.Onboard.Board;
using SafePath.Onboard.Storage;

namespace SafePath.Onboard.Logging;

/// <summary>A <see cref="Companion"/> whose every input and output goes to a log, from which it can be replayed.</summary>
internal sealed class RecordedCompanion
{
    private static readonly TimeSpan QuietBeforeRenewal = TimeSpan.FromMinutes(5);

    private static readonly FtpRefusal Busy = new(FtpError.FileProtected, "The vehicle is armed, or has a start. Land it first.");

    private readonly MavlinkEndpoint _endpoint;
    private readonly FlightLog _log;
    private readonly Recorder _recorder;
    private readonly Func<Companion> _begin;
    private Companion _companion;
    private TimeSpan _busyAt;

    /// <param name="say">Given whether it is an alarm, and the text.</param>
    /// <param name="labelUnixUs">The date that the log shows for monotonic time zero.</param>
    public RecordedCompanion(
        MavlinkEndpoint endpoint, IFileStore store, CompanionSettings settings, Action<bool, string> say, FlightLog log, long labelUnixUs)
    {
        (_endpoint, _log, _recorder) = (endpoint, log, new Recorder(endpoint, log, labelUnixUs));
        endpoint.Tap += (direction, frame) =>
        {
            _recorder.Tap(direction, frame);
            _busyAt = direction == FrameDirection.Sent && frame.MessageId == FileTransferProtocol.Info.Id ? _recorder.Now : _busyAt;
        };
        _begin = () =>
        {
            CompanionSettings run = settings with { Challenge = CompanionSettings.NewChallenge() };
            _recorder.Begin(run);
            Companion companion = run.Create(endpoint, new RecordedStore(store, _recorder), say);
            _recorder.EndStep(StepFlags.None, flying: false);
            return companion;
        };
        _companion = _begin();
    }

    /// <summary>
    /// Lets the ground read the logs. Its frames pass neither the companion nor the log, so replay needs no other file,
    /// and a download does not make the log grow.
    /// </summary>
    public FtpReadServer? Reader
    {
        get;
        init => (field, _endpoint.Divert) = (value, value is null ? null : value.Take);
    }

    /// <inheritdoc cref="Companion.Board"/>
    public BoardState Board { get; set; }

    /// <inheritdoc cref="Companion.Signal"/>
    public Signal Signal => _companion.Signal;

    /// <inheritdoc cref="Companion.Poll"/>
    public void Poll(TimeSpan now)
    {
        Step(now, stopping: false);
        FrameTap? tap = _endpoint.Tap;
        _endpoint.Tap = null;
        _busyAt = Reader?.Update(now, _companion.IsIdle ? null : Busy) == true ? now : _busyAt;
        _endpoint.Tap = tap;
        _recorder.ForgetRefusals();
    }

    /// <summary>The last poll.</summary>
    public void Stop(TimeSpan now) => Step(now, stopping: true);

    /// <inheritdoc cref="Companion.CoreProbe"/>
    public Action<bool>? CoreProbe { get; init; }

    /// <inheritdoc cref="Companion.SendBy"/>
    public Action<TimeSpan>? SendBy { get; init; }

    /// <inheritdoc cref="Companion.IsIdle"/>
    public bool IsIdle => _companion.IsIdle;

    /// <summary>When it last was not idle, or passed a file.</summary>
    public TimeSpan BusyAt => _busyAt;

    /// <summary>Marks the log as complete. It still has to be flushed.</summary>
    public void Close() => _recorder.EndStep(StepFlags.End, flying: false);

    private void Step(TimeSpan now, bool stopping)
    {
        // Replay must start from a known state, so a new file needs a new companion, as after a restart.
        if (now - _busyAt > QuietBeforeRenewal && _companion.IsIdle && _log.WantsNewFile)
        {
            Close();
            _log.BeginFile();
            (_companion, _busyAt) = (_begin(), now);
        }

        _recorder.Now = now;
        if (Board != _companion.Board)
        {
            _recorder.Note(NoteKind.Board, MemoryMarshal.AsBytes<long>([Board.Pack()]));
            _companion.Board = Board;
        }

        _companion.LogFailing = _log.IsFailing(now);
        (_companion.IsStopping, _companion.CoreProbe, _companion.SendBy) = (stopping, CoreProbe, SendBy);
        StepFlags flags = StepFlags.Broken | (_companion.LogFailing ? StepFlags.LogFailing : StepFlags.None)
            | (stopping ? StepFlags.Stopping : StepFlags.None);
        try
        {
            _companion.Poll(now);
            flags &= ~StepFlags.Broken;
        }
        finally
        {
            _busyAt = _companion.IsIdle ? _busyAt : now;
            _recorder.EndStep(flags, flying: !_companion.IsIdle);
        }
    }
}
