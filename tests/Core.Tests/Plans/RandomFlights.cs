using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;

namespace SafePath.Core.Tests.Plans;

/// <summary>Seeded profiles, and flights that keep the plan rules while they speed up, turn, hover and slope as hard as they may.</summary>
internal static class RandomFlights
{
    public static MulticopterProfile Quad { get; } =
        ((MulticopterTask)ScenarioFile.Load(Repository.Example("crossing.scenario.json")).Vehicles[0]).Profile;

    public static MulticopterProfile Profile(Random random) => Quad with
    {
        MaxTiltDeg = 60,
        DragPerS = random.GetItems([0, 0.05, 0.3, 0.6], 1)[0],
        NavigationErrorM = random.GetItems([0.1, 0.7, 5], 1)[0],
        Plan = new ReferenceLimits(
            Between(random, 0.5, 12), Between(random, 0.3, 3), Between(random, 0.2, 3), Between(random, 0.5, 3), Between(random, 0.4, 3)),
        Failsafe = FailsafeEnvelope.Of(Quad) with
        {
            RunOnS = Between(random, 0, 0.5),
            HoldS = Between(random, 0, 1),
            SinkMps = Between(random, 0.4, 4),
            SlowBelowM = Between(random, 0, 6),
            LandMps = Between(random, 0.3, 1),
        },
    };

    /// <param name="limits">Of the horizontal motion.</param>
    /// <param name="turns">How many velocities it takes on the way, or one for a straight flight.</param>
    public static MulticopterPlan Plan(Random random, MulticopterProfile profile, ReferenceLimits limits, int turns)
    {
        double handOverM = GroundRules.HighestHandOverM(profile), cruiseM = handOverM + random.GetItems([0, 1, 4, 30], 1)[0];
        var height = new Axis(-100);
        height.Rise(handOverM, limits.ClimbMps, ReferenceLimits.VerticalAccelMps2);
        double trackFromS = height.Hold(GroundRules.HandOverHoldS(profile) + 0.01);
        height.Rise(cruiseM - handOverM, limits.ClimbMps, ReferenceLimits.VerticalAccelMps2);

        var level = new Axis(-100);
        double cruiseFromS = level.Hold(height.Hold(0.01) + 100);
        for (int i = 0; i < turns; i++)
        {
            double heading = i > 0 && random.Next(2) == 0 ? Between(random, 0, Math.Tau) : Math.PI * random.Next(2);
            double speedMps = limits.SpeedMps * (i == 0 ? 1 : random.GetItems([0, 0.3, 1, 1], 1)[0]);
            level.Reach(speedMps * new Enu(Math.Cos(heading), Math.Sin(heading)), limits.AccelMps2, limits.JerkMps3);
            level.Hold(turns == 1 ? 20 : random.GetItems([0, 0, 1, 8], 1)[0]);
        }

        level.Reach(default, limits.AccelMps2, limits.JerkMps3);
        double slopeMps2 = RouteRules.VerticalAccelMps2(profile), hillM = Between(random, 0, 15);
        height.Rise(hillM, limits.ClimbMps, slopeMps2);
        height.Rise(-hillM, limits.DescentMps, slopeMps2);
        double cruiseUntilS = height.Hold(Math.Max(0, level.EndS - height.EndS) + 0.01);
        height.Rise(handOverM - cruiseM, limits.DescentMps, ReferenceLimits.VerticalAccelMps2);
        double trackUntilS = height.EndS;
        height.Rise(-handOverM, Math.Min(limits.DescentMps, GroundRules.TouchdownMps), ReferenceLimits.VerticalAccelMps2);

        Trajectory across = level.Trajectory, upright = height.Trajectory;
        IEnumerable<double> timesS = across.Knots.Concat(upright.Knots).Select(knot => knot.TimeS).Distinct().Order();
        return new MulticopterPlan
        {
            VehicleId = 1,
            Origin = default,
            TableId = MulticopterTable.Unproven(profile, 1).Id,
            FleetStartS = -100,
            Tube = Tube.For(profile, 1),
            Trajectory = new Trajectory(default, timesS.Select(s => new Knot(s, across.At(s).AccelMps2 + upright.At(s).AccelMps2))),
            TrackFromS = trackFromS,
            CruiseFromS = cruiseFromS,
            CruiseUntilS = cruiseUntilS,
            TrackUntilS = trackUntilS,
            Slopes = true,
        };
    }

    public static double Between(Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());

    private sealed class Axis(double fromS)
    {
        private readonly List<Knot> _knots = [new(fromS, default)];
        private Enu _velocityMps;

        public double EndS => _knots[^1].TimeS;

        public Trajectory Trajectory => new(default, _knots);

        public double Hold(double durationS) => Add(durationS, _knots[^1].AccelMps2);

        public void Reach(Enu velocityMps, double accelMps2, double jerkMps3)
        {
            Enu changeMps = velocityMps - _velocityMps;
            if (changeMps.Length > 1e-9)
            {
                double peakMps2 = Math.Min(accelMps2, Math.Sqrt(changeMps.Length * jerkMps3));
                Add(peakMps2 / jerkMps3, changeMps * (peakMps2 / changeMps.Length));
                Hold((changeMps.Length / peakMps2) - (peakMps2 / jerkMps3));
                Add(peakMps2 / jerkMps3, default);
                _velocityMps = velocityMps;
            }
        }

        public void Rise(double byM, double speedMps, double accelMps2)
        {
            if (byM != 0)
            {
                double fromS = EndS, topMps = Math.Min(speedMps, 0.9 * Math.Sqrt(Math.Abs(byM) * accelMps2));
                Reach(new Enu(0, 0, Math.CopySign(topMps, byM)), accelMps2, 20);
                Hold((Math.Abs(byM) / topMps) - (EndS - fromS));
                Reach(default, accelMps2, 20);
            }
        }

        private double Add(double durationS, Enu accelMps2)
        {
            if (durationS > 1e-9)
            {
                _knots.Add(new Knot(EndS + durationS, accelMps2));
            }

            return EndS;
        }
    }
}
