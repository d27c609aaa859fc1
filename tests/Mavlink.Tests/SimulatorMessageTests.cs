using System.Numerics;

namespace SafePath.Mavlink.Tests;

/// <summary>Holds the simulator's messages against frames packed by MAVLink's C library.</summary>
public class SimulatorMessageTests
{
    [Fact]
    public void Sensor_readings_agree() => Check(
        new HilSensor(4000, new(1, 2, 3), new(4, 5, 6), new(7, 8, 9), 10, 11, 12, 13, HilFields.Accelerometer | HilFields.Barometer, 2),
        "FD4100000003016B0000A00F0000000000000000803F0000004000004040000080400000A0400000C0400000E04000000041"
            + "0000104100002041000030410000404100005041071A000002AFAF");

    [Fact]
    public void A_fix_agrees() => Check(
        new HilGps(5000, -1, 2, 3, 4, 5, 6, -7, 8, 9, 10, GpsFix.RtkFixed, 12, 1, 300),
        "FD2700000003017100008813000000000000FFFFFFFF0200000003000000040005000600F9FF080009000A00060C012C01EA36");

    [Fact]
    public void The_motors_agree() => Check(
        new HilActuatorControls(6000, 1, new Vector4(0.25f, 0.5f, 0.75f, 1), BaseMode.Armed),
        "FD5100000003015D0000701700000000000001000000000000000000803E0000003F0000403F0000803F0000000000000000"
            + "000000000000000000000000000000000000000000000000000000000000000000000000000000008007BE");

    private static void Check<T>(T message, string hex)
        where T : struct, IMessage<T>
    {
        byte[] reference = Convert.FromHexString(hex);

        Assert.Equal(reference, Wire.Pack(message, Address.Autopilot(3), 0, MavlinkVersion.V2));
        Assert.True(new Frame(reference).TryRead(out T read));
        Assert.Equal(message, read);
    }
}
