using System.Runtime.CompilerServices;
using SafePath.Core.Frames;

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
    internal sealed class Run(INeighbour owner, Stage[] stages)
    {
        public INeighbour Owner { get; } = owner;

        public Stage[] Stages { get; } = stages;

        public Disc Bounds { get; } = Enclose([.. stages.Select(stage => stage.Bounds)]);

        public Period Time { get; } = new(stages[0].Time.FromS, stages[^1].Time.UntilS);

        public double LowM { get; } = stages.Min(stage => stage.LowM);

        public double HighM { get; } = stages.Max(stage => stage.HighM);
    }
}
