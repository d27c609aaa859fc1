using SafePath.Core.Tracking;

namespace SafePath.Core.Unicycles;

/// <param name="Steering">To be held until the next step. Always finite and within the profile's limits.</param>
public readonly record struct UnicycleCommand(Steering Steering, SetMembership Membership);

/// <summary>The unicycle's controller that flies, and that verification attacks. It allocates nothing in a step.</summary>
public sealed class UnicycleTracker(UnicycleTable table, ArcPath reference)
{
    /// <summary>The bound covers steps no shorter than this: skip a state that comes sooner.</summary>
    public double MinStepS => table.Law.Budget.MinStepS;

    /// <summary>The bound covers steps no longer than this.</summary>
    public double MaxStepS => table.Law.Budget.MaxStepS;

    /// <param name="timeS">The plan time at which the pose was sampled. The bound holds from the reference's start to its end.</param>
    /// <param name="pose">Its angle may be wrapped or not.</param>
    public UnicycleCommand Step(double timeS, Pose pose)
    {
        UnicycleLaw law = table.Law;
        var error = PoseError.Between(reference.At(timeS), pose);
        double valueM = law.Grid.ValueM(error);
        return new UnicycleCommand(
            law.Command(error),
            valueM <= law.Settings.LevelM ? SetMembership.Inside
                : double.IsFinite(valueM) ? SetMembership.Outside
                : SetMembership.OffTable);
    }
}
