using System.Globalization;

namespace SafePath.Mavlink;

/// <summary>A PX4 parameter. The four bytes never pass through a float, where the integer -1 would be a NaN.</summary>
public readonly record struct ParameterValue(ParameterType Type, uint Bits)
{
    /// <summary>The value of either type, exactly; NaN for a type that PX4 does not use.</summary>
    public double Number => Type switch
    {
        ParameterType.Whole32 => (double)(int)Bits,
        ParameterType.Real32 => BitConverter.UInt32BitsToSingle(Bits),
        _ => double.NaN,
    };

    public static ParameterValue Whole(int value) => new(ParameterType.Whole32, (uint)value);

    public static ParameterValue Real(float value) => new(ParameterType.Real32, BitConverter.SingleToUInt32Bits(value));

    public override string ToString() => Number.ToString(Type == ParameterType.Real32 ? "G7" : "G10", CultureInfo.InvariantCulture);
}
