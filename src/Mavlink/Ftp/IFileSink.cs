namespace SafePath.Mavlink;

/// <summary>
/// The owner of an <see cref="FtpServer"/>. A null refusal means yes.
/// A path is the client's own text: compare it with the names expected, and never hand it to the file system.
/// </summary>
public interface IFileSink
{
    /// <summary>A client wants to upload. Nothing stored should change yet, and the question may be repeated.</summary>
    FtpRefusal? CanCreate(string path);

    /// <summary>
    /// The client closed a file that has no gaps. Called once for each upload. Some clients close an upload that they
    /// abandon, and no size is announced, so validate the content before storing it.
    /// </summary>
    FtpRefusal? Store(string path, byte[] content);

    FtpRefusal? Remove(string path);

    /// <summary>The <see cref="FtpCrc32"/> of a stored file, or null if there is none.</summary>
    uint? Crc32(string path);
}
