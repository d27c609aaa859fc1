using SafePath.Core.Frames;

namespace SafePath.Core.Unicycles;

/// <summary>A unicycle's command. A positive rate turns left.</summary>
public readonly record struct Steering(double SpeedMps, double TurnRateRadS);

/// <summary>A unicycle's state in the scenario's frame.</summary>
/// <param name="AngleRad">Its heading, anticlockwise from east. It is not wrapped, so it also counts the turns made.</param>
public readonly record struct Pose(double EastM, double NorthM, double AngleRad)
{
    public Enu PositionM => new(EastM, NorthM);

    public Enu Forward => new(Math.Cos(AngleRad), Math.Sin(AngleRad));

    /// <summary>Exact for a constant command in a constant wind.</summary>
    public Pose After(Steering steering, double durationS, Enu windMps = default)
    {
        double halfRad = steering.TurnRateRadS * durationS / 2;
        double chordM = steering.SpeedMps * durationS * (halfRad == 0 ? 1 : Math.Sin(halfRad) / halfRad);
        var (sin, cos) = Math.SinCos(AngleRad + halfRad);
        return new Pose(
            EastM + (chordM * cos) + (windMps.East * durationS),
            NorthM + (chordM * sin) + (windMps.North * durationS),
            AngleRad + (2 * halfRad));
    }
}
