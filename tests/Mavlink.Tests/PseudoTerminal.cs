using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SafePath.Mavlink.Tests;

/// <summary>A serial device whose other end the test holds.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    public PseudoTerminal()
    {
        const int ReadWrite = 2, NoControllingTerminal = 0x100;
        var descriptor = OpenMaster(ReadWrite | NoControllingTerminal);
        Assert.Equal(0, Unlock(descriptor));
        Device = Marshal.PtrToStringUTF8(DeviceName(descriptor));
        Master = new FileStream(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.ReadWrite, bufferSize: 0);
    }

    public string Device { get; }

    public FileStream Master { get; }

    public void Dispose() => Master.Dispose();

    [DllImport("libc", EntryPoint = "posix_openpt")]
    private static extern int OpenMaster(int flags);

    [DllImport("libc", EntryPoint = "unlockpt")]
    private static extern int Unlock(int descriptor);

    [DllImport("libc", EntryPoint = "ptsname")]
    private static extern nint DeviceName(int descriptor);
}
