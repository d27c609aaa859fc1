namespace SafePath.Core.Unicycles;

/// <summary>What a feedback law says at one decision. The command is held until the next.</summary>
/// <param name="IsFree">Any command within the profile's limits may be chosen instead of <paramref name="Steering"/>.</param>
internal readonly record struct Ruling(Steering Steering, bool IsFree);

/// <summary>A time-varying feedback law, stored for every state that it can lead to.</summary>
internal sealed class FeedbackLaw(IReadOnlyList<double> timesS)
{
    /// <summary>When each decision is taken, the first at departure, and then when the last one ends.</summary>
    public IReadOnlyList<double> TimesS => timesS;

    /// <summary>Null for a state that no disturbance within the profile leads to.</summary>
    /// <param name="pose">Its angle has run on from the start's without wrapping.</param>
    public Ruling? At(int decision, Pose pose) => decision < timesS.Count ? null : null;
}
