using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>A sum of squares that depend on a spline's free points, with the equations of Newton's step towards its least value.</summary>
/// <param name="axes">Two for a level spline, and three for one that slopes.</param>
internal sealed class Penalty(int points, int axes)
{
    private readonly BandedSystem _system = new(axes * (points - (2 * Spline.Pinned)), 4 * axes);

    public double Value { get; private set; }

    /// <summary>Without the equations, a sum costs far less.</summary>
    public bool HasEquations { get; private set; }

    public void Begin(bool withEquations)
    {
        (Value, HasEquations) = (0, withEquations);
        if (withEquations)
        {
            _system.Clear();
        }
    }

    /// <summary>The step, for each axis of each free point in turn. It is good until the next sum with equations.</summary>
    public double[] Step() => _system.Solve();

    public void Add(double value) => Value += value;

    /// <summary>Adds the equations of half the square of an excess, given its gradient at some points in a row.</summary>
    public void Pull(int first, ReadOnlySpan<Enu> gradients, double excess, double weight = 1)
    {
        int start = axes * (first - Spline.Pinned), from = Math.Max(0, -start);
        int until = Math.Min(axes * gradients.Length, _system.Size - start);
        Span<double> flat = stackalloc double[12];
        for (int i = 0; i < gradients.Length; i++)
        {
            (flat[axes * i], flat[(axes * i) + 1], flat[(axes * i) + 2]) = gradients[i];
        }

        for (int i = from; i < until; i++)
        {
            _system.Right[start + i] -= weight * excess * flat[i];
            Span<double> row = _system.Row(start + i, start + from);
            for (int j = from; j <= i; j++)
            {
                row[j - from] += weight * flat[i] * flat[j];
            }
        }
    }

    /// <summary>Adds the equations of a spring on a blend of points.</summary>
    /// <param name="stretch">The blend's distance from where the spring is slack.</param>
    /// <param name="level">The stiffness in each level direction.</param>
    /// <param name="upright">The stiffness in height.</param>
    public void Spring(int first, double[] weights, Enu stretch, double level, double upright)
    {
        int start = first - Spline.Pinned, from = Math.Max(0, -start), until = Math.Min(weights.Length, (_system.Size / axes) - start);
        for (int i = from; i < until; i++)
        {
            for (int axis = 0; axis < axes; axis++)
            {
                int index = (axes * (start + i)) + axis;
                double stiffness = weights[i] * (axis < 2 ? level : upright);
                _system.Right[index] -= stiffness * axis switch { 0 => stretch.East, 1 => stretch.North, _ => stretch.Up };
                Span<double> row = _system.Row(index, (axes * (start + from)) + axis);
                for (int j = from; j <= i; j++)
                {
                    row[axes * (j - from)] += stiffness * weights[j];
                }
            }
        }
    }
}
