using System.Globalization;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Tests.Px4;

public class PreloadTests
{
    [Px4Theory]
    [InlineData(false, 3600)]
    [InlineData(true, -3600)]
    public void A_childs_wall_clock_can_be_stepped_by_an_hour(bool backwards, int expectedS)
    {
        using var folder = new TempFolder();
        var environment = Preload.SteppableClock(folder.Root);
        long AheadS()
        {
            using var date = new ChildProcess("date", ["+%s"], folder.Root, folder["date.log"], environment);
            Assert.True(date.WaitForExit(TimeSpan.FromSeconds(30)));
            return long.Parse(date.LogTail(), CultureInfo.InvariantCulture) - DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        }

        Assert.InRange(AheadS(), -30, 0);
        Preload.StepClock(folder.Root, backwards);
        Assert.InRange(AheadS() - expectedS, -30, 0);
    }
}
