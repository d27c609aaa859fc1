using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Onboard.Flight.Multicopters;

namespace SafePath.Onboard.Flight.Monitoring;

/// <summary>A vehicle on the ground keeps its place only while it is seen to stay there.</summary>
internal sealed class RestWatch(Guarantee guarantee, MulticopterMission mission, AcceptedStart start)
{
    private readonly LocalFrame _frame = new(mission.Plan.Origin, start.Autopilot.Origin ?? default, start.Sample.PositionM);

    /// <param name="mayBeArmed">It is standing down, and need only stay landed.</param>
    /// <param name="stoppedAtM">Where its stop ends, if it has made one.</param>
    public void Watch(in Observation seen, bool mayBeArmed, Enu? stoppedAtM)
    {
        AutopilotState autopilot = seen.Autopilot;
        if (!autopilot.Heard || (autopilot.Armed && !(mayBeArmed && autopilot.Landed == true)))
        {
            double silentS = (seen.Now - autopilot.ConfirmedAt)?.TotalSeconds ?? 0;
            guarantee.Lose(autopilot.Heard ? Cause.TakenOver : Cause.LinkLost, silentS);
        }
        else if (stoppedAtM is { } placeM && seen.Sample is { } sample)
        {
            // Someone may fetch a vehicle that has stopped while the others still fly.
            double offM = (_frame.PositionToPlan(sample.PositionM) - placeM).HorizontalLength;
            if (offM + mission.Table.Profile.NavigationErrorM > mission.RestingReserveM)
            {
                guarantee.Lose(Cause.LeftColumn, offM);
            }
        }
    }
}
