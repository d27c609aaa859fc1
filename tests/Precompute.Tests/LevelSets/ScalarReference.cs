using SafePath.Precompute.LevelSets;

namespace SafePath.Precompute.Tests.LevelSets;

/// <summary>The <see cref="Dubins"/> problem in the textbook's form: one node at a time, in doubles, with no ghosts or vectors.</summary>
internal sealed class ScalarReference(Grid grid, Scheme scheme, double turnRate, double wind)
{
    public double[] Step(double[] value, double step, float[] target, float[] obstacle)
    {
        double[] Stage(double[] from, double kept) => [.. from.Select((v, node) => Math.Max(
            Math.Min((kept * value[node]) + ((1 - kept) * (v + (step * Hamiltonian(from, node)))), target[node]), obstacle[node]))];

        return scheme switch
        {
            Scheme.FirstOrder => Stage(value, 0),
            Scheme.Eno2 => Stage(Stage(value, 0), 0.5),
            _ => Stage(Stage(Stage(value, 0), 0.75), 1.0 / 3),
        };
    }

    private static double Weno(double v1, double v2, double v3, double v4, double v5, double epsilon)
    {
        double a1 = 0.1 / Math.Pow(
            (13.0 / 12 * Math.Pow(v1 - (2 * v2) + v3, 2)) + (Math.Pow(v1 - (4 * v2) + (3 * v3), 2) / 4) + epsilon, 2);
        double a2 = 0.6 / Math.Pow((13.0 / 12 * Math.Pow(v2 - (2 * v3) + v4, 2)) + (Math.Pow(v2 - v4, 2) / 4) + epsilon, 2);
        double a3 = 0.3 / Math.Pow(
            (13.0 / 12 * Math.Pow(v3 - (2 * v4) + v5, 2)) + (Math.Pow((3 * v3) - (4 * v4) + v5, 2) / 4) + epsilon, 2);
        return ((a1 * ((2 * v1) - (7 * v2) + (11 * v3))) + (a2 * (-v2 + (5 * v3) + (2 * v4))) + (a3 * ((2 * v3) + (5 * v4) - v5)))
            / (6 * (a1 + a2 + a3));
    }

    private double Hamiltonian(double[] value, int node)
    {
        int[] at = new int[3];
        grid.Split(node, at);
        double Upwind(int axis, double rate) => rate * Slope(value, at, axis, toRight: rate > 0);
        var (east, north) = Math.SinCos(grid[0].At(at[0]));
        return new[] { -turnRate, 0, turnRate }.Min(rate => Upwind(0, rate))
            + new[] { north - wind, Math.Clamp(0, north - wind, north + wind), north + wind }.Max(rate => Upwind(1, rate))
            + Upwind(2, east);
    }

    private double Slope(double[] value, int[] at, int axis, bool toRight)
    {
        // Six differences, from the far upwind side towards the other.
        int sign = toRight ? -1 : 1;
        double[] d = [.. Enumerable.Range(-3, 6).Select(k =>
            sign * (Read(value, at, axis, sign * (k + 1)) - Read(value, at, axis, sign * k)) / grid[axis].Spacing)];
        return scheme switch
        {
            Scheme.FirstOrder => d[2],
            Scheme.Eno2 => d[2] + ((Math.Abs(d[3] - d[2]) <= Math.Abs(d[2] - d[1]) ? d[3] - d[2] : d[2] - d[1]) / 2),
            _ => Weno(d[0], d[1], d[2], d[3], d[4], (1e-6 * d.Max(x => x * x)) + 1e-60),
        };
    }

    private double Read(double[] value, int[] at, int axis, int offset)
    {
        double Node(int index) => value[at
            .Select((i, a) => (Index: a == axis ? index : i, grid[a].Nodes))
            .Aggregate(0, (n, p) => (n * p.Nodes) + p.Index)];
        int nodes = grid[axis].Nodes, wanted = at[axis] + offset, edge = Math.Clamp(wanted, 0, nodes - 1);
        if (wanted == edge || grid[axis].Ends == AxisEnds.Periodic)
        {
            return Node((wanted + nodes) % nodes);
        }

        return Node(edge) + (Math.Abs(wanted - edge) * Math.CopySign(Node(edge) - Node(edge == 0 ? 1 : edge - 1), Node(edge)));
    }
}
