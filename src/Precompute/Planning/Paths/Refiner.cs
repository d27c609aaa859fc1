using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>
/// Bends and retimes a path until no small change lets it leave later. It passes everything on the side that it did before:
/// choosing sides is the search's job.
/// </summary>
internal sealed class Refiner(Sky sky, CancellationToken cancellation)
{
    /// <summary>A step's time grows with about the cube of this. A longer path, such as one that circles, is left as found.</summary>
    private const int MostLegs = 200;

    private const double MostTrust = 0.1;
    private const double LeastTrust = 2e-5;

    /// <summary>A gain below this share of the flight is not worth another step.</summary>
    private const double LeastGain = 2e-5;

    /// <summary>This often, a descent that only creeps is ended.</summary>
    private const int StepsPerMark = 6;

    private readonly Course _course = sky.Course;

    /// <param name="draft">One that the sky accepts, as it does the result.</param>
    public Draft Improve(Draft draft)
    {
        for (int round = 0; round < 4 && Split(draft) is { } jointed; round++)
        {
            Draft before = draft;
            draft = Descend(draft, jointed);
            if (draft.StartS - before.StartS < 100 * LeastGain * draft.DurationS)
            {
                break;
            }
        }

        return draft;
    }

    /// <summary>Pushes a path out of whatever it meets. Null if that fails.</summary>
    public Draft? Repair(Draft draft)
    {
        if (Split(draft) is not { } jointed)
        {
            return null;
        }

        double trust = MostTrust / 2;
        Contacts near = Look(jointed, trust);
        for (int step = 0; step < 25 && trust > LeastTrust && !Passes(near); step++)
        {
            Contacts next = Look(LinearStep.From(_course, near, Evenly(near.Draft, trust), 0, out _), trust);
            (near, trust) = next.LeastRoomM > near.LeastRoomM ? (next, trust) : (near, trust / 3);
        }

        return Passes(near) ? near.Draft.Tidied() : null;
    }

    private static double[] Evenly(Draft draft, double trust) => [.. Enumerable.Repeat(trust, LinearStep.Variables(draft))];

    /// <summary>Gives the path enough joints to bend anywhere, and sharply at its start. Null if that takes too many.</summary>
    private Draft? Split(Draft draft)
    {
        Leg first = draft.Legs[0];
        double turnS = 0.5 / _course.Limits.TurnRateRadS;
        Leg[] legs = first.DurationS > 4 * turnS
            ? [first with { DurationS = turnS }, first with { DurationS = first.DurationS - turnS }, .. draft.Legs[1..]]
            : draft.Legs;
        double Parts(Leg leg) =>
            Math.Ceiling(leg.DurationS * Math.Max(10 / draft.DurationS, Math.Abs(leg.Steering.TurnRateRadS) / (Math.PI / 6)));
        IEnumerable<Leg> Cut(Leg leg) => Enumerable.Repeat(leg with { DurationS = leg.DurationS / Parts(leg) }, (int)Parts(leg));
        return legs.Sum(Parts) > MostLegs ? null : new Draft(draft.StartS, [.. legs.SelectMany(Cut)]);
    }

    private Draft Descend(Draft best, Draft jointed)
    {
        Contacts near = Look(jointed, MostTrust);
        double[] trust = Evenly(near.Draft, MostTrust / 2), last = new double[trust.Length];
        double markS = best.StartS;
        for (int step = 1; step <= 40 && trust.Max() is > LeastTrust and var most; step++)
        {
            if (step % StepsPerMark == 0)
            {
                if (best.StartS > markS && best.StartS - markS < 10 * LeastGain * best.DurationS)
                {
                    break;
                }

                markS = best.StartS;
            }

            Draft trial = LinearStep.From(_course, near, trust, 1, out double[] moves);
            if (trial.StartS - best.StartS < LeastGain * best.DurationS)
            {
                break;
            }

            // The step's own curvature costs some room, which smaller steps win back.
            Contacts next = Look(trial, most);
            for (int fix = 0; fix < 3 && next.LeastRoomM < 1.25 * _course.SpareM && next.Draft.StartS > best.StartS; fix++)
            {
                next = Look(LinearStep.From(_course, next, Evenly(trial, most), 0, out _), most);
            }

            bool better = next.Draft.StartS > best.StartS && Passes(next);
            for (int i = 0; i < trust.Length; i++)
            {
                // A variable that swings back has stepped over its best value.
                double factor = !better ? 0.35 : moves[i] * last[i] < 0 ? 0.5 : moves[i] * last[i] > 0 ? 1.6 : 1;
                trust[i] = Math.Clamp(factor * trust[i], most / 300, MostTrust);
            }

            if (better)
            {
                (near, best, last) = (next, next.Draft.Tidied(), moves);
            }
        }

        return best;
    }

    private Contacts Look(Draft draft, double trust)
    {
        cancellation.ThrowIfCancellationRequested();
        return new Contacts(sky, draft, trust);
    }

    private bool Passes(Contacts near) => near.LeastRoomM >= _course.SpareM && sky.Accepts(near.Draft.Tidied());
}
