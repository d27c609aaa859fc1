using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SafePath.Core.Frames;
using SafePath.Core.Unicycles;

namespace SafePath.Checking.ForwardSets;

/// <summary>
/// An <see cref="Outline"/> in one vector, measured in cells from a cell's centre. Adding two gives their Minkowski sum,
/// and the larger of each side gives a polygon that holds both.
/// </summary>
internal static unsafe class Patch
{
    private const int Quarter = Outline.Sides / 4;

    /// <summary>A cut and an edge bound the sides between them, so the edge is from two to seven sides away, either way.</summary>
    private const int EdgesEachWay = (Outline.Sides / 2) - 2;

    private static readonly Vector512<float> NormalsEast = Of(normal => normal.East);
    private static readonly Vector512<float> NormalsNorth = Of(normal => normal.North);
    private static readonly Vector512<float> WholeCell = Of(normal => (Math.Abs(normal.East) + Math.Abs(normal.North)) / 2);
    private static readonly Vector512<float>* Weights = AllWeights();

    public static Vector512<float> Empty => Vector512.Create(-1e30f);

    public static Vector512<float> Of(Func<Enu, double> reach) =>
        Vector512.Create<float>([.. Enumerable.Range(0, Outline.Sides).Select(side => (float)reach(Outline.Normal(side)))]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Point(float row, float column) => (NormalsNorth * row) + (NormalsEast * column);

    public static bool IsEmpty(Vector512<float> patch) => patch.ToScalar() < -1e29f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsFull(Vector512<float> patch) => Vector512.EqualsAll(patch, WholeCell);

    public static (float South, float North, float West, float East) Box(Vector512<float> patch) =>
        (-patch[3 * Quarter], patch[Quarter], -patch[2 * Quarter], patch[0]);

    /// <summary>Widens what a cell holds to take in the part of a polygon that lies in the cell.</summary>
    /// <returns>True if that has filled the cell, so that nothing more can change it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Include(ref Vector512<float> held, Vector512<float> polygon)
    {
        Vector512<float> part = Vector512.MinNative(polygon, WholeCell);
        if (!Vector512.LessThanOrEqualAll(part, held) && !Vector512.LessThanAny(polygon, -WholeCell))
        {
            held = Vector512.MaxNative(held, Tighten(part, polygon));
            return IsFull(held);
        }

        return false;
    }

    /// <summary>The greatest distance from a point to the polygon's corners, or more if some edge does not touch it.</summary>
    public static double Furthest(Vector512<float> patch, Enu point)
    {
        double most = 0;
        for (int side = 0; side < Outline.Sides; side++)
        {
            int next = (side + 1) % Outline.Sides;
            most = Math.Max(most, (Outline.Corner(side, patch[side], patch[next]) - point).HorizontalLength);
        }

        return most;
    }

    /// <summary>Where the cell's border cuts an edge there is a new corner, and the sides between the two reach no further.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Tighten(Vector512<float> part, Vector512<float> polygon)
    {
        float* reach = (float*)&polygon;

        // The four sides that face the cell's borders.
        uint cuts = (uint)Vector512.GreaterThan(polygon, Vector512.Create(0.5f)).ExtractMostSignificantBits() & 0x1111;
        for (; cuts != 0; cuts &= cuts - 1)
        {
            int cut = BitOperations.TrailingZeroCount(cuts);
            Vector512<float>* weights = Weights + (cut / Quarter * 3 * EdgesEachWay);
            for (int away = 2; away < 2 + EdgesEachWay; away++, weights += 3)
            {
                Vector512<float> ahead = Vector512.Create(reach[(uint)(cut + away) % Outline.Sides]);
                Vector512<float> behind = Vector512.Create(reach[(uint)(cut + Outline.Sides - away) % Outline.Sides]);
                part = Vector512.MinNative(
                    part, Vector512.MultiplyAddEstimate(weights[2], behind, Vector512.MultiplyAddEstimate(weights[1], ahead, weights[0])));
            }
        }

        return part;
    }

    /// <summary>
    /// A normal between two others is their sum with positive weights, and so is its bound. For each cut and each distance of an edge
    /// there are three vectors: the cut's part, and the weights of the edges that far ahead and behind.
    /// </summary>
    private static Vector512<float>* AllWeights()
    {
        static double Turn(Enu from, Enu to) => (from.East * to.North) - (from.North * to.East);

        // Aligned so that no load spans two cache lines. They are made once and never freed.
        const int VectorBytes = Outline.Sides * sizeof(float);
        var all = (Vector512<float>*)NativeMemory.AlignedAlloc(4 * 3 * EdgesEachWay * VectorBytes, VectorBytes);
        Vector512<float>* next = all;
        for (int pair = 0; pair < 4 * EdgesEachWay; pair++)
        {
            var (cut, away) = (pair / EdgesEachWay * Quarter, 2 + (pair % EdgesEachWay));
            (double OfCut, double OfEdge) Split(Enu normal, int way)
            {
                var (first, second) = (Outline.Normal(cut), Outline.Normal((cut + (way * away) + Outline.Sides) % Outline.Sides));
                var (ofCut, ofEdge) = (Turn(normal, second) / Turn(first, second), Turn(first, normal) / Turn(first, second));
                return ofCut > 0.01 && ofEdge > 0.01 ? (ofCut, ofEdge) : default;
            }

            *next++ = Of(normal => Split(normal, 1).OfCut + Split(normal, -1).OfCut is > 0 and var ofCut ? ofCut / 2 : 1);
            *next++ = Of(normal => Split(normal, 1).OfEdge);
            *next++ = Of(normal => Split(normal, -1).OfEdge);
        }

        return all;
    }
}
