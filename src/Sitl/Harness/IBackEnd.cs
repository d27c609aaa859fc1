using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Mavlink;
using SafePath.Onboard.Storage;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Harness;

/// <summary>Simulated multicopters, each with its autopilot and onboard service, in the order of the plan.</summary>
internal interface IBackEnd : IDisposable
{
    /// <summary>"built-in" or "px4".</summary>
    string Name { get; }

    string Description { get; }

    IReadOnlyList<ISimulatedVehicle> Vehicles { get; }

    /// <summary>The ground station's monotonic time.</summary>
    TimeSpan Now { get; }

    /// <summary>The true UTC.</summary>
    long UnixUs { get; }

    /// <summary>Lets a few milliseconds pass.</summary>
    void Advance();
}

internal interface ISimulatedVehicle
{
    ILink GroundLink { get; }

    /// <summary>Between the autopilot and the service of a vehicle that is given faults; null for any other.</summary>
    FaultyLink? Link { get; }

    /// <summary>What the onboard service has stored; null if it is a given program.</summary>
    IFileStore? Store { get; }

    /// <summary>From the autopilot itself, not from the onboard service.</summary>
    bool Armed { get; }

    Px4Mode Mode { get; }

    /// <summary>The simulator's true positions since <see cref="TieClock"/>, in plan time.</summary>
    List<TimedPosition> Truth { get; }

    Enu TrueVelocityMps { get; }

    /// <summary>What truly turns the autopilot's time since boot into plan time. Null before <see cref="TieClock"/>.</summary>
    double? PlanMinusBootS { get; }

    void SetWind(Enu airMps);

    /// <summary>Ties this vehicle's world to plan time, from the simulator's own clocks.</summary>
    void TieClock(long unixUs, double planS);

    /// <summary>
    /// Stops simulating a vehicle that has ended its flight, if it has no fault to come and no log to fill. Its truth goes on.
    /// </summary>
    bool TryPark() => false;

    /// <summary>Stops the onboard service, and gives the estimates that it received.</summary>
    EstimateLog Finish();
}
