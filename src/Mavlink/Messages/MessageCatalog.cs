namespace SafePath.Mavlink;

/// <summary>The messages whose checksum the parser can verify in full. A new message is listed here.</summary>
internal static class MessageCatalog
{
    public static IReadOnlyList<MessageInfo> All { get; } =
    [
        Attitude.Info, AutopilotVersion.Info, CommandAck.Info, CommandLong.Info, CurrentMode.Info, EstimatorStatus.Info,
        ExtendedSysState.Info, FileTransferProtocol.Info, GlobalPositionInt.Info, GpsGlobalOrigin.Info, GpsRawInt.Info, Heartbeat.Info,
        HilActuatorControls.Info, HilGps.Info, HilSensor.Info, HilStateQuaternion.Info, HomePosition.Info, LocalPositionNed.Info,
        ManualControl.Info, NamedValueFloat.Info, Odometry.Info, OpenDroneIdLocation.Info, ParamRequestRead.Info, ParamSet.Info,
        ParamValue.Info, SetPositionTargetLocalNed.Info, StatusText.Info, SysStatus.Info, SystemTime.Info, Timesync.Info, Tunnel.Info,
    ];

    private static readonly MessageInfo[] ById = Index();

    public static bool TryFind(uint id, out MessageInfo info)
    {
        info = id < ById.Length ? ById[id] : default;
        return info.Length > 0;
    }

    private static MessageInfo[] Index()
    {
        var byId = new MessageInfo[All.Max(info => info.Id) + 1];
        foreach (var info in All)
        {
            byId[info.Id] = info;
        }

        return byId;
    }
}
