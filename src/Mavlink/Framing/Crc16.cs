using System.Buffers.Binary;

namespace SafePath.Mavlink;

/// <summary>CRC-16/MCRF4XX, the frame checksum. It takes eight bytes a step, to keep simulated flights fast.</summary>
internal static class Crc16
{
    // Row k holds the effect of a byte that is followed by k more.
    private static readonly ushort[] Table = BuildTable();

    public static ushort Of(ReadOnlySpan<byte> bytes)
    {
        var t = Table.AsSpan(0, 8 * 256);
        int crc = 0xFFFF;

        // Only the first two bytes of a step wait for the step before, so they are looked up last.
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            var x = BinaryPrimitives.ReadUInt16LittleEndian(bytes) ^ crc;
            crc = t[0x500 + bytes[2]] ^ t[0x400 + bytes[3]] ^ t[0x300 + bytes[4]] ^ t[0x200 + bytes[5]] ^ t[0x100 + bytes[6]] ^ t[bytes[7]]
                ^ t[0x700 + (byte)x] ^ t[0x600 + (byte)(x >> 8)];
        }

        if (bytes.Length >= 4)
        {
            var x = BinaryPrimitives.ReadUInt16LittleEndian(bytes) ^ crc;
            crc = t[0x100 + bytes[2]] ^ t[bytes[3]] ^ t[0x300 + (byte)x] ^ t[0x200 + (byte)(x >> 8)];
            bytes = bytes[4..];
        }

        foreach (var next in bytes)
        {
            crc = (crc >> 8) ^ t[(byte)(crc ^ next)];
        }

        return (ushort)crc;
    }

    public static ushort Add(ushort crc, byte next) => (ushort)((crc >> 8) ^ Table[(byte)(crc ^ next)]);

    /// <summary>Whether some one byte takes the checksum from one value to the other. By chance that is so once in 256.</summary>
    public static bool IsOneByteApart(ushort before, ushort after) => Table.AsSpan(0, 256).Contains((ushort)(after ^ (before >> 8)));

    private static ushort[] BuildTable()
    {
        var table = new ushort[8 * 256];
        for (var i = 0; i < table.Length; i++)
        {
            int crc = i < 256 ? i : table[i - 256];
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0x8408);
            }

            table[i] = (ushort)crc;
        }

        return table;
    }
}
