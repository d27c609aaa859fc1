using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Judging;
using SafePath.Sitl.Unicycles;

namespace SafePath.Sitl.Tests.Unicycles;

public class BodyTests
{
    private static readonly FleetPlan Fleet = Pair.Fleet(table: null);
    private static readonly PlannedUnicycle First = (PlannedUnicycle)Fleet.Vehicles[0];
    private static readonly UnicycleTask Eastbound = First.Task with { StartM = default };

    [Fact]
    public void A_command_beyond_the_limits_is_cut_and_then_wind_and_turn_error_add_to_it()
    {
        var body = new Body(Eastbound, 0.1, new Steady(new Push(new Enu(0.1, 0), -0.2)));

        body.Fly(new Steering(3, 9), 5, 5 + (Math.PI / 0.8));

        // Half a circle of radius 1 / 0.8, blown east.
        Assert.Equal(0, (body.PositionM - new Enu(0.1 * Math.PI / 0.8, 2.5, 0.3)).Length, 1e-9);
        Assert.Equal(new TimedPosition(5, new Enu(0, 0, 0.3)), body.Truth[0]);
    }

    [Theory]
    [InlineData(0.0999999, true)]
    [InlineData(0.1000001, false)]
    public void A_goal_that_is_only_grazed_between_two_samples_ends_the_flight_at_the_touch(double asideM, bool touches)
    {
        var body = new Body(Eastbound with { GoalM = new Enu(0.5025, asideM) }, 0.1, new Steady(default)) { StopsAtGoal = true };

        body.Fly(new Steering(1, 0), 0, 1);

        Assert.Equal(touches, body.HasStopped);
        Assert.Equal(touches ? 0.5025 - Math.Sqrt(0.01 - (asideM * asideM)) : 1, body.Truth[^1].TimeS, 1e-8);
    }

    [Theory]
    [InlineData(WindKind.Calm, 0, false)]
    [InlineData(WindKind.Steady, 1, false)]
    [InlineData(WindKind.Gusts, 1, true)]
    [InlineData(WindKind.Reversing, 1, true)]
    public void Weather_just_reaches_the_profiles_limits_and_changes_within_a_short_flight(WindKind kind, int top, bool changes)
    {
        Push[][] flights = [.. Enumerable.Range(0, 20).Select(seed => Pushes(new Weather(First, kind, 0.1, seed, new Noise((ulong)seed))))];

        Assert.Equal(0.1 * top, flights.SelectMany(pushes => pushes).Max(push => push.WindMps.Length), 1e-12);
        Assert.Equal(0.2 * top, flights.SelectMany(pushes => pushes).Max(push => push.TurnErrorRadS));
        Assert.Equal(-0.2 * top, flights.SelectMany(pushes => pushes).Min(push => push.TurnErrorRadS));
        Assert.All(flights, pushes => Assert.Equal(changes, pushes.Distinct().Count() > 1));
    }

    [Fact]
    public void Without_wind_speed_the_turn_error_still_blows()
    {
        Push[] pushes = Pushes(new Weather(First, WindKind.Reversing, 0, 1, new Noise(1)));

        Assert.Equal([(0, -0.2), (0, 0.2)], pushes.Select(push => (push.WindMps.Length, push.TurnErrorRadS)).Distinct().Order());
    }

    [Fact]
    public void Every_attack_is_at_full_strength_all_the_time() => Assert.All(Enum.GetValues<Attack>(), attack => Assert.All(
        Pushes(Attacker(attack)),
        push => Assert.Equal((0.1, 0.2), (Math.Round(push.WindMps.Length, 12), Math.Abs(push.TurnErrorRadS)))));

    [Theory]
    [InlineData((int)Attack.Vehicle, 0.6, -0.05)]
    [InlineData((int)Attack.Border, -1, 0.3)]
    [InlineData((int)Attack.Outwards, -0.4, 0.55)]
    public void An_attack_blows_and_turns_the_vehicle_towards_its_aim(int attack, double eastM, double northM)
    {
        var pose = new Pose(-0.5, 0.3, 0);
        Enu wayM = new Enu(eastM, northM) - pose.PositionM;

        Push push = Attacker((Attack)attack).At(new Moment(First.Plan.DepartS, 0.005, pose, default));

        Assert.Equal(0.1 * wayM.Length, push.WindMps.Dot(wayM), 1e-12);
        Assert.True(push.TurnErrorRadS * wayM.North >= 0);
    }

    private static Adversary Attacker(Attack attack) =>
        new(First, 0.1, attack, new Prey(Fleet, new FlightRecord[2], First, new Borders(Fleet.Scenario)), new Noise(3));

    private static Push[] Pushes(IDisturbance disturbance) => [.. Enumerable.Range(0, 340)
        .Select(step => First.Plan.DepartS + (0.005 * step))
        .Select(timeS => disturbance.At(new Moment(timeS, 0.005, First.Plan.Path.At(timeS), default)))];

    private sealed class Steady(Push push) : IDisturbance
    {
        public Push At(in Moment moment) => push;
    }
}
