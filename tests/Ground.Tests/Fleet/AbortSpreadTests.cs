using SafePath.Core.Protocol;
using SafePath.Core.Scenarios;
using SafePath.Core.Signing;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using Xunit.Abstractions;

namespace SafePath.Ground.Tests.Fleet;

/// <summary>An abort of many scripted services, on a link that is fast enough for them and loses a fifth of its frames each way.</summary>
public class AbortSpreadTests(ITestOutputHelper output)
{
    private const double StepS = 0.02;

    /// <summary>Between two statuses of a vehicle, each of which also takes this long to arrive.</summary>
    private const int StatusSteps = 10;

    [Theory]
    [InlineData(16)]
    [InlineData(50)]
    public void Those_that_missed_an_abort_get_the_turns_of_those_that_confirmed_and_take_it_within_the_usual_spread(int count)
    {
        double[] spreadsS = [.. Enumerable.Range(1, 10).Select(seed => SpreadS(count, new Random(seed))).Order()];

        output.WriteLine(string.Join(' ', spreadsS.Select(spreadS => $"{spreadS:0.00}")));
        Assert.InRange(spreadsS[^1], 0.25, Scenario.UsualAbortSpreadS);
    }

    private static double SpreadS(int count, Random random)
    {
        var (near, far) = MemoryLink.CreatePair();
        var fleet = new FleetClient([near], plan: null, SigningKey.Create());
        var listener = new MavlinkEndpoint(far, default);
        MavlinkEndpoint[] services = [.. Enumerable.Range(1, count).Select(id => new MavlinkEndpoint(far, Address.Companion((byte)id)))];
        Dictionary<int, int> takenAt = [];
        for (int step = 1; takenAt.Count < count && step < 1000; step++)
        {
            foreach (MavlinkEndpoint service in services.Where(each => (step + each.Self.System) % StatusSteps == 0 && random.Next(5) > 0))
            {
                bool confirms = takenAt.TryGetValue(service.Self.System, out int at) && at + StatusSteps <= step;
                var status = new VehicleStatus { Phase = FlightPhase.Tracking, Challenge = 7, StampUs = step };
                byte[] payload = new byte[VehicleStatus.Length];
                (confirms ? status with { Phase = FlightPhase.Aborting, LastOrderUs = step } : status).Write(payload);
                service.Send(Tunnels.Of(VehicleStatus.PayloadType, payload));
            }

            if (step == 10 * StatusSteps)
            {
                fleet.Abort();
            }

            fleet.Update(TimeSpan.FromSeconds(step * StepS));
            while (listener.TryReceive(out Frame frame))
            {
                if (frame.TryRead(out Tunnel order) && order.PayloadType == (ushort)OrderKind.Abort && random.Next(5) > 0)
                {
                    takenAt.TryAdd(order.TargetSystem, step);
                }
            }
        }

        return takenAt.Count == count ? StepS * (takenAt.Values.Max() - takenAt.Values.Min()) : double.PositiveInfinity;
    }
}
