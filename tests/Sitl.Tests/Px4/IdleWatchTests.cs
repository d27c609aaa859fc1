using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Tests.Px4;

public sealed class IdleWatchTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [LinuxFact]
    public void A_process_is_idle_only_once_its_work_is_done()
    {
        using var child = new ChildProcess(
            "sh", ["-c", ": > begun; until [ -e enough ]; do :; done; : > done; exec sleep 600"], _folder.Root, _folder["log"]);
        using var watch = new IdleWatch(child.Id);
        Assert.True(SpinWait.SpinUntil(() => File.Exists(_folder["begun"]), TimeSpan.FromMinutes(1)));

        Assert.False(watch.Wait(TimeSpan.FromSeconds(0.2)));
        File.WriteAllBytes(_folder["enough"], []);

        Assert.True(watch.Wait(TimeSpan.FromMinutes(1)));
        Assert.True(File.Exists(_folder["done"]));
    }

    [LinuxFact]
    public void A_process_that_has_ended_holds_nobody_up()
    {
        using var child = new ChildProcess("sh", ["-c", "while :; do :; done"], _folder.Root, _folder["log"]);
        using var watch = new IdleWatch(child.Id);
        _ = watch.IsIdle();

        child.Kill();

        Assert.True(watch.IsIdle());
    }
}
