using System.Buffers;
using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace SafePath.Core.Tracking;

/// <summary>
/// The body of a table file. The counts come in blocks that each read the same in both directions, so only the first half of
/// each is stored.
/// </summary>
internal static class CountPacking
{
    public const int MaxNodes = 257;

    public static byte[] Pack(ReadOnlySpan<ushort> counts, int blockLength, int rowLength)
    {
        int half = (blockLength + 1) / 2, stored = counts.Length / blockLength * half;
        byte[] planes = new byte[2 * stored];
        for (int i = 0; i < stored; i++)
        {
            var (block, index) = Math.DivRem(i, half);
            int miss = unchecked((short)(counts[(block * blockLength) + index] - Predict(counts, block, index, blockLength, rowLength)));
            int zigzag = (miss << 1) ^ (miss >> 15);
            (planes[i], planes[stored + i]) = (unchecked((byte)zigzag), unchecked((byte)(zigzag >> 8)));
        }

        byte[] packed = new byte[BrotliEncoder.GetMaxCompressedLength(planes.Length)];
        return BrotliEncoder.TryCompress(planes, packed, out int length, quality: 10, window: 22)
            ? packed[..length]
            : throw new InvalidOperationException("The compressed table outgrew its stated maximum.");
    }

    /// <param name="source">The file's name, for errors.</param>
    public static ushort[] Unpack(byte[] body, int blocks, int blockLength, int rowLength, string source)
    {
        int half = (blockLength + 1) / 2, stored = blocks * half;
        byte[] planes = new byte[2 * stored];
        using var decoder = default(BrotliDecoder);
        if (decoder.Decompress(body, planes, out int read, out int written) != OperationStatus.Done || written != planes.Length)
        {
            throw new InputException($"{source}: the tracking table is corrupt: its values do not fill its grid. Compute it again.");
        }

        if (read != body.Length)
        {
            throw new InputException($"{source}: the tracking table is corrupt: it has bytes to spare. Compute it again.");
        }

        ushort[] counts = new ushort[blocks * blockLength];
        for (int block = 0, i = 0; block < blocks; block++)
        {
            for (int index = 0; index < half; index++, i++)
            {
                int zigzag = planes[i] | (planes[stored + i] << 8);
                counts[((block + 1) * blockLength) - 1 - index] = counts[(block * blockLength) + index] =
                    unchecked((ushort)(Predict(counts, block, index, blockLength, rowLength) + ((zigzag >> 1) ^ -(zigzag & 1))));
            }
        }

        return counts;
    }

    /// <summary>
    /// Continues the plane through three earlier neighbours, and adds what that missed in the block before. What is still missed
    /// is small, and so compresses well.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Predict(ReadOnlySpan<ushort> counts, int block, int index, int blockLength, int rowLength)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int Plane(ReadOnlySpan<ushort> values, int at) =>
            index > rowLength ? values[at - 1] + values[at - rowLength] - values[at - rowLength - 1] : 0;

        int here = (block * blockLength) + index, before = here - blockLength;
        return Plane(counts, here) + (block > 0 ? counts[before] - Plane(counts, before) : 0);
    }
}
