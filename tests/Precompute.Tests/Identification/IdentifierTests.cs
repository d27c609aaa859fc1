using SafePath.Core;
using SafePath.Core.Flights;
using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Precompute.Identification;

namespace SafePath.Precompute.Tests.Identification;

public class IdentifierTests
{
    [Fact]
    public void Random_vehicles_in_steady_wind_give_back_their_lag_delay_and_drag()
    {
        var random = new Random(1);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        for (int seed = 0; seed < 8; seed++)
        {
            var truth = new Flight(seed)
            {
                LagS = Between(0.06, 0.7),
                DelayS = Math.Round(Between(0, 0.35), 3),
                DragPerS = Between(0, 1),
                WindMps = new Enu(Between(-4, 4), Between(-4, 4)),
                NoiseMps = 0.01,
            };

            IdentifiedProfile fit = Fit(truth);

            Assert.Equal(truth.LagS, fit.Profile.LagS, 0.01);
            Assert.Equal(truth.DelayS, fit.Profile.DelayS, 0.006);
            Assert.Equal(truth.DragPerS, fit.Profile.DragPerS, 0.01);
            Assert.Equal(truth.DragPerS * truth.WindMps.Length, fit.Residuals.SteadyPushMps2, 0.06);
            Assert.Equal(0.02, fit.Profile.ControlPeriodS);
            Assert.InRange(SeenMps2(fit), 0.01, 0.2);
        }
    }

    [Fact]
    public void Two_flights_in_opposite_winds_give_the_drag_of_either()
    {
        Flight[] flights = [new(1) { WindMps = new Enu(5, 0) }, new(2) { WindMps = new Enu(-5, 2) }];

        Assert.Equal(0.3, Identifier.Fit(flights.Select(flight => flight.Fly()), "log").Profile.DragPerS, 0.002);
    }

    [Fact]
    public void A_shove_becomes_the_model_error_unless_less_of_the_flight_is_to_be_covered()
    {
        var flight = new Flight(1) { PushMps2 = t => new Enu(0, t is > 20 and < 20.3 ? 1.5 : 0) };

        IdentifiedProfile all = Fit(flight), most = Identifier.Fit([flight.Fly()], "log", coveredShare: 0.98);

        Assert.Equal(1.5, SeenMps2(all), 0.06);
        Assert.Equal(1, all.Residuals.ModelErrorMps2.ShareWithin(all.Profile.ModelErrorMps2));
        Assert.InRange(SeenMps2(most), 0, 0.1);
        Assert.InRange(most.Residuals.ModelErrorMps2.ShareWithin(SeenMps2(most)), 0.98, 0.995);
    }

    [Fact]
    public void A_drifting_position_counts_as_what_the_observer_leaves_and_as_its_corrections()
    {
        // A mismatch that grows at a steady rate leaves that rate times the observer's 0.4 s, and corrects the velocity at that rate.
        static double Drift(double t) => t < 20 ? 0 : t < 23 ? 0.25 * (t - 20) * (t - 20) : 2.25 + (1.5 * (t - 23));

        IdentifiedProfile fit = Fit(new Flight(1) { DragPerS = 0, DriftM = t => new Enu(Drift(t), 0) });

        Assert.Equal(0.5 * 0.4, fit.Profile.PositionRateErrorMps, 0.015);
        Assert.Equal(0.5, SeenMps2(fit), 0.06);
    }

    [Fact]
    public void A_steady_push_beyond_the_profiles_wind_is_model_error()
    {
        MulticopterProfile profile = Fit(new Flight(1) { DragPerS = 0.1, PushMps2 = _ => new Enu(1, 0) }).Profile;

        Assert.Equal(1 - (0.1 * profile.WindMps), profile.ModelErrorMps2, 0.03);
    }

    [Fact]
    public void A_weak_vehicle_flown_gently_is_given_its_error_at_full_tilt_and_a_slow_flight_is_warned_of()
    {
        IdentifiedProfile fit = Fit(new Flight(1) { Gain = 0.9 });
        MulticopterProfile quick = fit.Profile with { Plan = fit.Profile.Plan with { SpeedMps = 30 } };

        Assert.InRange(fit.UnflownErrorMps2, 0.095 * (9.8 - fit.Flown.AccelMps2), 0.98);
        Assert.Contains(Identifier.Fit([new Flight(1).Fly()], "log", quick).Warnings, warning => warning.Contains("plans may use 30"));
        Assert.Contains(Fit(new Flight(1) { WindMps = new Enu(4, 0) }).Warnings, warning => warning.Contains("trim error"));
    }

    [Fact]
    public void Flights_that_cannot_give_a_profile_are_refused_with_the_cause()
    {
        (Flight Flight, string Cause)[] cases =
        [
            (new(1) { DurationS = 15 }, "too little excitation: it has 12.0 s"),
            (new(1) { DurationS = 1 }, "too little excitation: it has 0.0 s"),
            (new(1) { Shape = u => 0.1 * u }, "too little excitation: in one direction the command"),
            (new(1) { Shape = u => new Enu(u.East, u.East) }, "too little excitation: in one direction the command"),
            (new(1) { Shape = u => 0.45 * u, DragPerS = 2 }, "too little excitation: in one direction the velocity"),
            (new(1) { PushMps2 = t => new Enu(2 * Math.Sin(t), 2 * Math.Cos(1.7 * t)) }, "poor fit: the model explains"),
            (new(1) { Gain = 0.6 }, "poor fit: the vehicle gives 0.60 times"),
            (new(1) { DelayS = 0.56 }, "poor fit: the vehicle answers more slowly"),
            (new(1) { DriftM = t => new Enu(t > 20 ? 0.3 : 0, 0) }, "positionRateErrorMps"),
        ];

        Assert.All(cases, one => Assert.Contains(one.Cause, Assert.Throws<RefusalException>(() => Fit(one.Flight)).Message));
    }

    private static double SeenMps2(IdentifiedProfile fit) => fit.Profile.ModelErrorMps2 - fit.UnflownErrorMps2;

    private static IdentifiedProfile Fit(Flight flight) => Identifier.Fit([flight.Fly()], "log");

    /// <summary>The model of the docs under random steps, integrated in steps of 1 ms, and sampled 16 and 24 ms apart as by PX4.</summary>
    private sealed record Flight(int Seed)
    {
        public double LagS { get; init; } = 0.2;

        public double DelayS { get; init; } = 0.1;

        public double DragPerS { get; init; } = 0.3;

        public double Gain { get; init; } = 1;

        public double DurationS { get; init; } = 40;

        public double NoiseMps { get; init; }

        public Enu WindMps { get; init; }

        public Func<double, Enu> PushMps2 { get; init; } = _ => default;

        public Func<double, Enu> DriftM { get; init; } = _ => default;

        public Func<Enu, Enu> Shape { get; init; } = u => u;

        public Stretch Fly()
        {
            var random = new Random(Seed);
            Enu Draw(double size) => size * new Enu((2 * random.NextDouble()) - 1, (2 * random.NextDouble()) - 1);
            List<MeasuredState> states = [];
            List<AccelCommand> commands = [];
            var line = new Queue<Enu>(new Enu[(int)Math.Round(1000 * DelayS)]);
            Enu position = default, velocity = default, thrust = default, command = default;
            for (int ms = 0; ms <= 1000 * DurationS; ms++)
            {
                double t = ms / 1000.0;
                if (ms % 40 is 0 or 16)
                {
                    command = ms % 800 == 0 ? Shape(Draw(3)) : command;
                    states.Add(new MeasuredState(t, position + DriftM(t), velocity + Draw(NoiseMps)));
                    commands.Add(new AccelCommand(t, command));
                }

                line.Enqueue(command);
                thrust += 0.001 / LagS * ((Gain * line.Dequeue()) - thrust);
                velocity += 0.001 * (thrust + (DragPerS * (WindMps - velocity)) + PushMps2(t));
                position += 0.001 * velocity;
            }

            return new Stretch(states, commands);
        }
    }
}
