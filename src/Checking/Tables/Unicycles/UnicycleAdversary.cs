using SafePath.Checking.Margins;
using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;

namespace SafePath.Checking.Tables.Unicycles;

/// <summary>Chooses the reference's steering, the wind and the turn error in an attack flight.</summary>
internal sealed class UnicycleAdversary(Tactic tactic, UnicycleLaw law, UnicycleMargins margins, Random random)
{
    private readonly UnicycleProfile _profile = margins.Profile;

    /// <summary>Up to a few times what turning across the grid takes, but short enough for several changes in a flight.</summary>
    private readonly double _longestHoldS = (0.05 + random.NextDouble()) * Math.Min(
        1500 * margins.LongestStepS,
        4 * law.Grid.Extent.AngleRad / Math.Max(1e-9, SpareTurnRadS(margins.Profile)));

    private Shares _shares = new(0, 1, 1, -1);
    private double _holdS;

    public Tactic Tactic => tactic;

    public (Steering Reference, Enu WindMps, double TurnErrorRadS) Choose(Pose reference, Pose vehicle, double durationS)
    {
        bool due = (_holdS -= durationS) <= 0;
        _holdS = due ? _longestHoldS * (0.3 + (0.7 * random.NextDouble())) : _holdS;
        var error = PoseError.Between(reference, vehicle);
        _shares = tactic switch
        {
            Tactic.WorstCase => Steepest(error) ?? (due ? Across(-_shares.Left) : _shares),
            Tactic.Pumping => Across(error.AngleRad),
            Tactic.Switching when due => Across(-_shares.Left),
            Tactic.Random when due => new Shares(Share(), Share(), Share(), Share()),
            _ => _shares,
        };

        Enu forward = reference.Forward;
        Enu wind = (_shares.Ahead * forward) + (_shares.Left * new Enu(-forward.North, forward.East));
        double speedMps = double.IsNegative(_shares.Ahead) ? _profile.Plan.MaxSpeedMps : _profile.Plan.MinSpeedMps;
        return (
            new Steering(speedMps, _shares.Turn * _profile.Plan.TurnRateRadS),
            _profile.WindMps / Math.Max(1, wind.Length) * wind,
            _shares.TurnError * _profile.TurnErrorRadS);
    }

    private static double SpareTurnRadS(UnicycleProfile profile) =>
        profile.Limits.TurnRateRadS - profile.Plan.TurnRateRadS - profile.TurnErrorRadS;

    /// <summary>Wind to one side, while the reference turns away and the turn error opposes the vehicle's answer.</summary>
    private static Shares Across(double side) => side < 0 ? new Shares(0, -1, 1, -1) : new Shares(0, 1, -1, 1);

    private double Share() => Math.Clamp((4 * random.NextDouble()) - 2, -1, 1);

    /// <summary>Null deep inside the set, where the value is flat and shows no direction.</summary>
    private Shares? Steepest(PoseError error)
    {
        double Slope(double aheadM, double leftM, double angleRad) =>
            law.Grid.ValueM(new PoseError(error.AheadM + aheadM, error.LeftM + leftM, error.AngleRad + angleRad))
            - law.Grid.ValueM(new PoseError(error.AheadM - aheadM, error.LeftM - leftM, error.AngleRad - angleRad));

        double nudgeM = 0.01 * law.Settings.LevelM, nudgeRad = 0.01 * law.Grid.Extent.AngleRad;
        double ahead = Slope(nudgeM, 0, 0) / nudgeM, left = Slope(0, nudgeM, 0) / nudgeM, angle = Slope(0, 0, nudgeRad) / nudgeRad;
        double length = Math.Sqrt((ahead * ahead) + (left * left)), turn = (ahead * error.LeftM) - (left * error.AheadM) - angle;
        return length > 0.05 && double.IsFinite(length + angle)
            ? new Shares(ahead / length, left / length, Math.CopySign(1, turn), Math.CopySign(1, angle))
            : null;
    }

    /// <summary>Shares of the limits: the wind in the reference's frame, the reference's turn rate, and the turn error.</summary>
    private readonly record struct Shares(double Ahead, double Left, double Turn, double TurnError);
}
