using System.IO.Compression;
using System.Security.Cryptography;
using SafePath.Core.Flights;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Tests.Plans;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;

namespace SafePath.Core.Tests.Files;

/// <summary>Each sealed file is damaged as it lies, and again in each of its layers with the checksum made right.</summary>
public class DamagedFileTests
{
    private const int Preamble = 20;

    private static readonly FleetPlan Fleet = SamplePlans.MixedFleet();

    [Theory]
    [InlineData("tracking unicycle")]
    [InlineData("basic unicycle")]
    [InlineData("multicopter")]
    [InlineData("feedback")]
    public void A_damaged_plan_is_refused_or_has_only_times_and_places_within_reach(string kind)
    {
        FlightPlan sample = kind switch
        {
            "tracking unicycle" => Fleet.Vehicles[0].Plan,
            "basic unicycle" => Fleet.Vehicles[1].Plan,
            "multicopter" => Fleet.Vehicles[2].Plan,
            _ => Feedback((UnicyclePlan)Fleet.Vehicles[1].Plan),
        };
        int packedFrom = sample is FeedbackPlan feedback ? 24 * feedback.Path.Legs.Count : -1;

        FeedEveryLayer(FlightPlanFile.Encode(sample), packedFrom, bytes =>
        {
            FlightPlan plan = FlightPlanFile.Decode(bytes, "plan");
            double[] timesS = [plan.DepartS, (plan.DepartS + plan.ArriveS) / 2, plan.ArriveS];
            Assert.All(timesS, timeS => Assert.InRange(timeS, -1e7, 1e7));
            Assert.All(timesS, timeS => Assert.InRange(plan.PositionAtM(timeS).Length, 0, 1e8));
            Assert.True(double.IsFinite(plan.TubeRadiusM) && plan.ArriveS > plan.DepartS);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_damaged_table_is_refused_or_gives_finite_commands(int vehicle) =>
        FeedEveryLayer(Fleet.Vehicles[vehicle].Table.Bytes.ToArray(), packedFrom: 0, bytes =>
        {
            var table = TrackingTable.Decode(bytes, "table");
            Assert.True(table.BoundM is > 0 and < 1e10);
            if (table is UnicycleTable unicycle)
            {
                ArcPath path = ((UnicyclePlan)Fleet.Vehicles[0].Plan).Path;
                Steering steering = new UnicycleTracker(unicycle, path).Step(path.StartS + 0.01, path.Start).Steering;
                Assert.True(double.IsFinite(steering.SpeedMps + steering.TurnRateRadS));
            }
            else
            {
                Trajectory path = ((MulticopterPlan)Fleet.Vehicles[2].Plan).Trajectory;
                Assert.True(new Tracker((MulticopterTable)table, path).Step(path.StartS + 1, path.StartM, default).AccelMps2.IsFinite);
            }
        });

    [Fact]
    public void A_damaged_flight_record_is_refused_or_has_its_positions_in_order()
    {
        var flight = new RecordedFlight
        {
            PlanId = UInt128.MaxValue / 3,
            FleetStartUnixUs = 1_767_268_815_000_000,
            PlanMinusBootS = -61.5,
            End = (9000, FlightOutcome.Arrived, true),
            Stop = (Cause.LowBattery, -31.25),
            Origin = new GeoPoint(47, 8, 400),
            Events = [(10, "Armed"), (9000, "Landed")],
            Positions = [.. Enumerable.Range(0, 100).Select(i => new RecordedPosition(20 * i, i * i, -7 * i, int.MinValue + i))],
        };
        byte[] file = FlightRecordFile.Encode([flight, flight]);

        RecordedFlight read = FlightRecordFile.Decode(file, "record").Flights[1];
        Assert.Equal(flight, read with { Events = flight.Events, Positions = flight.Positions });
        Assert.Equal(flight.Events, read.Events);
        Assert.Equal(flight.Positions, read.Positions);
        FeedEveryLayer(file, packedFrom: 0, bytes => Assert.All(FlightRecordFile.Decode(bytes, "record").Flights, each =>
            Assert.Equal(each.Positions.OrderBy(position => position.BootMs), each.Positions)));
    }

    [Fact]
    public void A_flight_record_that_unpacks_without_end_is_refused()
    {
        byte[] file = FlightRecordFile.Encode([]);
        byte[] bomb = Sealed(file, "{}"u8.ToArray(), Packed(new byte[FlightRecordFile.MaxBytes + 1]));

        Assert.Contains("corrupt", Refusal.Of("record", () => FlightRecordFile.Decode(bomb, "record")));
    }

    [Fact]
    public void A_damaged_status_or_check_page_is_ignored_or_can_be_shown()
    {
        byte[] status = new byte[VehicleStatus.LengthWithStop], page = new byte[128];
        var stop = new StopStatus(Cause.Aborted, -31.25, InReserve: true);
        new VehicleStatus { Phase = FlightPhase.Tracking, PlanId = 7, Margins = new Margins(1, 2, 3, 4, 5), Stop = stop }.Write(status);
        int length = CheckPage.Write(page, 9, [CheckResult.AtMost(Check.TiltLimit, 1, 2), CheckResult.Holds(Check.SpeedLimit, false)]);

        new Damage(status).Feed(bytes =>
            Assert.NotEmpty(VehicleStatus.Read(bytes) is { } read ? $"{read} {read.Blocker.Describe()}" : "none"));
        new Damage(page[..length]).Feed(bytes => Assert.All(CheckPage.Read(bytes)?.Results ?? [], result => Assert.NotEmpty($"{result}")));
    }

    /// <param name="packedFrom">Where the body's Brotli stream begins, if it has one.</param>
    private static void FeedEveryLayer(byte[] file, int packedFrom, Action<byte[]> read)
    {
        int bodyAt = Preamble + BitConverter.ToInt32(file, 12);
        var (header, body) = (file[Preamble..bodyAt], file[bodyAt..^SHA256.HashSizeInBytes]);
        Type[] refusals = [typeof(InputException)];

        // The checksum catches all damage. A copy is accepted only where the harm happened to change nothing.
        new Damage(file) { Refusals = refusals, Cases = 100 }.Feed(bytes =>
        {
            read(bytes);
            Assert.Equal(file, bytes);
        });
        new Damage(header) { Refusals = refusals, IsText = true, Wrap = bytes => Sealed(file, bytes, body) }.Feed(read);
        Assert.True(new Damage(body) { Refusals = refusals, Wrap = bytes => Sealed(file, header, bytes) }.Feed(read).Refused > 0);
        if (packedFrom >= 0)
        {
            var inner = new MemoryStream();
            new BrotliStream(new MemoryStream(body[packedFrom..]), CompressionMode.Decompress).CopyTo(inner);
            byte[] Wrap(byte[] bytes) => Sealed(file, header, [.. body[..packedFrom], .. Packed(bytes)]);
            Assert.True(new Damage(inner.ToArray()) { Refusals = refusals, Wrap = Wrap }.Feed(read) is ( > 0, > 0));
        }
    }

    private static byte[] Sealed(byte[] like, byte[] header, byte[] body)
    {
        byte[] content =
            [.. like[..12], .. BitConverter.GetBytes(header.Length), .. BitConverter.GetBytes(body.Length), .. header, .. body];
        return [.. content, .. SHA256.HashData(content)];
    }

    private static byte[] Packed(byte[] bytes)
    {
        byte[] packed = new byte[BrotliEncoder.GetMaxCompressedLength(bytes.Length) + 16];
        Assert.True(BrotliEncoder.TryCompress(bytes, packed, out int length, quality: 1, window: 16));
        return packed[..length];
    }

    private static FeedbackPlan Feedback(UnicyclePlan like)
    {
        double[] timesS = [like.DepartS, like.DepartS + 0.5, like.DepartS + 1];
        LawSheet[] sheets = [new(0, -1, -1, 2, [0, 1, 2, 1]), new(1, 0, 0, 3, [1, 1, 2])];
        var piece = new MovingOutline(Outline.Around(like.Path.Start.PositionM, 0.1), Outline.Around(like.Path.End.PositionM, 0.2));
        Ruling[] rulings = [new(new Steering(1, 0), false), new(new Steering(0.5, 1), true)];
        return new FeedbackPlan(
            PlanningMethod.Centralized,
            new FeedbackLaw(new Lattice(like.Path.Start, 0.01, 0.1, 0), rulings, timesS, [sheets, sheets]),
            new OccupancySet([new(timesS[0], timesS[1], [piece]), new(timesS[1], timesS[2], [piece, piece])]))
        {
            VehicleId = like.VehicleId,
            Origin = like.Origin,
            FleetStartS = like.FleetStartS,
            HeightM = like.HeightM,
            Path = like.Path,
        };
    }
}
