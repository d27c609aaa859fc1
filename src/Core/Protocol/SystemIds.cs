namespace SafePath.Core.Protocol;

public static class SystemIds
{
    private const int Largest = 254;

    /// <summary>A vehicle's MAVLink system id: its own id, if that fits. Larger ids share them, so each needs a link to itself.</summary>
    public static byte Of(int vehicleId) => (byte)(((vehicleId - 1) % Largest) + 1);
}
