namespace SafePath.Core.Protocol;

/// <summary>Why a flight's guarantee was lost. The numbers are on the wire: add new ones, change none.</summary>
public enum Cause : byte
{
    None = 0,
    TakenOver = 1,
    Restarted = 2,
    Rebooted = 3,
    LoopStall = 4,
    LinkLost = 5,
    StateLost = 6,
    OriginMoved = 7,
    EstimateJump = 8,
    GpsLost = 9,
    EstimatorFault = 10,
    LowBattery = 11,
    Disturbance = 12,
    LeftTable = 13,
    NotCaptured = 14,
    NotDown = 15,
    LeftSet = 16,
    LeftColumn = 17,
    HeightError = 18,
    LongStep = 19,
    EstimatorReset = 20,
    ClockError = 21,
    ParameterChanged = 22,
    CoarsePosition = 23,
    Stopped = 24,
    LinkSlow = 25,
    Aborted = 26,
    ReceiverInaccurate = 28,
}
