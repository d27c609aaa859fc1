using SafePath.Onboard.Board;

namespace SafePath.Onboard.Tests.Board;

/// <summary>On a made-up /dev, in which each chip's file holds its label or its trouble.</summary>
public sealed class GpioChipTests : IDisposable
{
    private readonly TempFolder _dev = new();

    public void Dispose() => _dev.Dispose();

    [Theory]
    [InlineData(1, "gpio-brcmstb@107d508500", "pinctrl-rp1")]
    [InlineData(0, "pinctrl-bcm2711", "forbidden")]
    [InlineData(2, "forbidden", "broken", "pinctrl-bcm2835")]
    public void The_headers_chip_is_found_by_its_label_whatever_ails_the_others(int header, params string[] chips) =>
        Assert.Equal(header, Find(null, chips));

    [Theory]
    [InlineData(null, "gpiochip1. On Raspberry Pi OS, join the group gpio", "raspberrypi-exp-gpio", "forbidden")]
    [InlineData(0, "gpiochip0. On Raspberry Pi OS, join the group gpio", "forbidden", "pinctrl-rp1")]
    [InlineData(null, "no GPIO chip has the label of a Raspberry Pi's header", "raspberrypi-exp-gpio")]
    [InlineData(null, "no GPIO chip has the label of a Raspberry Pi's header")]
    [InlineData(3, "gpiochip3", "pinctrl-rp1")]
    public void No_other_chip_is_taken_instead_and_the_cause_is_named(int? number, string words, params string[] chips) =>
        Assert.Contains(words, Assert.ThrowsAny<IOException>(() => Find(number, chips)).Message);

    [Fact]
    public void A_chip_that_is_given_needs_no_known_label() => Assert.Equal(1, Find(1, ["forbidden", "gpio0"]));

    [LinuxFact]
    public void The_kernel_gives_no_label_for_a_file_that_is_no_chip()
    {
        File.WriteAllText(_dev["gpiochip0"], "pinctrl-rp1");

        Assert.Contains("does not answer as a GPIO chip", Assert.Throws<IOException>(() => GpioChip.ReadLabel(_dev["gpiochip0"])).Message);
    }

    private int Find(int? number, string[] chips)
    {
        File.WriteAllText(_dev["gpiochip-notes"], "pinctrl-rp1");
        foreach (var (index, label) in chips.Index())
        {
            File.WriteAllText(_dev[$"gpiochip{index}"], label);
        }

        return GpioChip.Find(number, _dev.Root, path => File.ReadAllText(path) switch
        {
            "forbidden" => throw new UnauthorizedAccessException(),
            "broken" => throw new IOException("No such device"),
            var label => label,
        });
    }
}
