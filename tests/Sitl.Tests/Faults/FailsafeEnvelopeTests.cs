using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Sitl.Faults;
using Xunit.Abstractions;

namespace SafePath.Sitl.Tests.Faults;

public class FailsafeEnvelopeTests(ITestOutputHelper output)
{
    private static readonly (string, float)[] Px4Defaults =
        [("COM_OF_LOSS_T", 1), ("MPC_ACC_HOR", 3), ("MPC_JERK_AUTO", 4), ("MPC_XY_ERR_MAX", 2)];

    /// <summary>The wind is the profile's strongest, along the first leg or across it.</summary>
    public static TheoryData<Leg, double, double, string> Stops => new()
    {
        { Leg.Climb, 6, 0, "crash" },
        { Leg.Hover, 6, 0, "crash" },
        { Leg.Acceleration, 6, 0, "crash" },
        { Leg.Cruise, 6, 0, "crash" },
        { Leg.Cruise, 0, 6, "crash" },
        { Leg.Braking, -6, 0, "crash" },
        { Leg.Turn, 0, 6, "crash" },
        { Leg.Descent, 6, 0, "crash" },
        { Leg.Acceleration, 6, 0, "uplink" },
        { Leg.Acceleration, 6, 0, "downlink" },
        { Leg.Acceleration, 6, 0, "stall" },
    };

    [Theory]
    [MemberData(nameof(Stops))]
    public void The_built_in_failsafe_stays_in_its_reserve(Leg leg, double eastMps, double northMps, string fault) =>
        AssertInside(new FailsafeFlight(leg, new Enu(eastMps, northMps)) { Fault = Named(fault) });

    [Px4Theory]
    [MemberData(nameof(Stops))]
    public void The_failsafe_of_PX4_stays_in_its_reserve(Leg leg, double eastMps, double northMps, string fault) => AssertInside(
        new FailsafeFlight(leg, new Enu(eastMps, northMps)) { Fault = Named(fault), Px4BuildDir = Px4FactAttribute.BuildDir });

    [Fact]
    public void With_the_default_parameters_of_PX4_it_leaves_the_reserve() =>
        Assert.True(Spare(new FailsafeFlight(Leg.Cruise, new Enu(6, 0)) { Parameters = Px4Defaults }).AsideM < -5);

    /// <summary>The figures are PX4's truth in the same flights: v1.15.4, v1.17.0 or v1.18.0-beta1, on the built-in physics.</summary>
    [Theory]
    [InlineData(BuiltInFirmware.Px4V115, false, Leg.Cruise, 6, 0, 9.6, 3.2, 13.1)]
    [InlineData(BuiltInFirmware.Px4V117, false, Leg.Cruise, 0, 6, 3.1, 1.7, 12.6)]
    [InlineData(BuiltInFirmware.Px4V117, false, Leg.Cruise, 6, 0, 13.5, 12.2, 12.7)]
    [InlineData(BuiltInFirmware.Px4V117, false, Leg.Hover, 6, 0, 2.7, 1.3, 13.1)]
    [InlineData(BuiltInFirmware.Px4V118, false, Leg.Cruise, 6, 0, 13.5, 12.2, 12.5)]
    [InlineData(BuiltInFirmware.Px4V117, true, Leg.Cruise, 0, 0, 12.7, 12.7, 13.3)]
    [InlineData(BuiltInFirmware.Px4V117, true, Leg.Cruise, 0, 6, 8.5, 7.1, 16.3)]
    [InlineData(BuiltInFirmware.Px4V117, true, Leg.Cruise, 6, 0, 26.1, 24.7, 16.2)]
    [InlineData(BuiltInFirmware.Px4V117, true, Leg.Hover, 6, 0, 7.3, 5.8, 16.2)]
    [InlineData(BuiltInFirmware.Px4V118, true, Leg.Cruise, 6, 0, 33.7, 24.3, 14.1)]
    public void The_built_in_failsafe_goes_as_far_and_sinks_as_slowly_as_PX4_did(
        BuiltInFirmware firmware, bool defaults, Leg leg, double eastMps, double northMps, double farthestM, double endM, double toFiveS)
    {
        var flight = new FailsafeFlight(leg, new Enu(eastMps, northMps)) { Firmware = firmware, Parameters = defaults ? Px4Defaults : [] };
        Enu fromM = FailsafeFlight.Vehicle.Plan.PositionAtM(flight.AtS), along = northMps == 0 ? new Enu(1, 0) : new Enu(0, 1);

        TimedPosition[] truth = flight.Fly();

        TimedPosition atFive = truth.First(row => row.PositionM.Up < 5);
        double goneM = truth.Max(row => (row.PositionM - fromM).Dot(along)), tookS = atFive.TimeS - flight.AtS;
        double restsM = truth.Where(row => row.TimeS > truth[^1].TimeS - 7).Average(row => (row.PositionM - fromM).Dot(along));
        output.WriteLine($"farthest {goneM:F1} m, comes down at {restsM:F1} m, at 5 m after {tookS:F1} s");

        // Its estimate is up to 0.7 m off, where PX4's was nearly true, and either may notice the time-out 0.1 s before the other.
        Assert.Equal(farthestM, goneM, 1 + (0.03 * farthestM));
        Assert.Equal(endM, restsM, 1 + (0.03 * farthestM));
        Assert.Equal(toFiveS, tookS, 0.1 * toFiveS);
    }

    /// <summary>The short faults end just after the time-out, when a setpoint would end the failsafe.</summary>
    private static Fault Named(string name) => name switch
    {
        "uplink" => new Fault(FaultKind.LinkLoss, 0, FaultForm.ToAutopilot) { ForS = 0.55 },
        "downlink" => new Fault(FaultKind.LinkLoss, 0, FaultForm.FromAutopilot),
        "stall" => new Fault(FaultKind.LoopStall, 0) { ForS = 0.55 },
        _ => new Fault(FaultKind.ServiceCrash, 0),
    };

    /// <summary>The least room between the truth and the reserve's side, and its top.</summary>
    private static (double AsideM, double AboveM) Spare(FailsafeFlight flight)
    {
        PlannedMulticopter vehicle = FailsafeFlight.Vehicle;
        ReferenceState state = vehicle.Plan.Trajectory.At(flight.AtS);
        Reserve reserve = new Reserves(vehicle.Task.Profile, vehicle.Plan.Tube).At(flight.AtS, state.PositionM, state.VelocityMps);
        Enu lineM = reserve.ToM - reserve.FromM;
        double OffM(Enu atM) => (atM - (Math.Clamp(atM.Dot(lineM) / Math.Max(lineM.Dot(lineM), 1e-12), 0, 1) * lineM)).HorizontalLength;

        TimedPosition[] truth = flight.Fly();
        return (
            reserve.RadiusM - truth.Max(row => OffM(row.PositionM - reserve.FromM)),
            truth.Min(row => reserve.TopAtM(row.TimeS) - row.PositionM.Up));
    }

    /// <summary>These estimates are better than the profile allows, so the room for worse ones must be left over.</summary>
    private void AssertInside(FailsafeFlight flight)
    {
        var (asideM, aboveM) = Spare(flight);
        output.WriteLine($"{asideM:F2} m to spare aside, {aboveM:F2} m above");
        Assert.True(asideM >= FailsafeFlight.Vehicle.Task.Profile.NavigationErrorM);
        Assert.True(aboveM >= 2 * FailsafeFlight.Vehicle.Task.Profile.NavigationErrorM);
    }
}
