namespace SafePath.Core.Protocol;

/// <summary>Vehicle to ground: a part of the list of preflight checks, as much as one MAVLink TUNNEL holds.</summary>
/// <param name="Total">The length of the whole list.</param>
public sealed record CheckPage(int Total, IReadOnlyList<CheckResult> Results)
{
    public const ushort PayloadType = 0x8533;
    public const int Capacity = 8;

    private const byte FormatVersion = 1;
    private const int HeadLength = 2;
    private const int ResultLength = 14;

    public static CheckPage? Read(ReadOnlySpan<byte> payload)
    {
        if (payload.Length < HeadLength || payload[0] != FormatVersion)
        {
            return null;
        }

        List<CheckResult> results = [];
        for (var rest = payload[HeadLength..]; rest.Length >= ResultLength; rest = rest[ResultLength..])
        {
            results.Add(new CheckResult(
                (Check)rest[0], (CheckState)rest[1], WireNumber.Read(rest[2..]), WireNumber.Read(rest[6..]), WireNumber.Read(rest[10..])));
        }

        return new CheckPage(payload[1], results);
    }

    /// <summary>Gives the number of bytes written.</summary>
    public static int Write(Span<byte> payload, int total, ReadOnlySpan<CheckResult> results)
    {
        (payload[0], payload[1]) = (FormatVersion, (byte)total);
        int length = HeadLength;
        foreach (CheckResult result in results)
        {
            (payload[length], payload[length + 1]) = ((byte)result.Check, (byte)result.State);
            WireNumber.Write(payload[(length + 2)..], result.Value, result.Least, result.Most);
            length += ResultLength;
        }

        return length;
    }
}
