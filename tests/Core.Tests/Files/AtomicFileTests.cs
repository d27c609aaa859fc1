using SafePath.Core.Files;

namespace SafePath.Core.Tests.Files;

public sealed class AtomicFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Writing_makes_folders_replaces_the_file_and_leaves_nothing_else()
    {
        string path = Path.Combine(_folder.Root, "new", "deep", "a.txt");
        AtomicFile.WriteText(path, "a longer first text");
        AtomicFile.WriteText(path, "ü");

        Assert.Equal([0xC3, 0xBC], File.ReadAllBytes(path));
        Assert.Equal([path], Directory.GetFiles(_folder.Root, "*", SearchOption.AllDirectories));
    }

    [LinuxFact]
    public void A_link_is_written_through_and_stays_a_link()
    {
        File.WriteAllText(_folder["real"], "old");
        File.CreateSymbolicLink(_folder["link"], "real");

        AtomicFile.WriteText(_folder["link"], "new");

        Assert.Equal(("new", "real"), (File.ReadAllText(_folder["real"]), new FileInfo(_folder["link"]).LinkTarget));
    }

    [LinuxFact]
    public void A_device_is_not_replaced() =>
        Assert.Contains(
            "it is a device",
            Assert.Throws<InputException>(() => AtomicFile.WriteText("/dev/safepath-test-device", "x")).Message);

    [Fact]
    public void The_old_content_is_never_touched_so_a_reader_of_it_sees_it_whole()
    {
        AtomicFile.WriteText(_folder["a"], "old content");
        using var reader = new StreamReader(
            new FileStream(_folder["a"], FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        AtomicFile.WriteText(_folder["a"], "new");

        Assert.Equal("old content", reader.ReadToEnd());
        Assert.Equal("new", File.ReadAllText(_folder["a"]));
    }

    [Fact]
    public void The_longest_file_name_can_be_written()
    {
        string path = _folder[new string('n', 255)];
        AtomicFile.WriteText(path, "text");

        Assert.Equal("text", File.ReadAllText(path));
    }

    [Fact]
    public void A_failed_write_names_the_file_and_loses_nothing()
    {
        Directory.CreateDirectory(_folder["folder"]);
        File.WriteAllText(_folder["file"], "kept");
        string below = Path.Combine(_folder["file"], "a");

        Assert.Contains("it is a folder", Refusal.Of(_folder["folder"], () => AtomicFile.WriteText(_folder["folder"], "x")));
        Assert.Contains("cannot be written", Refusal.Of(below, () => AtomicFile.WriteText(below, "x")));
        Assert.Equal("kept", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root, "*", SearchOption.AllDirectories))));
    }
}
