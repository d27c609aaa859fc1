using System.Runtime.CompilerServices;
using SafePath.Checking.ForwardSets;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Models;

namespace SafePath.Precompute.Planning.Feedback;

/// <summary>The paper's laws at one heading and one decision, read from the value as it will be at the decision's end.</summary>
internal sealed class OptimalFeedback
{
    private const byte FreeCode = 1;

    /// <summary>Just under one, so that the value still tells apart commands that pass an obstacle equally close.</summary>
    private const float OnTheWayWeight = 0.9f;

    private readonly float[] _values;
    private readonly (float Share, float[] Values)[] _obstacles;
    private readonly Axis _north;
    private readonly Axis _east;
    private readonly float _windM;
    private readonly float _tieM;
    private readonly Outcome[] _commands;
    private readonly Outcome[] _extremes;

    /// <param name="obstacles">As they are at some shares of the decision. The value at its end knows nothing of them.</param>
    public OptimalFeedback(
        GridFunction next,
        IEnumerable<(double Share, GridFunction Obstacle)> obstacles,
        Resolution resolution,
        UnicycleProfile profile,
        double angleRad,
        double durationS)
    {
        _obstacles = [.. obstacles.Select(then => ((float)then.Share, then.Obstacle.Storage))];
        (_values, _north, _east) = (next.Storage, next.Grid[Unicycle.North], next.Grid[Unicycle.East]);
        (_windM, _tieM) = ((float)(profile.WindMps * durationS), (float)(1e-4 * resolution.CellM));
        Outcome After(Steering steering) => Outcome.At(new Pose(0, 0, angleRad).After(steering, durationS), next.Grid);
        _commands = [.. resolution.Rulings.Skip(1).Select(ruling => After(ruling.Steering))];
        var (slowMps, fastMps, turnRadS) = profile.Limits;
        turnRadS += resolution.TurnErrorRadS;
        _extremes =
        [
            .. from speedMps in new[] { slowMps, fastMps }
               from rateRadS in new[] { -turnRadS, turnRadS, 0 }
               select After(new Steering(speedMps, rateRadS)),
        ];
    }

    /// <summary>Rules on each cell, at the middle of what it holds.</summary>
    /// <param name="freeBelowM">A cell is free if no command and no disturbance can raise the value above this.</param>
    public void Rule(Sheet sheet, Lattice lattice, double freeBelowM)
    {
        for (int i = 0; i < sheet.Cells.Length; i++)
        {
            var (south, north, west, east) = Patch.Box(sheet.Patches[i]);
            Pose pose = lattice.At(sheet.Heading, sheet.Cells[i].Row + ((south + north) / 2), sheet.Cells[i].Column + ((west + east) / 2));
            sheet.Codes[i] = IsFree(pose, freeBelowM) ? FreeCode : Best(pose);
        }
    }

    /// <summary>The code of the command that leads to the least value.</summary>
    public byte Best(Pose pose)
    {
        var (row, column) = Locate(pose);
        var (best, leastM) = (0, float.PositiveInfinity);
        for (int i = 0; i < _commands.Length; i++)
        {
            if (ValueM(row, column, _commands[i]) is var endM && endM < leastM - _tieM
                && endM + (OnTheWayWeight * Math.Max(0, OnTheWayM(row, column, _commands[i]) - endM)) is var valueM
                && valueM < leastM - _tieM)
            {
                (best, leastM) = (i, valueM);
            }
        }

        return (byte)(FreeCode + 1 + best);
    }

    private bool IsFree(Pose pose, double freeBelowM)
    {
        var (row, column) = Locate(pose);
        foreach (ref readonly Outcome outcome in _extremes.AsSpan())
        {
            if (!(ValueM(row, column, outcome) + _windM <= freeBelowM && OnTheWayM(row, column, outcome) + _windM <= freeBelowM))
            {
                return false;
            }
        }

        return true;
    }

    private (float Row, float Column) Locate(Pose pose) =>
        ((float)((pose.NorthM - _north.Min) / _north.Spacing), (float)((pose.EastM - _east.Min) / _east.Spacing));

    private float ValueM(float row, float column, in Outcome outcome)
    {
        Spot spot = SpotAt(row + outcome.Rows, column + outcome.Columns);
        float sumM = 0;
        foreach (var (first, weight) in outcome.Planes)
        {
            sumM += weight * spot.Read(_values, first);
        }

        return sumM;
    }

    private float OnTheWayM(float row, float column, in Outcome outcome)
    {
        float mostM = float.NegativeInfinity;
        foreach (var (share, values) in _obstacles)
        {
            mostM = Math.Max(mostM, SpotAt(row + (share * outcome.Rows), column + (share * outcome.Columns)).Read(values, 0));
        }

        return mostM;
    }

    /// <summary>Past the grid's edge the last cell's slope runs on. That is outside the area, where the value rises.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Spot SpotAt(float row, float column)
    {
        int south = Math.Clamp((int)row, 0, _north.Nodes - 2), west = Math.Clamp((int)column, 0, _east.Nodes - 2);
        return new Spot((south * _east.Nodes) + west, _east.Nodes, row - south, column - west);
    }

    /// <summary>A place between four nodes of a plane.</summary>
    private readonly record struct Spot(int Corner, int Width, float Up, float Right)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public float Read(float[] values, int first)
        {
            int at = first + Corner;
            float low = values[at] + (Right * (values[at + 1] - values[at]));
            float high = values[at + Width] + (Right * (values[at + Width + 1] - values[at + Width]));
            return low + (Up * (high - low));
        }
    }

    /// <summary>Where a command ends, in the grid's terms.</summary>
    private readonly record struct Outcome(float Rows, float Columns, (int First, float Weight)[] Planes)
    {
        /// <summary>Cubic in heading, since a straight line between nodes would put every best heading on a node.</summary>
        public static Outcome At(Pose end, Grid grid)
        {
            Axis angle = grid[Unicycle.Angle];
            double position = end.AngleRad / angle.Spacing, t = position - Math.Floor(position);
            (int, float) Plane(int step, double weight) => (
                ((((int)Math.Floor(position) + step) % angle.Nodes) + angle.Nodes) % angle.Nodes * (grid.NodeCount / angle.Nodes),
                (float)weight);
            return new Outcome(
                (float)(end.NorthM / grid[Unicycle.North].Spacing),
                (float)(end.EastM / grid[Unicycle.East].Spacing),
                [
                    Plane(-1, -t * (1 - t) * (1 - t) / 2),
                    Plane(0, 1 + (t * t * ((1.5 * t) - 2.5))),
                    Plane(1, t * (0.5 + (t * (2 - (1.5 * t))))),
                    Plane(2, -t * t * (1 - t) / 2),
                ]);
        }
    }
}
