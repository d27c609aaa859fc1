using System.IO.Compression;
using System.Text;
using SafePath.Core.Files;
using SafePath.Core.Frames;
using SafePath.Core.Protocol;

namespace SafePath.Core.Flights;

/// <summary>All that the report needs of a log, in about a thousandth of its size. docs/reference/logs.md has the layout.</summary>
internal static class FlightRecordFile
{
    public const string Extension = ".sprec";

    /// <summary>Unpacked, which is some 40 hours of flight.</summary>
    public const int MaxBytes = 32 << 20;

    private const int MaxTextBytes = byte.MaxValue;

    [Flags]
    private enum Marks : byte
    {
        None = 0,
        Simulated = 1,
        Ended = 2,
        Held = 4,
        Lost = 8,
    }

    public static bool IsOne(ReadOnlySpan<byte> beginning) => beginning.StartsWith("SPFLREC\n"u8);

    public static byte[] Encode(IReadOnlyList<RecordedFlight> flights)
    {
        using var body = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new BrotliStream(body, new BrotliCompressionOptions { Quality = 5 }))))
        {
            writer.Write(flights.Count);
            foreach (RecordedFlight flight in flights)
            {
                Write(writer, flight);
            }

            WriteStops(writer, flights);
        }

        return SealedFile.Record.Seal([], body.ToArray());
    }

    public static RecordedLog Decode(ReadOnlySpan<byte> file, string source)
    {
        try
        {
            using var packed = new BrotliStream(new MemoryStream(SealedFile.Record.Open(file, source).Body), CompressionMode.Decompress);
            var unpacked = new MemoryStream();
            byte[] buffer = new byte[65536];
            for (int count; (count = packed.Read(buffer)) > 0;)
            {
                Require(unpacked.Length + count <= MaxBytes);
                unpacked.Write(buffer, 0, count);
            }

            unpacked.Position = 0;
            using var reader = new BinaryReader(unpacked);
            RecordedFlight[] flights = [.. Enumerable.Range(0, Count(reader, leastBytesEach: 64)).Select(_ => Read(reader))];
            ReadStops(reader, flights);
            return new RecordedLog(source, flights);
        }
        catch (Exception error) when (error is IOException or FormatException or InvalidDataException or InvalidOperationException)
        {
            throw new InputException($"{source}: the flight record is corrupt: its content cannot be read. Fetch it again.", error);
        }
    }

    private static void Write(BinaryWriter writer, RecordedFlight flight)
    {
        Array.ForEach([(ulong)(flight.PlanId >> 64), (ulong)flight.PlanId, (ulong)flight.FleetStartUnixUs], writer.Write);
        Array.ForEach([flight.PlanMinusBootS, flight.Origin.LatDeg, flight.Origin.LonDeg, flight.Origin.AmslM], writer.Write);
        Marks marks = (flight.Simulated ? Marks.Simulated : 0) | (flight.End is null ? 0 : Marks.Ended)
            | (flight.End?.GuaranteeHeld == true ? Marks.Held : 0) | (flight.Loss is null ? 0 : Marks.Lost);
        writer.Write([(byte)marks, (byte)(flight.End?.Outcome ?? 0), (byte)(flight.Loss?.Cause ?? 0)]);
        Array.ForEach([flight.End?.BootMs ?? 0, flight.Loss?.BootMs ?? 0, flight.UntilBootMs, flight.Events.Count], writer.Write);
        foreach (var (bootMs, text) in flight.Events)
        {
            byte[] bytes = [.. Encoding.UTF8.GetBytes(text).Take(MaxTextBytes)];
            writer.Write(bootMs);
            writer.Write([(byte)bytes.Length, .. bytes]);
        }

        writer.Write(flight.Positions.Count);
        WriteColumn(writer, flight.Positions.Select(position => position.BootMs));
        WriteColumn(writer, flight.Positions.Select(position => position.NorthMm));
        WriteColumn(writer, flight.Positions.Select(position => position.EastMm));
        WriteColumn(writer, flight.Positions.Select(position => position.DownMm));
    }

    private static RecordedFlight Read(BinaryReader reader)
    {
        var (planId, startUnixUs) = (new UInt128(reader.ReadUInt64(), reader.ReadUInt64()), reader.ReadInt64());
        double planMinusBootS = reader.ReadDouble();
        var origin = new GeoPoint(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        Require(Math.Abs(planMinusBootS) < 1e9 && Math.Abs(origin.LatDeg) + Math.Abs(origin.LonDeg) + Math.Abs(origin.AmslM) < 1e7);
        var (marks, outcome, cause) = ((Marks)reader.ReadByte(), (FlightOutcome)reader.ReadByte(), (Cause)reader.ReadByte());
        var (endMs, lossMs, untilMs) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        (int, string)[] events = [.. Enumerable.Range(0, Count(reader, leastBytesEach: 5))
            .Select(_ => (reader.ReadInt32(), Encoding.UTF8.GetString(reader.ReadBytes(reader.ReadByte()))))];
        int count = Count(reader, leastBytesEach: 4);
        int[][] columns = [.. Enumerable.Range(0, 4).Select(_ => ReadColumn(reader, count))];
        Require(Enumerable.Range(1, Math.Max(0, count - 1)).All(i => columns[0][i] > columns[0][i - 1]));
        return new RecordedFlight
        {
            PlanId = planId,
            FleetStartUnixUs = startUnixUs,
            PlanMinusBootS = planMinusBootS,
            Simulated = marks.HasFlag(Marks.Simulated),
            End = marks.HasFlag(Marks.Ended) ? (endMs, outcome, marks.HasFlag(Marks.Held)) : null,
            Loss = marks.HasFlag(Marks.Lost) ? (lossMs, cause) : null,
            UntilBootMs = untilMs,
            Origin = origin,
            Events = events,
            Positions = [.. columns[0].Select((bootMs, i) => new RecordedPosition(bootMs, columns[1][i], columns[2][i], columns[3][i]))],
        };
    }

    /// <summary>They come after the last flight, where the first release stops reading.</summary>
    private static void WriteStops(BinaryWriter writer, IReadOnlyList<RecordedFlight> flights)
    {
        foreach (var (index, flight) in flights.Index())
        {
            if (flight.Stop is var (cause, fromS))
            {
                writer.Write(index);
                writer.Write((byte)cause);
                writer.Write(fromS);
            }
        }
    }

    private static void ReadStops(BinaryReader reader, RecordedFlight[] flights)
    {
        while (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            var (index, cause, fromS) = (reader.ReadInt32(), (Cause)reader.ReadByte(), reader.ReadDouble());
            Require(index >= 0 && index < flights.Length && double.IsFinite(fromS));
            flights[index] = flights[index] with { Stop = (cause, fromS) };
        }
    }

    /// <summary>A flight is smooth, so the change of each step from the one before is a few millimetres, and packs well.</summary>
    private static void WriteColumn(BinaryWriter writer, IEnumerable<int> values)
    {
        var (last, step) = (0, 0);
        foreach (int value in values)
        {
            int change = unchecked(value - last - step);
            writer.Write7BitEncodedInt((change << 1) ^ (change >> 31));
            (last, step) = (value, unchecked(value - last));
        }
    }

    private static int[] ReadColumn(BinaryReader reader, int count)
    {
        int[] values = new int[count];
        for (int i = 0, last = 0, step = 0; i < count; i++)
        {
            int zigzag = reader.Read7BitEncodedInt();
            step = unchecked(step + ((zigzag >>> 1) ^ -(zigzag & 1)));
            values[i] = last = unchecked(last + step);
        }

        return values;
    }

    private static int Count(BinaryReader reader, int leastBytesEach)
    {
        int count = reader.ReadInt32();
        Require(count >= 0 && count <= (reader.BaseStream.Length - reader.BaseStream.Position) / leastBytesEach);
        return count;
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException();
        }
    }
}
