namespace SafePath.Mavlink;

/// <summary>A message that knows its own wire layout. Its fields are declared in wire order.</summary>
public interface IMessage<TSelf>
    where TSelf : struct, IMessage<TSelf>
{
    static abstract MessageInfo Info { get; }

    static abstract TSelf Read(PayloadReader r);

    void Write(PayloadWriter w);
}

/// <param name="Id">The message id.</param>
/// <param name="CrcExtra">A digest of the layout, which enters the checksum.</param>
/// <param name="BaseLength">Payload bytes without the extension fields, as MAVLink 1 sends it.</param>
/// <param name="Length">Payload bytes with them.</param>
public readonly record struct MessageInfo(uint Id, byte CrcExtra, byte BaseLength, byte Length);
