namespace SafePath.Onboard.Flight;

/// <summary>Who holds the horizontal position above the hand-over height.</summary>
public enum Controller
{
    Table,

    /// <summary>The autopilot's own loop with the same feed-forward. It has no bound and no guarantee, and exists for comparison.</summary>
    Autopilot,
}
