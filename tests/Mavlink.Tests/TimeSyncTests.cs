using static SafePath.Mavlink.Tests.Wire;

namespace SafePath.Mavlink.Tests;

public class TimeSyncTests
{
    private readonly Outbox _outbox = new(Companion);
    private readonly TimeSyncClient _client;

    public TimeSyncTests() => _client = new TimeSyncClient(_outbox, Autopilot, Ms(100));

    [Fact]
    public void The_true_offset_stays_within_the_stated_uncertainty_under_uneven_delays_and_drift()
    {
        static double PeerMs(double ms) => 5000 + (ms * 1.0001);
        var random = new Random(4);
        for (var ms = 0.0; ms < 300_000; ms += 100)
        {
            var there = 1 + (30 * random.NextDouble());
            var end = ms + there + 1 + (5 * random.NextDouble());
            Exchange(ms, PeerMs(ms + there), end);

            var estimate = _client.Estimate(Ms(end)).Value;
            Assert.Equal(PeerMs(end) - end, estimate.Offset.TotalMilliseconds, estimate.Uncertainty.TotalMilliseconds);
        }

        Assert.InRange(_client.Estimate(Ms(300_000)).Value.Uncertainty, Ms(1), Ms(4));
        Assert.Equal(0, _client.Jumps);
    }

    [Fact]
    public void A_reboot_of_the_peer_is_followed_at_once()
    {
        Exchange(0, 90_001, 2);
        Exchange(1000, 10, 1020);

        Assert.Equal((Ms(-1000), 1), (_client.Estimate(Ms(1020)).Value.Offset, _client.Jumps));
    }

    [Fact]
    public void A_reply_to_someone_elses_request_is_ignored()
    {
        _client.Update(Ms(10));
        _client.Handle(From(Autopilot, new Timesync(5, 12345)), Ms(11));

        Assert.Null(_client.Estimate(Ms(11)));
    }

    [Fact]
    public void A_request_is_answered_with_our_time()
    {
        _client.Handle(From(Autopilot, new Timesync(0, 12345)), Ms(11));

        Assert.Equal(new Timesync(11_000_000, 12345, 7, 1), Assert.Single(_outbox.Sent));
    }

    private void Exchange(double sentMs, double peerMs, double receivedMs)
    {
        _client.Update(Ms(sentMs));
        _client.Handle(From(Autopilot, new Timesync((long)(peerMs * 1e6), ((Timesync)_outbox.Sent[^1]).RequesterNs)), Ms(receivedMs));
    }
}
