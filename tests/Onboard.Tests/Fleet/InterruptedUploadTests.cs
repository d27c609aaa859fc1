using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Unicycles;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Storage;
using SafePath.Sitl.Unicycles.Service;

namespace SafePath.Onboard.Tests.Fleet;

/// <summary>The new mission has another table than the old, so a switch by halves would show.</summary>
public class InterruptedUploadTests
{
    private static readonly PlannedVehicle Old = Pair.Fleet(UnicycleTable.Unproven(Pair.Profile, 0.075)).Vehicles[0];

    private static PlannedVehicle New => Crossing.First;

    [Fact]
    public void Cut_after_any_frame_the_old_plan_or_the_new_is_whole_and_the_upload_can_be_done_again()
    {
        int frames = Upload(OldStore(), int.MaxValue);
        List<PlannedVehicle> held = [];
        for (int cut = 0; cut <= frames; cut++)
        {
            MemoryStore store = OldStore();
            Upload(store, cut);
            held.Add(HeldAfterRestart(store));
            if (cut % 25 == 0 || frames - cut < 20)
            {
                Upload(store, int.MaxValue);
                Assert.Same(New, HeldAfterRestart(store));
            }
        }

        Assert.InRange(frames, New.Table.Bytes.Length / 239, 1000);
        Assert.Equal([.. Enumerable.Repeat(Old, frames), New], held);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Killed_or_failing_at_any_use_of_the_disk_the_old_plan_or_the_new_is_whole(bool killed)
    {
        HashSet<PlannedVehicle> held = [];
        for (int point = 0, points = 1; point < points; point++)
        {
            // A stray table gives the upload something to delete.
            MemoryStore store = OldStore();
            var stray = UnicycleTable.Unproven(Pair.Profile, 0.07);
            store.Write(MissionInbox.TableName(stray.Id), Signed.Table(stray));
            var failing = new FailingStore(store, point, killed);

            Exception thrown = Record.Exception(() => Upload(failing, int.MaxValue));

            Assert.True(thrown is null || (killed && thrown is OperationCanceledException), thrown?.ToString());
            held.Add(HeldAfterRestart(store));
            points = failing.HasStruck ? points + 1 : points;
        }

        Assert.Equal([Old, New], held);
    }

    private static MemoryStore OldStore()
    {
        var store = new MemoryStore();
        store.Write(MissionInbox.TableName(Old.Table.Id), Signed.Table(Old.Table));
        store.Write(MissionInbox.PlanName, Signed.Plan(Old.Plan));
        return store;
    }

    private static PlannedVehicle HeldAfterRestart(MemoryStore store)
    {
        var core = new FlightCore(Controller.Table, _ => { }) { OtherModel = UnicycleModel.Instance };
        new MissionInbox(store, core, 1, Signed.Keys, Assert.Fail).Restore();
        return Assert.Single([Old, New], each =>
            (StartOrder.IdOf(FlightPlanFile.Encode(each.Plan)), each.Table.Id) == (core.Mission.PlanId, core.Mission.Table.Id));
    }

    /// <summary>Gives the number of FTP requests that arrived.</summary>
    private static int Upload(IFileStore store, int mostFrames)
    {
        var (ground, onboard) = MemoryLink.CreatePair();
        int frames = 0;
        var endpoint = new MavlinkEndpoint(onboard, Address.Companion(1))
        {
            Tap = (way, frame) => frames += way == FrameDirection.Received && frame.MessageId == FileTransferProtocol.Info.Id ? 1 : 0,
        };
        Companion service = new CompanionSettings(Controller.Table) { Keys = Signed.Keys, SimulatedModel = UnicycleModel.Instance }
            .Create(endpoint, store, (_, _) => { });
        var fleet = new FleetClient([ground], [New], Signed.Key);
        fleet.Upload(DateTimeOffset.UnixEpoch);
        for (TimeSpan now = default; fleet.IsBusy && frames < mostFrames; now += TimeSpan.FromMilliseconds(10))
        {
            fleet.Update(now);
            service.Poll(now);
        }

        return frames;
    }

    /// <summary>Strikes once, just before or just after one call.</summary>
    private sealed class FailingStore(IFileStore inner, int point, bool kills) : IFileStore
    {
        private int _points;

        public bool HasStruck => _points > point;

        public IReadOnlyList<string> Names => Around(() => inner.Names);

        public byte[] Read(string name) => Around(() => inner.Read(name));

        public void Write(string name, byte[] content) => Around(() => Record.Exception(() => inner.Write(name, content)));

        public void Delete(string name) => Around(() => Record.Exception(() => inner.Delete(name)));

        private T Around<T>(Func<T> call)
        {
            Strike();
            T result = call();
            Strike();
            return result;
        }

        private void Strike()
        {
            if (_points++ == point)
            {
                throw kills ? new OperationCanceledException() : new IOException("Input/output error");
            }
        }
    }
}
