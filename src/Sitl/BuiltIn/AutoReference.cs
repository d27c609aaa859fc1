using SafePath.Core.Frames;

namespace SafePath.Sitl.BuiltIn;

/// <summary>The point that PX4 follows in the modes that it flies by itself. Each axis keeps to a limit on acceleration and jerk.</summary>
internal sealed class AutoReference(Parameters parameters)
{
    private const double Dt = SimulatedClock.CycleS;

    public Enu PositionM { get; private set; }

    public Enu VelocityMps { get; private set; }

    public Enu AccelMps2 { get; private set; }

    public void Begin(Enu positionM, Enu velocityMps, Enu accelMps2 = default) =>
        (PositionM, VelocityMps, AccelMps2) = (positionM, velocityMps, accelMps2);

    public void Shift(Enu jumpM) => PositionM += jumpM;

    /// <summary>The speed from which it can stop within a distance, if the braking begins as late as PX4 fears.</summary>
    public double ApproachMps(double distanceM, double accelMps2)
    {
        double lateMps = 2 * accelMps2 * accelMps2 / parameters.AutoJerkMps3.Value;
        return Math.Sqrt((lateMps * lateMps) + (2 * accelMps2 * distanceM)) - lateMps;
    }

    /// <summary>All axes reach the wanted velocity together, so hard braking puts off a descent.</summary>
    public void Step(Enu wantedMps, Enu vehicleM)
    {
        double jerkMps3 = parameters.AutoJerkMps3.Value;
        Enu lackMps = wantedMps - VelocityMps;
        double levelMps = Math.Max(Math.Abs(lackMps.East), Math.Abs(lackMps.North)), uprightMps = Math.Abs(lackMps.Up);
        double byAccelS = Math.Max(levelMps / parameters.AutoAccelMps2.Value, uprightMps / parameters.AutoSinkMps2.Value);
        double byJerkS = Math.Sqrt(Math.Max(levelMps, uprightMps) / (2 * jerkMps3));
        Enu changeMps2 = (lackMps / Math.Max(Dt, Math.Max(byAccelS, byJerkS))) - AccelMps2;

        Enu stepsS = StepsS(PositionM - vehicleM), mostMps2 = jerkMps3 * stepsS;
        AccelMps2 += new Enu(
            Math.Clamp(changeMps2.East, -mostMps2.East, mostMps2.East),
            Math.Clamp(changeMps2.North, -mostMps2.North, mostMps2.North),
            Math.Clamp(changeMps2.Up, -mostMps2.Up, mostMps2.Up));
        VelocityMps += Over(stepsS, AccelMps2);
        PositionM += Over(stepsS, VelocityMps);
    }

    private static Enu Over(Enu stepsS, Enu rates) => new(stepsS.East * rates.East, stepsS.North * rates.North, stepsS.Up * rates.Up);

    /// <summary>Its clock slows while the vehicle lags. Unless the height has a clock of its own, a gust slows a descent too.</summary>
    private Enu StepsS(Enu leadM)
    {
        double StepS(Enu partM, double mostM) =>
            partM.Dot(VelocityMps) < 0 || mostM <= 0 ? Dt : Dt * Math.Max(0, 1 - (partM.Length / mostM));

        double levelS = StepS(leadM.Horizontal, parameters.AutoLeadM.Value);
        return new Enu(levelS, levelS, parameters.AutoHeightLeadM is { } most ? StepS(new Enu(0, 0, leadM.Up), most.Value) : levelS);
    }
}
