using System.Security.Cryptography;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Signing;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Storage;

namespace SafePath.Onboard.Tests.Fleet;

/// <summary>Uploads between a ground station and a service of different releases.</summary>
public sealed class ReleasedUploadTests : IDisposable
{
    private static readonly string Released = Path.Combine(Repository.Root, "tests", "released");

    private readonly TempFolder _state = new();

    public static TheoryData<string> Releases => [.. Directory.GetDirectories(Released).Select(Path.GetFileName)];

    public void Dispose() => _state.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_releases_signed_files_are_taken(string release)
    {
        var (table, plan) = SignedBy(release);
        var (inbox, core) = Boot(release);

        Assert.Null(inbox.Store(Path.GetFileName(table), File.ReadAllBytes(table)));
        Assert.Null(inbox.Store(Path.GetFileName(plan), File.ReadAllBytes(plan)));

        Assert.Equal(StartOrder.IdOf(SignedFile.ContentOf(File.ReadAllBytes(plan))), core.Mission.PlanId);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void The_plan_in_a_releases_state_folder_is_found_after_an_upgrade_under_the_id_that_the_ground_gives_it(string release)
    {
        var (table, plan) = SignedBy(release);
        File.Copy(table, _state[Path.GetFileName(table)]);
        File.Copy(plan, _state["plan.spplan.signed"]);

        // The ground takes the id from the plan as it would write it today.
        FlightPlan read = FlightPlanFile.Decode(SignedFile.ContentOf(File.ReadAllBytes(plan)), plan);
        Assert.Equal(StartOrder.IdOf(FlightPlanFile.Encode(read)), Boot(release).Core.Mission.PlanId);
    }

    /// <summary>The last two cases are worded as the release cdf274c words them, which cannot be changed any more.</summary>
    [Theory]
    [InlineData("plan", "the flight plan has format version 99")]
    [InlineData("signature", "is signed in format 99")]
    [InlineData("p: the flight plan has format version 2, and this SafePath reads up to 1. Upgrade SafePath.", "format version 2")]
    [InlineData("t: profile: unknown key \"later\". Did you mean \"lagS\"?", "unknown key \"later\"")]
    public void A_service_that_is_too_old_for_a_plan_keeps_its_own_and_the_operator_is_told_to_update_it(string later, string words)
    {
        var field = new Airfield(1);
        UInt128 held = field.Run(2).Seen(1).Status.Value.PlanId;
        PlannedVehicle replanned = Crossing.First with { Plan = Crossing.First.Plan with { FleetStartS = -1000 } };
        string refusal = later is "plan" or "signature" ? RefusalOfALater(later, replanned) : later;

        // Today's ground cannot write a later format, so the service's answer to one is played back to it.
        var (near, far) = MemoryLink.CreatePair();
        var voice = new MavlinkEndpoint(near, Address.Companion(1));
        var server = new FtpServer(voice, new Refusing(refusal), SignedFile.MostBytes);
        field.Up.Drops = frame =>
        {
            server.Handle(frame, TimeSpan.FromSeconds(field.NowS));
            return frame.MessageId == FileTransferProtocol.Info.Id;
        };
        var answers = new MavlinkEndpoint(far, default);
        field.NewGround([replanned]).Fleet.Upload(DateTimeOffset.UnixEpoch);
        field.RunUntil(() =>
        {
            while (answers.TryReceive(out Frame frame))
            {
                field.Down.Take(frame, field.NowS);
            }

            return !field.Fleet.IsBusy;
        });

        string problem = field.Operation.Problems.Single();
        Assert.StartsWith("Vehicle 1 has a service that is too old for this plan. Update safepath-onboard on it.", problem);
        Assert.Contains(words, problem);
        Assert.Equal(held, field.Seen(1).Status.Value.PlanId);
        Assert.Contains("it holds another plan", field.Do(fleet => fleet.Start()).Problems[0]);
    }

    private static string RefusalOfALater(string part, PlannedVehicle planned)
    {
        var core = new FlightCore(Controller.Table, _ => { });
        var inbox = new MissionInbox(new MemoryStore(), core, 1, Signed.Keys, _ => { });
        Assert.Null(inbox.Store("a.sptable", Signed.Table(planned.Table)) ?? inbox.Store("a.spplan", Signed.Plan(Crossing.First.Plan)));
        Mission before = core.Mission;
        byte[] plan = FlightPlanFile.Encode(planned.Plan);
        if (part == "plan")
        {
            plan[8] = 99;
            SHA256.HashData(plan.AsSpan(..^32), plan.AsSpan(^32..));
        }

        byte[] signed = Signed.Plan(plan);
        signed[8] = part == "signature" ? (byte)99 : signed[8];
        string refusal = inbox.Store("b.spplan", signed).Reason;
        Assert.Same(before, core.Mission);
        return refusal;
    }

    private static (string Table, string Plan) SignedBy(string release)
    {
        string folder = Path.Combine(Released, release, "signed");
        return (Directory.GetFiles(folder, "*.sptable.signed").Single(), Path.Combine(folder, "vehicle-1.spplan.signed"));
    }

    private (MissionInbox Inbox, FlightCore Core) Boot(string release)
    {
        var core = new FlightCore(Controller.Table, _ => { });
        var keys = TrustedKeys.Load(Path.Combine(Released, release, "signed", "operator.pub"));
        var inbox = new MissionInbox(new FolderStore(_state.Root), core, 1, keys, Assert.Fail);
        inbox.Restore();
        return (inbox, core);
    }

    private sealed class Refusing(string reason) : IFileSink
    {
        public FtpRefusal CanCreate(string path) => null;

        public FtpRefusal Store(string path, byte[] content) => new(FtpError.Fail, reason);

        public FtpRefusal Remove(string path) => null;

        public uint? Crc32(string path) => null;
    }
}
