using System.Runtime.CompilerServices;
using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>A neighbour's stages, in runs that a query can pass over whole.</summary>
internal sealed class Trail
{
    private const int StagesInRun = 8;
    private const int RunsInReach = 16;

    /// <summary>A flight is cut up once, however many later vehicles avoid it.</summary>
    private static readonly ConditionalWeakTable<INeighbour, Trail> Known = [];

    private readonly (Disc Bounds, Run[] Runs)[] _reaches;

    private Trail(INeighbour owner) => _reaches =
    [
        .. owner.Stages(Period.Always).Chunk(StagesInRun).Select(stages => new Run(owner, stages)).Chunk(RunsInReach)
            .Select(runs => (Enclose([.. runs.Select(run => run.Bounds)]), runs)),
    ];

    public static Trail Of(INeighbour owner) => Known.GetValue(owner, static key => new Trail(key));

    /// <summary>Adds the runs that touch a disc.</summary>
    public void Collect(Disc near, List<Run> found)
    {
        foreach (var (bounds, runs) in _reaches)
        {
            for (int i = bounds.Touches(near) ? 0 : runs.Length; i < runs.Length; i++)
            {
                if (runs[i].Bounds.Touches(near))
                {
                    found.Add(runs[i]);
                }
            }
        }
    }

    private static Disc Enclose(Disc[] discs)
    {
        Enu centreM = (discs[0].CentreM + discs[^1].CentreM) / 2;
        return new Disc(centreM, discs.Max(disc => (disc.CentreM - centreM).Length + disc.RadiusM));
    }

    /// <summary>Stages that follow each other.</summary>
    internal sealed class Run
    {
        /// <summary>Its top is at least that of every reserve in the run.</summary>
        private readonly Reserve? _highest;

        public Run(INeighbour owner, Stage[] stages)
        {
            (Owner, Stages, Bounds) = (owner, stages, Enclose([.. stages.Select(stage => stage.Bounds)]));
            Time = new Period(stages[0].Time.FromS, stages[^1].Time.UntilS);
            (LowM, HighM) = (stages.Min(stage => stage.LowM), stages.Max(stage => stage.HighM));
            Reserve[] reserves = [.. stages.Where(stage => stage.Stop is { IsFlying: true }).Select(stage => stage.Stop!.Reserve)];
            _highest = reserves.Length > 0
                ? reserves[0] with { TopM = reserves.Max(reserve => reserve.TopM), SinkFromS = reserves.Max(reserve => reserve.SinkFromS) }
                : null;
        }

        public INeighbour Owner { get; }

        public Stage[] Stages { get; }

        public Disc Bounds { get; }

        public Period Time { get; }

        public double LowM { get; }

        public double HighM { get; }

        /// <summary>False if it is so long before or after a stage that neither vehicle's stop can matter to the other.</summary>
        /// <param name="lowM">The bottom of that stage's tube.</param>
        public bool Matters(Period time, double lowM, in Reserve reserve, Stopper stopper, double neededM)
        {
            double windowS = stopper.AbortWindowS(Stages[0].Stop!.Stopper);
            if (Time.FromS > time.UntilS + windowS)
            {
                return LowM - reserve.TopAtM(Time.FromS) < neededM;
            }

            return Time.UntilS >= time.FromS - windowS || lowM - _highest?.TopAtM(time.FromS) < neededM;
        }
    }
}
