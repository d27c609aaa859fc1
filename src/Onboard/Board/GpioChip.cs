using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

// The driver for libgpiod 2 is marked experimental, and Raspberry Pi OS has had no other libgpiod since Debian 13.
#pragma warning disable SDGPIO0001

namespace SafePath.Onboard.Board;

/// <summary>
/// Opens a chip through whichever libgpiod is installed. The drivers' own lists of chips are never used: if any one chip cannot be opened,
/// the second driver's throws, and the first one's hands libgpiod a null pointer, which ends the process.
/// </summary>
internal static class GpioChip
{
    private const string Prefix = "gpiochip";

    /// <summary>GPIO_GET_CHIPINFO_IOCTL, which fills in a name and a label of 32 bytes each, and the number of lines.</summary>
    private const uint GetChipInfo = 0x8044B401;

    /// <param name="number">Null for the header's, which on a Pi 5 is 0 or 4, depending on the kernel.</param>
    public static GpioDriver Open(int? number)
    {
        bool first = NativeLibrary.TryLoad("libgpiod.so.2", out _);
        if (!first && !NativeLibrary.TryLoad("libgpiod.so.3", out _))
        {
            throw new IOException("libgpiod is missing. Install the package libgpiod3 or libgpiod2");
        }

        int chip = Find(number, "/dev", ReadLabel);
        return first ? new LibGpiodDriver(chip) : new LibGpiodV2Driver(chip);
    }

    /// <summary>The header's chip is known by its label. A guess could drive a line that powers some part of the board.</summary>
    /// <exception cref="IOException">There is none. The message names the chips that are forbidden.</exception>
    public static int Find(int? number, string folder, Func<string, string> readLabel)
    {
        List<string> forbidden = [];
        foreach (int chip in number is { } given ? [given] : Numbers(folder))
        {
            string path = Path.Combine(folder, $"{Prefix}{chip}");
            try
            {
                string label = readLabel(path);
                if (number is not null || label is "pinctrl-rp1" or "pinctrl-bcm2711" or "pinctrl-bcm2835")
                {
                    return chip;
                }
            }
            catch (UnauthorizedAccessException)
            {
                forbidden.Add(path);
            }
            catch (IOException) when (number is null)
            {
                // A chip that has vanished or does not answer must not hide the header's.
            }
        }

        throw new IOException(forbidden.Count > 0
            ? $"this user may not open {string.Join(", ", forbidden)}. On Raspberry Pi OS, join the group gpio"
            : "no GPIO chip has the label of a Raspberry Pi's header. Give --gpio-chip");
    }

    public static string ReadLabel(string path)
    {
        using SafeFileHandle chip = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        byte[] info = new byte[68];
        return Control(chip, GetChipInfo, info) == 0
            ? Encoding.ASCII.GetString(info, 32, 32).Split('\0')[0]
            : throw new IOException($"{path} does not answer as a GPIO chip: {Marshal.GetLastPInvokeErrorMessage()}");
    }

    private static IEnumerable<int> Numbers(string folder) => Directory.GetFiles(folder, $"{Prefix}*")
        .Select(path => int.TryParse(Path.GetFileName(path)[Prefix.Length..], CultureInfo.InvariantCulture, out int chip) ? chip : -1)
        .Where(chip => chip >= 0)
        .Order();

    [DllImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static extern int Control(SafeFileHandle file, nuint request, [Out] byte[] answer);
}
