namespace SafePath.Core.Protocol;

/// <summary>Why a vehicle will not start. The numbers are on the wire: add new ones, change none.</summary>
public enum Blocker : byte
{
    None = 0,
    NoPlan = 1,
    NoAutopilot = 2,
    NotPx4Multicopter = 3,
    Armed = 4,
    NoState = 5,
    EstimatorNotReady = 6,
    NoOrigin = 7,
    NoClock = 8,
    NotOnPad = 9,
    WrongAltitude = 10,
    Busy = 11,
    OtherPlan = 12,
    TooLate = 13,
    TooFarAhead = 14,
    StateTooSlow = 15,
    UnicycleTableOnMulticopter = 16,
    UnicycleTableOnRealVehicle = 17,
    MulticopterTableOnUnicycle = 18,
    StartOutsideSet = 19,
    NoOwnLoop = 20,
    NotLanded = 21,
    NoGps = 22,
    Inaccurate = 23,
    LinkTooSlow = 24,
    ModeTooSlow = 25,
    ClockUncertain = 26,
    Battery = 27,
    Parameter = 28,
}

public static class BlockerText
{
    /// <summary>Short enough for one MAVLink status text, with a few words before it.</summary>
    public static string Describe(this Blocker blocker) => blocker switch
    {
        Blocker.None => "ready",
        Blocker.NoPlan => "no plan is stored",
        Blocker.NoAutopilot => "the autopilot is silent",
        Blocker.NotPx4Multicopter => "not a PX4 multicopter",
        Blocker.Armed => "the vehicle is armed",
        Blocker.NoState => "no position is arriving",
        Blocker.EstimatorNotReady => "the estimator is not ready",
        Blocker.NoOrigin => "the local origin is unknown",
        Blocker.NoClock => "the autopilot has no UTC time",
        Blocker.NotOnPad => "the vehicle is not on its pad",
        Blocker.WrongAltitude => "not at the plan's ground altitude",
        Blocker.Busy => "another start is in force",
        Blocker.OtherPlan => "the start names another plan",
        Blocker.TooLate => "the departure is too soon or past",
        Blocker.TooFarAhead => "the start is over 10 min ahead",
        Blocker.StateTooSlow => "positions arrive too slowly",
        Blocker.UnicycleTableOnMulticopter => "a unicycle's table on a multicopter",
        Blocker.UnicycleTableOnRealVehicle => "unicycles fly only in the simulator",
        Blocker.MulticopterTableOnUnicycle => "a multicopter's plan on a unicycle",
        Blocker.StartOutsideSet => "the start pose is outside the set",
        Blocker.NoOwnLoop => "a unicycle has no loop of its own",
        Blocker.NotLanded => "the vehicle is not on the ground",
        Blocker.NoGps => "there is no GPS fix",
        Blocker.Inaccurate => "the position is too uncertain",
        Blocker.LinkTooSlow => "the link's latency is too long",
        Blocker.ModeTooSlow => "the mode is reported too seldom",
        Blocker.ClockUncertain => "the clock is too uncertain",
        Blocker.Battery => "the battery is low or unknown",
        Blocker.Parameter => "a PX4 parameter is unfit or unread",
        _ => $"reason {(byte)blocker}",
    };
}
