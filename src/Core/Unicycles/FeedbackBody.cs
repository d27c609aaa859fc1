using System.IO.Compression;
using SafePath.Core.Frames;

namespace SafePath.Core.Unicycles;

/// <summary>The stored form of a feedback law and its occupancy set: one Brotli stream. Outlines are rounded outwards.</summary>
internal static class FeedbackBody
{
    /// <summary>Outlines are stored in these parts of a cell.</summary>
    public const int UnitsPerCell = 128;

    /// <summary>A damaged count must not be believed, so reading stops at this much in memory.</summary>
    private const long MostBytes = 1_500_000_000;

    private const int PieceBytes = 2 * Outline.Sides * sizeof(double);

    /// <summary>What one decision takes once it is read.</summary>
    public static long BytesInMemory(LawSheet[] sheets, OccupiedSpan span) =>
        sheets.Sum(sheet => 64 + sheet.Codes.LongLength) + (span.Pieces.LongLength * PieceBytes);

    public static void Write(FeedbackLaw law, OccupancySet occupancy, Stream file)
    {
        using var packed = new BrotliStream(file, new BrotliCompressionOptions { Quality = 5 }, leaveOpen: true);
        using var writer = new BinaryWriter(new BufferedStream(packed, 1 << 16));
        writer.Write(law.Lattice.CellM);
        writer.Write(law.Lattice.AngleStepRad);
        writer.Write(law.Lattice.FirstHeading);
        WriteAll(writer, law.Rulings, ruling =>
        {
            writer.Write(ruling.Steering.SpeedMps);
            writer.Write(ruling.Steering.TurnRateRadS);
            writer.Write(ruling.IsFree);
        });
        WriteAll(writer, law.TimesS, writer.Write);
        WriteAll(writer, law.Sheets, sheets => WriteAll(writer, sheets, sheet =>
        {
            Array.ForEach([sheet.Heading, sheet.FirstRow, sheet.FirstColumn, sheet.Columns, sheet.Rows], n => WriteInteger(writer, n));
            writer.Write(sheet.Codes);
        }));
        WriteAll(writer, occupancy.Spans, span =>
        {
            writer.Write(span.FromS);
            writer.Write(span.UntilS);
            long[] last = new long[2 * Outline.Sides];
            WriteAll(writer, span.Pieces, piece => WritePiece(writer, piece, law.Lattice, last));
        });
    }

    /// <exception cref="InvalidDataException">Also <see cref="EndOfStreamException"/>.</exception>
    public static (FeedbackLaw Law, OccupancySet Occupancy) Read(Stream file, Pose start)
    {
        using var packed = new BrotliStream(file, CompressionMode.Decompress, leaveOpen: true);
        using var bytes = new BinaryReader(new BufferedStream(packed, 1 << 16));
        try
        {
            var reader = new Reader(bytes, new Lattice(start, bytes.ReadDouble(), bytes.ReadDouble(), bytes.ReadInt32()));
            var read = (reader.Law(), reader.Occupancy());
            return bytes.BaseStream.ReadByte() < 0 ? read : throw new InvalidDataException("Its law has bytes to spare.");
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException)
        {
            throw new InvalidDataException("Its law cannot be unpacked.", error);
        }
    }

    private static void WriteAll<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        WriteInteger(writer, items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    private static void WriteInteger(BinaryWriter writer, long value) => writer.Write7BitEncodedInt64((value << 1) ^ (value >> 63));

    /// <summary>Neighbouring pieces are alike, so each number is stored as its change from the piece before.</summary>
    private static void WritePiece(BinaryWriter writer, in MovingOutline piece, Lattice lattice, long[] last)
    {
        for (int i = 0; i < last.Length; i++)
        {
            int side = i % Outline.Sides;
            double reachM = (i < Outline.Sides ? piece.From : piece.Until)[side] - Outline.Normal(side).Dot(lattice.Start.PositionM);

            // Without the allowance, a set that was read would grow by a unit each time that it is written.
            long units = (long)Math.Ceiling((reachM * UnitsPerCell / lattice.CellM) - 1e-4);
            WriteInteger(writer, units - last[i]);
            last[i] = units;
        }
    }

    private sealed class Reader(BinaryReader bytes, Lattice lattice)
    {
        private const int Far = 1 << 28;

        private long _roomBytes = MostBytes;

        public FeedbackLaw Law()
        {
            Ruling[] rulings = All(24, () => new Ruling(new Steering(bytes.ReadDouble(), bytes.ReadDouble()), bytes.ReadBoolean()));
            double[] timesS = All(8, bytes.ReadDouble);
            LawSheet[][] sheets = All(32, () => All(64, () => Sheet(rulings.Length)));
            bool sound = lattice is { CellM: > 0 and < Far, AngleStepRad: > 0 and < Far } && timesS.Length == sheets.Length + 1
                && sheets.All(some => some.Zip(some.Skip(1)).All(pair => pair.First.Heading < pair.Second.Heading));
            return sound ? new FeedbackLaw(lattice, rulings, timesS, sheets) : throw new InvalidDataException("Its law is out of order.");
        }

        public OccupancySet Occupancy()
        {
            OccupiedSpan[] spans = All(64, () =>
            {
                long[] last = new long[2 * Outline.Sides];
                return new OccupiedSpan(bytes.ReadDouble(), bytes.ReadDouble(), All(PieceBytes, () => Piece(last)));
            });
            return spans.Length > 0 && spans.All(span => span.Pieces.Length > 0)
                ? new OccupancySet(spans)
                : throw new InvalidDataException("Its occupancy set is empty.");
        }

        private LawSheet Sheet(int rulings)
        {
            var (heading, row, column) = (Integer(-Far), Integer(-Far), Integer(-Far));
            var (columns, rows) = (Integer(1), Integer(1));
            byte[] codes = Bytes(Reserve((long)columns * rows, 1));
            return codes.AsSpan().ContainsAnyExceptInRange(FeedbackLaw.NoCode, (byte)Math.Min(rulings, byte.MaxValue))
                ? throw new InvalidDataException("Its law holds a code with no ruling.")
                : new LawSheet(heading, row, column, columns, codes);
        }

        /// <summary>Grown as it is read, like a list.</summary>
        private byte[] Bytes(int count)
        {
            byte[] read = [];
            while (read.Length is var have && have < count)
            {
                Array.Resize(ref read, (int)Math.Min(count, Math.Max(1 << 16, 2L * have)));
                bytes.BaseStream.ReadExactly(read.AsSpan(have));
            }

            return read;
        }

        private MovingOutline Piece(long[] last)
        {
            Outline Next(int first)
            {
                Enu startM = lattice.Start.PositionM;
                Outline outline = default;
                for (int side = 0; side < Outline.Sides; side++)
                {
                    outline[side] = ((last[first + side] += Long()) * lattice.CellM / UnitsPerCell) + Outline.Normal(side).Dot(startM);
                }

                return outline;
            }

            return new MovingOutline(Next(0), Next(Outline.Sides));
        }

        private T[] All<T>(int bytesEach, Func<T> read)
        {
            // Grown as it is read, so that a wrong count meets the end of the data before it takes memory.
            var items = new List<T>();
            for (int left = Reserve(Integer(0), bytesEach); left > 0; left--)
            {
                items.Add(read());
            }

            return [.. items];
        }

        private int Reserve(long count, int bytesEach) =>
            (_roomBytes -= count * bytesEach) >= 0 ? (int)count : throw new InvalidDataException("Its law is too large to be true.");

        private int Integer(int least) =>
            Long() is var value && value >= least && value <= Far ? (int)value : throw new InvalidDataException("A count is out of range.");

        private long Long() => bytes.Read7BitEncodedInt64() is var zigzag ? (zigzag >>> 1) ^ -(zigzag & 1) : 0;
    }
}
