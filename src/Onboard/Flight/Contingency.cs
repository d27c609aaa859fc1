using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

internal enum Reaction
{
    /// <summary>Nothing more is sent.</summary>
    LetGo,

    /// <summary>One braking setpoint and no command, since the mode cannot be seen. The autopilot's own failsafe then lands.</summary>
    Brake,

    /// <summary>One braking setpoint, and Land.</summary>
    Land,

    /// <summary>The plan, or its stop, is flown on, which keeps the vehicle nearest to where the others expect it.</summary>
    FlyOn,
}

/// <summary>What a multicopter does about one cause. Every reaction loses the guarantee.</summary>
/// <param name="DeadlineS">From the cause to the reaction, at a control period of 0.02 s.</param>
/// <param name="StopsFirst">It gets the planned stop instead, if the guarantee holds and a stop fits.</param>
internal sealed record Contingency(Cause Cause, double DeadlineS, Reaction Reaction, bool StopsFirst = false)
{
    private static readonly Contingency[] Table =
    [
        new(Cause.TakenOver, 0.05, Reaction.LetGo),
        new(Cause.Restarted, 1.1, Reaction.LetGo),
        new(Cause.Rebooted, 0.05, Reaction.LetGo),
        new(Cause.LoopStall, 0.05, Reaction.Brake),
        new(Cause.Stopped, 0.05, Reaction.Brake),
        new(Cause.LinkLost, 0.45, Reaction.Brake),
        new(Cause.Aborted, 0.05, Reaction.Land, StopsFirst: true),
        new(Cause.StateLost, 0.45, Reaction.Land),
        new(Cause.OriginMoved, 0.05, Reaction.Land),
        new(Cause.EstimateJump, 0.05, Reaction.Land),
        new(Cause.GpsLost, 1.1, Reaction.Land),
        new(Cause.ReceiverInaccurate, 0.5, Reaction.Land),
        new(Cause.EstimatorFault, 1.6, Reaction.Land),
        new(Cause.LowBattery, 0.25, Reaction.Land, StopsFirst: true),
        new(Cause.Disturbance, 2, Reaction.Land),
        new(Cause.LeftTable, 0.05, Reaction.Land),
        new(Cause.NotCaptured, 0.05, Reaction.Land),
        new(Cause.NotDown, 0.05, Reaction.Land),
        new(Cause.HeightLost, 3.05, Reaction.Land),
        new(Cause.LeftSet, 0.05, Reaction.FlyOn),
        new(Cause.LeftColumn, 0.05, Reaction.FlyOn),
        new(Cause.HeightError, 0.05, Reaction.FlyOn),
        new(Cause.LongStep, 1, Reaction.FlyOn),
        new(Cause.LinkSlow, 0.6, Reaction.FlyOn),
        new(Cause.EstimatorReset, 0.05, Reaction.FlyOn),
        new(Cause.ClockError, 4.2, Reaction.FlyOn),
        new(Cause.ParameterChanged, 0.05, Reaction.FlyOn),
    ];

    /// <summary>Of several causes, the first here decides.</summary>
    public static IReadOnlyList<Contingency> Ranked => Table;

    /// <summary>A cause that only another model has comes after all of these.</summary>
    public static int RankOf(Cause cause)
    {
        int rank = 0;
        while (rank < Table.Length && Table[rank].Cause != cause)
        {
            rank++;
        }

        return rank;
    }
}
