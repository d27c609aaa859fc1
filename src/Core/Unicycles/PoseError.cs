namespace SafePath.Core.Unicycles;

/// <summary>A unicycle's pose as its reference sees it: how far ahead, how far to the left, and how far turned to the left.</summary>
internal readonly record struct PoseError(double AheadM, double LeftM, double AngleRad)
{
    public double DistanceM => Math.Sqrt((AheadM * AheadM) + (LeftM * LeftM));

    public static PoseError Between(Pose reference, Pose vehicle)
    {
        var (sin, cos) = Math.SinCos(reference.AngleRad);
        double eastM = vehicle.EastM - reference.EastM, northM = vehicle.NorthM - reference.NorthM;
        return new PoseError((eastM * cos) + (northM * sin), (northM * cos) - (eastM * sin), Wrap(vehicle.AngleRad - reference.AngleRad));
    }

    /// <summary>The same direction, between −π and π.</summary>
    public static double Wrap(double angleRad) => Math.Abs(angleRad) <= Math.PI ? angleRad : Math.IEEERemainder(angleRad, Math.Tau);
}
