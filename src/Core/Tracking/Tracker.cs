using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Core.Tracking;

/// <summary>Where the predicted error stands, along its worst direction.</summary>
public enum SetMembership
{
    Inside,

    /// <summary>The bound no longer follows, but the error is still on the table.</summary>
    Outside,

    /// <summary>The table knows nothing of this state.</summary>
    OffTable,
}

/// <param name="AccelMps2">The horizontal acceleration to command: feed-forward plus feedback.</param>
/// <param name="MarginM">The set's level minus the value of the predicted error: negative outside the set.</param>
/// <param name="ActingMps2">The acceleration that earlier feedback is causing now, by the model.</param>
public readonly record struct TrackingCommand(Enu AccelMps2, SetMembership Membership, double MarginM, Enu ActingMps2);

/// <summary>The horizontal controller that flies, and that verification attacks. It allocates nothing in a step.</summary>
public sealed class Tracker(MulticopterTable table, Trajectory reference)
{
    private readonly ErrorPredictor _predictor = new(table.Law.Budget);

    /// <summary>The bound covers steps no shorter than this: skip a state that comes sooner.</summary>
    public double MinStepS => table.Law.Budget.MinStepS;

    /// <summary>The bound covers steps no longer than this.</summary>
    public double MaxStepS => table.Law.Budget.MaxStepS;

    internal (ErrorState East, ErrorState North) Predicted { get; private set; }

    /// <summary>Replaces the reference. It must begin at least <see cref="StopRules.LeadS"/> after the last step.</summary>
    internal PlannedStop? Stop { get; set; }

    /// <summary>The reference's horizontal acceleration plus its drag, read ahead by the time that a command takes to act.</summary>
    public Enu FeedForwardMps2(double timeS)
    {
        var profile = table.Profile;
        ReferenceState ahead = ReferenceAt(timeS + StopRules.LeadS(profile));
        return (ahead.AccelMps2 + (profile.DragPerS * ahead.VelocityMps)).Horizontal;
    }

    /// <summary>Every command returned must be sent, because the next prediction counts on it.</summary>
    /// <param name="timeS">The plan time at which the state was sampled. It must rise from call to call.</param>
    /// <param name="velocityMps">As corrected by a <see cref="MismatchObserver"/>.</param>
    public TrackingCommand Step(double timeS, Enu positionM, Enu velocityMps)
    {
        TrackingLaw law = table.Law;
        ReferenceState now = ReferenceAt(timeS);
        var (east, north) = Predicted = _predictor.Predict(timeS, positionM - now.PositionM, velocityMps - now.VelocityMps);
        double valueM = law.ValueM(east, north);
        Enu feedbackMps2 = law.ControlMps2(east, north, valueM);
        _predictor.Record(timeS, feedbackMps2.East, feedbackMps2.North);
        return new TrackingCommand(
            FeedForwardMps2(timeS) + feedbackMps2,
            valueM <= law.Settings.LevelM ? SetMembership.Inside
                : double.IsFinite(valueM) ? SetMembership.Outside
                : SetMembership.OffTable,
            law.Settings.LevelM - valueM,
            _predictor.ActingMps2);
    }

    internal ReferenceState ReferenceAt(double timeS) => Stop is { } stop ? stop.At(timeS) : reference.At(timeS);
}
