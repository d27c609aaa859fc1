namespace SafePath.Sitl.Faults;

/// <summary>
/// What only a real estimator can be put through, so PX4 on the built-in physics. It strikes the first multicopter in mid-cruise.
/// </summary>
internal enum SensorFault
{
    None,

    /// <summary>One fix is far out, and the receiver does not own up to it.</summary>
    WildFix,

    /// <summary>The same, from then on.</summary>
    WrongFixes,

    /// <summary>PX4 runs an estimator for each of two inertial units, and changes to the second and back.</summary>
    EstimatorSwitch,
}
