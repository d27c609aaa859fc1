using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Signing;
using SafePath.Mavlink;

namespace SafePath.Ground.Fleet;

/// <summary>Sends one vehicle what it lacks. Only its own status, naming the plan, counts as success.</summary>
internal sealed class VehicleUpload(VehicleClient vehicle, PlannedVehicle planned, SigningKey key, long leastSerial, TimeSpan from)
{
    private const int MostTries = 3;
    private const string Stopped = "stopped answering during the upload";

    /// <summary>No clock gives a serial this far ahead. A forged report of the very last one must not use the serials up.</summary>
    private const long FarAhead = 1L << 50;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly Queue<(string Name, byte[] Content)> _files = new();
    private readonly TimeSpan _from = from;
    private TimeSpan _waitingFrom = from;
    private TimeSpan _reachedAt = from;
    private int _tries;
    private int _doneBytes;
    private int _totalBytes;
    private bool _sendsTable;
    private string? _failure;

    public VehicleClient Vehicle => vehicle;

    public UploadState State { get; private set; }

    public UploadProgress Progress => new(State, SentBytes, _totalBytes, _sendsTable, _failure);

    private int SentBytes => State == UploadState.Stored ? _totalBytes : _doneBytes + (_files.Count > 0 ? Ftp.SentBytes : 0);

    private FtpUpload Ftp => vehicle.Ftp;

    /// <summary>Statuses are broadcast and an upload's answers are addressed, so PX4 can pass the first and drop the second.</summary>
    private string Unanswered => vehicle is { IsHeard: true, IsAnswering: true, Link.Load.Vehicles: > 1 } && SentBytes == 0
        ? "answers the ground, but not the upload. PX4 passes an upload's answers only to the first 16 components that it heard on a "
            + "link. If the vehicles hear each other, restart this one with at most six others switched on, and upload again"
        : Stopped;

    /// <param name="linkIsFree">No other vehicle's upload is on its link.</param>
    public void Update(TimeSpan now, bool linkIsFree)
    {
        if (State is UploadState.Stored or UploadState.Failed)
        {
            return;
        }

        if (vehicle is { IsHeard: true, HoldsPlan: true } && vehicle.StatusAt >= _from)
        {
            State = UploadState.Stored;
        }
        else if (State == UploadState.Sending)
        {
            Send(now);
        }
        else if (vehicle is { IsHeard: true, HoldsPlan: false, Reply: { } reply } && vehicle.ReplyAt >= _waitingFrom)
        {
            _reachedAt = now;
            if (linkIsFree)
            {
                Begin(reply, now);
            }
        }
        else if (now - _reachedAt > Patience)
        {
            Fail(_tries > 0 ? Stopped : $"is not reached: {string.Join(". ", Readiness.Reasons(vehicle, key).Take(1))}");
        }
    }

    public void Fail(string why)
    {
        if (State is not (UploadState.Stored or UploadState.Failed))
        {
            (State, _failure) = (UploadState.Failed, why.TrimEnd('.'));
        }
    }

    /// <summary>The ground has read these files whole, so a service that does not know their format or a key is older.</summary>
    private static string Explain(string refusal)
    {
        // A released service gives its reason only in words.
        string[] cause = refusal.Split([" Upgrade SafePath.", " Upgrade it.", " Did you mean "], 2, StringSplitOptions.None);
        return cause.Length == 1
            ? $"refused the upload: {refusal}"
            : $"has a service that is too old for this plan. Update safepath-onboard on it. The service said: {cause[0]}";
    }

    private void Begin(HelloReply reply, TimeSpan now)
    {
        if (!reply.TrustsKey || reply.PlanSerial > leastSerial + FarAhead)
        {
            Fail(reply.TrustsKey ? "reports a plan serial that no clock can have given" : $"takes no upload: {Readiness.Distrust(key)}");
            return;
        }

        _files.Clear();
        try
        {
            if (planned.Table is { } table && HelloReply.IdOf(table) is var id && id != reply.TableId && id != reply.SpareTableId)
            {
                _files.Enqueue(SignedFiles.Table(table, key));
            }

            _sendsTable |= _files.Count > 0;
            _files.Enqueue(SignedFiles.Plan(planned, Math.Max(leastSerial, reply.PlanSerial + 1), key));
        }
        catch (RefusalException error)
        {
            Fail($"was sent nothing: {error.Message}");
            return;
        }

        (State, _doneBytes, _totalBytes) = (UploadState.Sending, 0, _files.Sum(file => file.Content.Length));
        _tries++;
        Ftp.Start(_files.Peek().Name, _files.Peek().Content, now);
    }

    private void Send(TimeSpan now)
    {
        _reachedAt = now;
        Ftp.Update(now);
        if (_files.Count == 0)
        {
            if (now - _waitingFrom > Patience)
            {
                Fail("took the plan, and its status does not name it");
            }
        }
        else if (Ftp.State == RequestState.Succeeded)
        {
            (_doneBytes, _waitingFrom) = (_doneBytes + _files.Dequeue().Content.Length, now);
            if (_files.TryPeek(out var next))
            {
                Ftp.Start(next.Name, next.Content, now);
            }
        }
        else if (Ftp.State != RequestState.Pending)
        {
            // A new try begins from what the vehicle then says that it holds.
            (State, _waitingFrom) = (UploadState.Waiting, now);
            if (_tries == MostTries || Ftp is { State: RequestState.Refused, MayRetry: false })
            {
                Fail(Ftp.Refusal is { } refusal ? Explain(refusal.Reason) : Unanswered);
            }
        }
    }
}
