using System.Globalization;
using System.Numerics;
using System.Reflection;
using System.Text.Json;

namespace SafePath.Mavlink.Tests;

/// <summary>Holds the codec against frames packed by pymavlink.</summary>
public class ReferenceFrameTests
{
    // A field is found by its MAVLink name, perhaps with a unit after it, unless it is listed here.
    private static readonly string[] Renamed =
    [
        "afx=NorthMps2", "afy=EastMps2", "afz=DownMps2", "altitude=AltMm", "approach_x=ApproachNorthM", "approach_y=ApproachEastM",
        "approach_z=ApproachDownM", "attitude_quaternion=Attitude", "battery_remaining=BatteryPercent", "cog=CourseCdeg",
        "current_battery=BatteryCentiamps", "drop_rate_comm=DropRateCentipercent", "eph=HdopE2", "epv=VdopE2",
        "h_acc=HorizontalAccuracyMm", "hdg=HeadingCdeg", "hdg_acc=HeadingAccuracyDegE5", "id=TextId",
        "ind_airspeed=IndicatedAirspeedCmps", "latitude=LatDegE7", "longitude=LonDegE7",
        "onboard_control_sensors_enabled=SensorsEnabled", "onboard_control_sensors_enabled_extended=MoreSensorsEnabled",
        "onboard_control_sensors_health=SensorsHealthy", "onboard_control_sensors_health_extended=MoreSensorsHealthy",
        "onboard_control_sensors_present=SensorsPresent", "onboard_control_sensors_present_extended=MoreSensorsPresent",
        "param_count=Count", "param_id=Name", "param_index=Index", "param_type=Type", "param_value=ValueBits",
        "pitchspeed=PitchRateRadPerS", "pos_horiz_accuracy=HorizontalAccuracyM", "pos_vert_accuracy=VerticalAccuracyM",
        "q=Attitude", "rollspeed=RollRateRadPerS", "tc1=ResponderNs", "time_unix_usec=TimeUnixUs", "time_usec=TimeUs",
        "ts1=RequesterNs", "type_mask=Ignore", "v_acc=VerticalAccuracyMm", "vel=SpeedCmps", "vel_acc=SpeedAccuracyMmps",
        "voltage_battery=BatteryMillivolts", "vx=NorthCmps", "vx=NorthMps", "vy=EastCmps", "vy=EastMps", "vz=DownCmps",
        "vz=DownMps", "x=NorthM", "y=EastM", "yawspeed=YawRateRadPerS", "z=DownM",
    ];

    private static readonly string[] CheckedElsewhere =
        [nameof(ManualControl), nameof(OpenDroneIdLocation), nameof(HilSensor), nameof(HilGps), nameof(HilActuatorControls)];

    public static TheoryData<string> Messages =>
        [.. MessageTypes().Select(type => type.Name).Except(CheckedElsewhere)];

    [Fact]
    public void A_joystick_message_agrees_with_one_packed_by_the_C_library()
    {
        byte[] reference = Convert.FromHexString("FD0B000000FFBE45000070FEFA00F4010700090003AE35");
        var sticks = new ManualControl(Pitch: -400, Roll: 250, Throttle: 500, Yaw: 7, Buttons: 9, TargetSystem: 3);

        Assert.Equal(reference, Wire.Pack(sticks, new Address(255, 190), 0, MavlinkVersion.V2));
        Assert.True(new Frame(reference).TryRead(out ManualControl read) && read == sticks);
    }

    [Fact]
    public void The_time_is_read_from_a_Remote_ID_location_packed_by_the_C_library()
    {
        byte[] reference = Convert.FromHexString(
            "FD3B00000001016532004C52401C44F417050000803F000000400000404025529A4409"
            + "0000000000000000000000000000000000000000000000000000000000000000000194DD");

        Assert.True(new Frame(Assert.Single(Wire.Parse(new FrameParser(), reference))).TryRead(out OpenDroneIdLocation read));
        Assert.Equal(1234.567f, read.InHourS);
        Assert.Equal(reference[30..34], Wire.Pack(read, new Address(1, 1), 0, MavlinkVersion.V2)[30..34]);
    }

    [Fact]
    public void The_parser_knows_every_message_type() =>
        Assert.Equal(
            MessageTypes().Select(type => (MessageInfo)type.GetProperty("Info").GetValue(null)).OrderBy(info => info.Id),
            MessageCatalog.All.OrderBy(info => info.Id));

    [SharedTheory]
    [MemberData(nameof(Messages))]
    public void A_message_agrees_with_pymavlink_in_both_directions(string name) =>
        typeof(ReferenceFrameTests).GetMethod(nameof(Check), BindingFlags.NonPublic | BindingFlags.Static)
            .MakeGenericMethod(MessageTypes().Single(type => type.Name == name))
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);

    [SharedFact]
    public void All_reference_frames_parse_as_one_stream_and_the_unknown_ones_are_counted()
    {
        var frames = References().Select(Bytes).ToList();
        var parser = new FrameParser();

        Assert.Equal(frames, Wire.Parse(parser, [.. frames.SelectMany(bytes => bytes)], chunk: 7));
        Assert.Equal(new FrameCounters(87, UnknownFrames: 9, 0, 0, 0), parser.Counters);
    }

    private static IEnumerable<Type> MessageTypes() =>
        typeof(Frame).Assembly.GetTypes().Where(type => type.IsValueType && type.GetInterface("IMessage`1") is not null);

    private static IEnumerable<JsonElement> References() =>
        File.ReadLines(Repository.Shared("mavlink/frames.jsonl")).Select(line => JsonSerializer.Deserialize<JsonElement>(line));

    private static byte[] Bytes(JsonElement reference) => Convert.FromHexString(reference.GetProperty("hex").GetString());

    private static void Check<T>()
        where T : struct, IMessage<T>
    {
        var references = References().Where(line => line.GetProperty("id").GetUInt32() == T.Info.Id).ToList();
        Assert.Equal(3, references.Count);
        foreach (var reference in references)
        {
            var kind = reference.GetProperty("kind").GetString();
            var sender = new Address(reference.GetProperty("system").GetByte(), reference.GetProperty("component").GetByte());
            var sequence = reference.GetProperty("seq").GetByte();
            var expected = Build<T>(reference.GetProperty("fields"));
            var frame = new Frame(Assert.Single(Wire.Parse(new FrameParser(), Bytes(reference))));

            Assert.Equal(reference.GetProperty("crcExtra").GetByte(), T.Info.CrcExtra);
            Assert.True(frame.TryRead(out T read));
            Assert.Equal((expected, sender, sequence, kind == "v2-signed"), (read, frame.Sender, frame.Sequence, frame.IsSigned));
            var packed = Wire.Pack(expected, sender, sequence, kind == "v1" ? MavlinkVersion.V1 : MavlinkVersion.V2);
            Assert.Equal(frame.Payload.ToArray(), new Frame(packed).Payload.ToArray());
            if (!frame.IsSigned)
            {
                Assert.Equal(Bytes(reference), packed);
            }
        }
    }

    private static T Build<T>(JsonElement fields)
    {
        var constructor = typeof(T).GetConstructors().Single();
        var parameters = constructor.GetParameters();
        var arguments = new object[parameters.Length];
        foreach (var field in fields.EnumerateObject())
        {
            var plain = field.Name.Replace("_", "", StringComparison.Ordinal);
            var parameter = parameters.SingleOrDefault(p => Renamed.Contains($"{field.Name}={p.Name}"))
                ?? parameters.Where(p => p.Name.StartsWith(plain, StringComparison.OrdinalIgnoreCase)).MinBy(p => p.Name.Length);
            Assert.Null(arguments[parameter.Position]);
            arguments[parameter.Position] = field.Name == "param_value"
                ? BitConverter.SingleToUInt32Bits(field.Value.GetSingle())
                : ToValue(field.Value, parameter.ParameterType);
        }

        return (T)constructor.Invoke(arguments);
    }

    private static object ToValue(JsonElement json, Type type)
    {
        if (json.ValueKind != JsonValueKind.Array)
        {
            return type.IsEnum ? Enum.ToObject(type, json.GetUInt64())
                : Convert.ChangeType(json.ToString(), type, CultureInfo.InvariantCulture);
        }

        var numbers = json.Deserialize<float[]>();
        var bytes = new PayloadReader([.. numbers.Select(number => (byte)number)]);
        return type.Name switch
        {
            nameof(Quaternion) => new Quaternion(numbers[1], numbers[2], numbers[3], numbers[0]),
            nameof(Floats21) => new PayloadReader([.. numbers.SelectMany(BitConverter.GetBytes)]).Take<Floats21>(),
            nameof(Bytes18) => bytes.Take<Bytes18>(),
            nameof(Bytes128) => bytes.Take<Bytes128>(),
            nameof(Bytes251) => bytes.Take<Bytes251>(),
            _ => (object)bytes.Take<ulong>(),
        };
    }
}
