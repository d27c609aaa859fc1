using SafePath.Core.Profiles;

namespace SafePath.Core.Unicycles;

/// <summary>
/// Reads a feedback law along one flight. A heading on the border of two slices may be rounded into either, and the law was proved
/// only for the slices that the last ruling leads to. So the follower remembers those, and settles such a heading in their favour.
/// </summary>
internal sealed class LawFollower(FeedbackLaw law, UnicycleProfile profile)
{
    /// <summary>A heading no further than this many slices outside was put there by rounding. The proof allows for it.</summary>
    public const double Rounding = 1e-4;

    private int _decision;
    private (double Middle, double HalfWidth) _expected;

    /// <summary>The ruling at the next decision. Null for a state that no disturbance within the profile leads to.</summary>
    public Ruling? Next(Pose pose)
    {
        Lattice lattice = law.Lattice;
        double heading = (pose.AngleRad - lattice.Start.AngleRad) / lattice.AngleStepRad;
        double off = Math.IEEERemainder(heading - _expected.Middle, lattice.SlicesPerTurn);
        if (_decision > 0 && Math.Abs(Math.Abs(off) - _expected.HalfWidth) <= Rounding)
        {
            double settled = _expected.Middle + Math.CopySign(_expected.HalfWidth - Rounding, off);
            pose = pose with { AngleRad = lattice.Start.AngleRad + (settled * lattice.AngleStepRad) };
        }

        var (slice, row, column) = lattice.Locate(pose);
        if (law.SheetAt(_decision, slice)?.CodeAt(row, column) is not { } code || code == FeedbackLaw.NoCode)
        {
            return null;
        }

        Ruling ruling = law.Rulings[code - 1];
        var (first, last) = lattice.Turns(ruling, profile, law.TimesS[_decision + 1] - law.TimesS[_decision], fromStart: _decision == 0);
        (_expected, _decision) = ((slice + ((first + last) / 2.0), (last - first + 1) / 2.0), _decision + 1);
        return ruling;
    }
}
