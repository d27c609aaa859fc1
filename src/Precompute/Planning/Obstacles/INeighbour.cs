using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>Another vehicle as a multicopter must avoid it: an upright cylinder that moves.</summary>
internal interface INeighbour
{
    /// <summary>As a refusal would name it.</summary>
    string Name { get; }

    /// <summary>It is not there before this.</summary>
    double SinceS { get; }

    /// <summary>It is not there after this.</summary>
    double UntilS { get; }

    /// <summary>Nothing about it changes before this. Infinite if nothing ever does.</summary>
    double FirstChangeS { get; }

    /// <summary>Nothing about it changes after this.</summary>
    double LastChangeS { get; }

    double HalfHeightM { get; }

    double WidestRadiusM { get; }

    double LargestAccelMps2 { get; }

    /// <summary>Its centre, and a speed that it passes only by <see cref="LargestAccelMps2"/> until <see cref="NextBreakS"/>.</summary>
    (Enu CentreM, double SpeedMps) Motion(double timeS);

    /// <summary>The radius from this instant until <see cref="NextBreakS"/>.</summary>
    double RadiusM(double timeS);

    bool IsMoving(double timeS);

    /// <summary>The next time at which it starts, stops, jumps or changes its radius.</summary>
    double NextBreakS(double timeS);

    /// <summary>Stages that hold it throughout this period, in order.</summary>
    IEnumerable<Stage> Stages(Period part);
}
