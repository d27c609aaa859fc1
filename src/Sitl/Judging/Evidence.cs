using SafePath.Core.Plans;
using SafePath.Mavlink;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Judging;

/// <summary>All that is known of the flight of a vehicle that was given faults.</summary>
internal sealed record Evidence(
    PlannedMulticopter Planned, IReadOnlyList<Fault> Faults, Witness Wire, Claims Claims, IReadOnlyList<TimedPosition> Truth)
{
    /// <summary>Every setpoint but a brake.</summary>
    public IEnumerable<Sent<SetPositionTargetLocalNed>> Steering => Wire.Setpoints.Where(sent => !Witness.IsBrake(sent.Message));

    /// <summary>When each setpoint or command was sent.</summary>
    public IEnumerable<double> OrdersS => Wire.Setpoints.Select(sent => sent.TimeS).Concat(Wire.Commands.Select(sent => sent.TimeS));

    /// <summary>When the armed vehicle first went from Offboard to another mode.</summary>
    public double? LeftOffboardS => Wire.Conditions
        .SkipWhile(now => now is not { Armed: true, Mode: Px4Mode.Offboard })
        .Where(now => now is { Armed: true, Mode: not Px4Mode.Offboard })
        .Min(now => (double?)now.TimeS);

    /// <summary>The reference of the stop that the service told of, whether or not the ground heard.</summary>
    public PlannedStop? PlannedStop => Wire.Statuses.Find(sent => sent.Message.Stop is not null).Message.Stop is { } stop
        ? new PlannedStops(Planned.Plan, Planned.Task.Profile).From(stop.FromS)
        : null;

    public bool IsDown => Wire.Conditions is [.., { Armed: false, Airborne: false }];

    public bool IsWithPilot => Faults.Any(fault => fault.Kind == FaultKind.PilotTakeover) && Wire.Conditions is [.., { Armed: true } last]
        && IsPilots(last.Mode);

    public static bool IsPilots(Px4Mode mode) => mode is Px4Mode.Position or Px4Mode.Altitude or Px4Mode.Hold;

    public Condition ConditionAt(double timeS) => Wire.Conditions.FindLast(now => now.TimeS <= timeS);
}
