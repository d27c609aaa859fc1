using System.Runtime.CompilerServices;

namespace SafePath.Precompute.LevelSets;

/// <summary>Left and right slopes along one axis, for a whole row of nodes.</summary>
internal static unsafe class Derivatives<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FirstOrder(float* row, int length, nint stride, float perSpacing, float* left, float* right)
    {
        for (int i = 0; i < length; i += T.Count)
        {
            T centre = T.Load(row + i);
            ((centre - T.Load(row + i - stride)) * perSpacing).Store(left + i);
            ((T.Load(row + i + stride) - centre) * perSpacing).Store(right + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Eno2(float* row, int length, nint stride, float perSpacing, float* left, float* right)
    {
        for (int i = 0; i < length; i += T.Count)
        {
            float* at = row + i;
            T before = T.Load(at - stride), centre = T.Load(at), after = T.Load(at + stride);
            T d0 = before - T.Load(at - (2 * stride)), d1 = centre - before, d2 = after - centre, d3 = T.Load(at + (2 * stride)) - after;
            T bend = d2 - d1;
            ((d1 + (T.Smaller(bend, d1 - d0) * 0.5f)) * perSpacing).Store(left + i);
            ((d2 - (T.Smaller(bend, d3 - d2) * 0.5f)) * perSpacing).Store(right + i);
        }
    }

    /// <summary>In Jiang and Peng's form: a central difference that both sides share, and a weighted correction for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Weno5(float* row, int length, nint stride, float perSpacing, float* left, float* right)
    {
        for (int i = 0; i < length; i += T.Count)
        {
            float* at = row + i;
            T v1 = T.Load(at - (2 * stride)), v2 = T.Load(at - stride), v3 = T.Load(at);
            T v4 = T.Load(at + stride), v5 = T.Load(at + (2 * stride));
            T d0 = v1 - T.Load(at - (3 * stride)), d1 = v2 - v1, d2 = v3 - v2;
            T d3 = v4 - v3, d4 = v5 - v4, d5 = T.Load(at + (3 * stride)) - v5;
            T central = (((d2 + d3) * 7f) - d1 - d4) * (1f / 12);

            // Smoothness is measured against the steepest slope, so the weights do not depend on units and cannot underflow.
            T steepest = T.Max(T.Max(T.Max(T.Abs(d0), T.Abs(d1)), T.Max(T.Abs(d2), T.Abs(d3))), T.Max(T.Abs(d4), T.Abs(d5))) + 1e-15f;
            T scale = (T)1f / steepest;
            T b0 = (d1 - d0) * scale, b1 = (d2 - d1) * scale, b2 = (d3 - d2) * scale, b3 = (d4 - d3) * scale, b4 = (d5 - d4) * scale;
            ((central - (Correction(b0, b1, b2, b3) * steepest)) * perSpacing).Store(left + i);
            ((central + (Correction(b4, b3, b2, b1) * steepest)) * perSpacing).Store(right + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Correction(T a, T b, T c, T d)
    {
        T ab = a - b, bc = b - c, cd = c - d;
        T r0 = Roughness(ab, a - (b * 3f)), r1 = Roughness(bc, b + c), r2 = Roughness(cd, (c * 3f) - d);
        T w0 = r1 * r2, w1 = r0 * r2 * 6f, w2 = r0 * r1 * 3f;
        T third = bc - cd;
        return (((w0 * (ab - bc) * (1f / 3)) + (w2 * third * (1f / 6))) / (w0 + w1 + w2)) - (third * (1f / 12));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Roughness(T jump, T bend)
    {
        T indicator = (jump * jump * 13f) + (bend * bend * 3f) + 12e-6f;
        return indicator * indicator;
    }
}
