using static SafePath.Mavlink.Tests.Wire;

namespace SafePath.Mavlink.Tests;

public class CommandTests
{
    private readonly Outbox _outbox = new(Companion);
    private readonly CommandClient _client;

    public CommandTests() => _client = new CommandClient(_outbox, Autopilot, new RetryPolicy(Ms(100), 3));

    [Fact]
    public void A_mode_goes_as_main_and_sub_mode()
    {
        _client.Start(Commands.SetMode(Px4Mode.Land), Ms(0));

        Assert.Equal(new CommandLong(1, 4, 6, Command: (MavCommand)176, TargetSystem: 7, TargetComponent: 1), Assert.Single(_outbox.Sent));
    }

    [Fact]
    public void An_unanswered_command_is_repeated_a_bounded_number_of_times()
    {
        _client.Start(Commands.Arm, Ms(0));
        Run(0, 2000);

        Assert.Equal([0, 1, 2], _outbox.Sent.Select(sent => (int)((CommandLong)sent).Confirmation));
        Assert.Equal(RequestState.TimedOut, _client.State);
    }

    [Fact]
    public void A_cancelled_command_is_not_repeated()
    {
        _client.Start(Commands.Arm, Ms(0));
        _client.Cancel();
        Run(0, 2000);

        Assert.Single(_outbox.Sent);
    }

    [Theory]
    [InlineData(MavResult.Accepted, RequestState.Succeeded)]
    [InlineData(MavResult.TemporarilyRejected, RequestState.Refused)]
    public void The_second_answer_to_a_mode_command_decides(MavResult verdict, RequestState expected)
    {
        _client.Start(Commands.SetMode(Px4Mode.Offboard), Ms(0));
        Answer(MavResult.Accepted, 5);
        Assert.Equal(RequestState.Pending, _client.State);

        Answer(verdict, 10);
        Assert.Equal((expected, verdict), (_client.State, _client.Result));
    }

    [Fact]
    public void The_receipts_of_two_copies_are_not_taken_for_a_verdict()
    {
        _client.Start(Commands.SetMode(Px4Mode.Offboard), Ms(0));
        Run(0, 110);
        Answer(MavResult.Accepted, 120);
        Answer(MavResult.Accepted, 121);
        Answer(MavResult.TemporarilyRejected, 130);

        Assert.Equal(RequestState.Refused, _client.State);
    }

    [Fact]
    public void A_mode_command_answered_once_succeeds_and_is_never_repeated()
    {
        _client.Start(Commands.SetMode(Px4Mode.Offboard), Ms(0));
        Answer(MavResult.Accepted, 5);
        Run(5, 2000);

        Assert.Equal((RequestState.Succeeded, 1), (_client.State, _outbox.Sent.Count));
    }

    [Fact]
    public void A_command_in_progress_is_awaited_but_not_for_ever()
    {
        _client.Start(Commands.Arm, Ms(0));
        Answer(MavResult.InProgress, 5);
        Run(5, 4000);
        Assert.Equal((RequestState.Pending, 1), (_client.State, _outbox.Sent.Count));

        Run(4000, 6000);
        Assert.Equal(RequestState.TimedOut, _client.State);
    }

    [Fact]
    public void Answers_from_or_for_others_are_ignored()
    {
        _client.Start(Commands.Arm, Ms(0));
        _client.Handle(From(Address.Autopilot(8), new CommandAck(MavCommand.ArmDisarm)), Ms(1));
        _client.Handle(From(Autopilot, new CommandAck(MavCommand.ArmDisarm, TargetSystem: 255, TargetComponent: 190)), Ms(1));
        _client.Handle(From(Autopilot, new CommandAck(MavCommand.RequestMessage)), Ms(1));
        Assert.Equal(RequestState.Pending, _client.State);

        _client.Handle(From(Autopilot, new CommandAck(MavCommand.ArmDisarm)), Ms(1));
        Assert.Equal(RequestState.Succeeded, _client.State);
    }

    [Fact]
    public void Commands_get_through_a_lossy_link()
    {
        var random = new Random(3);
        var (near, far) = MemoryLink.CreatePair();
        var companion = new MavlinkEndpoint(new LossyLink(near, random, 0.3), Companion);
        var autopilot = new MavlinkEndpoint(new LossyLink(far, random, 0.3), Autopilot);
        var client = new CommandClient(companion, Autopilot, new RetryPolicy(Ms(10), 20));
        var now = Ms(0);
        for (var number = 1; number <= 100; number++)
        {
            client.Start(new CommandLong(Command: (MavCommand)number), now);
            for (; client.State == RequestState.Pending; now += Ms(1))
            {
                while (autopilot.TryReceive(out var frame) && frame.TryRead(out CommandLong command))
                {
                    autopilot.Send(new CommandAck(command.Command, (int)command.Command % 2 == 0 ? MavResult.Accepted : MavResult.Denied));
                }

                while (companion.TryReceive(out var frame))
                {
                    client.Handle(frame, now);
                }

                client.Update(now);
            }

            Assert.Equal(number % 2 == 0 ? RequestState.Succeeded : RequestState.Refused, client.State);
        }
    }

    private void Answer(MavResult result, int atMs) =>
        _client.Handle(From(Autopilot, new CommandAck(_client.Command, result, TargetSystem: 7, TargetComponent: 191)), Ms(atMs));

    private void Run(int fromMs, int toMs)
    {
        for (var ms = fromMs; ms <= toMs; ms++)
        {
            _client.Update(Ms(ms));
        }
    }
}
