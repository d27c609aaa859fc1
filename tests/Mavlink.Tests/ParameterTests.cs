using static SafePath.Mavlink.Tests.Wire;

namespace SafePath.Mavlink.Tests;

public class ParameterTests
{
    private readonly Outbox _outbox = new(Companion);
    private readonly ParameterClient _client;

    public ParameterTests() => _client = new ParameterClient(_outbox, Autopilot, new RetryPolicy(Ms(100), 2));

    [Theory]
    [InlineData(-1)]
    [InlineData(0x7F800001)]
    [InlineData(3)]
    public void An_integer_keeps_its_bits_even_if_they_spell_a_NaN(int value)
    {
        _client.StartSet("COM_RC_OVERRIDE", ParameterValue.Whole(value), Ms(0));
        Assert.Equal(BitConverter.GetBytes(value), From(Companion, (ParamSet)_outbox.Sent[0]).Payload[..4].ToArray());

        _client.Handle(From(Autopilot, new ParamValue((uint)value, Name: "COM_RC_OVERRIDE", Type: (ParameterType)6)));
        Assert.Equal((RequestState.Succeeded, value), (_client.State, _client.Value.Value.Number));
    }

    [Fact]
    public void A_read_takes_only_its_own_parameter_from_its_own_autopilot()
    {
        var reply = new ParamValue(BitConverter.SingleToUInt32Bits(0.5f), Name: "MPC_XY_VEL_P_ACC", Type: ParameterType.Real32);
        _client.StartRead(reply.Name, Ms(0));
        _client.Handle(From(Autopilot, reply with { Name = "MPC_XY_P" }));
        _client.Handle(From(Address.Autopilot(8), reply));
        Assert.Equal(RequestState.Pending, _client.State);

        _client.Handle(From(Autopilot, reply));
        Assert.Equal(0.5, _client.Value.Value.Number);
        Assert.Equal(-1, ((ParamRequestRead)_outbox.Sent[0]).Index);
    }

    [Theory]
    [InlineData(true, RequestState.Refused)]
    [InlineData(false, RequestState.TimedOut)]
    public void A_value_that_does_not_take_is_no_success(bool answered, RequestState expected)
    {
        _client.StartSet("A", ParameterValue.Whole(2), Ms(0));
        if (answered)
        {
            _client.Handle(From(Autopilot, new ParamValue(1, Name: "A", Type: ParameterType.Whole32)));
        }

        _client.Update(Ms(100));
        _client.Update(Ms(200));
        Assert.Equal((expected, 2), (_client.State, _outbox.Sent.Count));
    }

    [Fact]
    public void A_name_too_long_is_not_cut_into_another_name() =>
        Assert.Throws<ArgumentException>(() => _client.StartRead("MPC_XY_VEL_P_ACC2", Ms(0)));
}
