using SafePath.Core.Protocol;
using SafePath.Onboard.Board;

namespace SafePath.Onboard.Flight.Checks;

/// <summary>The checks of the companion computer itself. Only those of the parts that are fitted are made.</summary>
internal static class BoardRules
{
    /// <summary>A Raspberry Pi begins to slow down at 80 °C.</summary>
    private const double HottestC = 75;

    public static Check[] All { get; } = [Check.Temperature, Check.UnderVoltage, Check.Consent];

    /// <summary>For each value of <see cref="BoardParts"/>, the vehicle's checks and then those of the parts.</summary>
    public static Check[][] Lists(Check[] ofVehicle) =>
    [
        .. Enumerable.Range(0, (int)BoardParts.All + 1).Select(fitted =>
            ofVehicle.Concat(All.Where(check => Applies(check, (BoardParts)fitted))).ToArray()),
    ];

    public static bool Applies(Check check, BoardParts fitted) => check switch
    {
        Check.Consent => fitted.HasFlag(BoardParts.ConsentSwitch),
        _ => fitted.HasFlag(BoardParts.Sensors),
    };

    public static CheckResult Make(Check check, in BoardState board) => check switch
    {
        Check.Temperature => CheckResult.AtMost(check, board.TemperatureC, HottestC),
        Check.UnderVoltage => CheckResult.AtMost(check, board.UnderVoltageS, 0),
        _ => CheckResult.Holds(check, board.Consent),
    };

    public static Blocker FirstBlocker(in BoardState board)
    {
        foreach (Check check in All)
        {
            if (Applies(check, board.Fitted) && Make(check, board).State != CheckState.Pass)
            {
                return CheckInfo.Of(check).Blocker;
            }
        }

        return Blocker.None;
    }
}
