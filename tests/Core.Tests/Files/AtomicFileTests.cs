using System.Text;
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
    public void A_write_removes_what_a_dead_process_left_and_nothing_that_is_being_written_or_is_the_users()
    {
        string Temporary(int process) => $"safepath-{process}-{Guid.NewGuid():N}-1.tmp";
        string[] abandoned = [Temporary(999_999_999), Temporary(Environment.ProcessId)];
        using var live = new FileBatch();
        live.Add(_folder["slow"], [1]);
        Array.ForEach([.. abandoned, "safepath-notes.tmp"], name => File.WriteAllText(_folder[name], "half"));

        AtomicFile.WriteText(_folder["a"], "text");
        live.Commit();

        Assert.Equal(["a", "safepath-notes.tmp", "slow"], Directory.GetFiles(_folder.Root).Select(Path.GetFileName).Order());
    }

    [LinuxFact]
    public void The_temporary_file_of_another_running_process_is_kept()
    {
        string path = _folder[$"safepath-1-{Guid.NewGuid():N}-1.tmp"];
        File.WriteAllText(path, "half");
        AtomicFile.WriteText(_folder["a"], "text");

        Assert.Equal(Environment.ProcessId != 1, File.Exists(path));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_batch_cancelled_during_any_of_its_files_leaves_no_trace(int during)
    {
        File.WriteAllText(_folder["old"], "old");
        string[] before = _folder.Contents(), names = ["old", "new/deep/a", "new/b"];
        using var source = new CancellationTokenSource();

        Assert.Throws<OperationCanceledException>(() =>
        {
            using var batch = new FileBatch(source.Token);
            foreach (var (index, name) in names.Index())
            {
                batch.Add(_folder[name], stream =>
                {
                    stream.WriteByte(1);
                    if (index == during)
                    {
                        source.Cancel();
                    }
                });
            }

            batch.Commit();
        });
        Assert.Equal(before, _folder.Contents());
    }

    [Fact]
    public void A_commit_cut_short_leaves_neither_an_old_file_nor_the_last_one()
    {
        string[] names = ["a", "b", "last"];
        Array.ForEach(names, name => File.WriteAllText(_folder[name], "old"));
        using (var batch = new FileBatch())
        {
            Array.ForEach(names, name => batch.Add(_folder[name], Encoding.UTF8.GetBytes($"new {name}")));
            File.Delete(Directory.GetFiles(_folder.Root).Single(path => File.ReadAllText(path) == "new b"));

            Assert.Contains("cannot be written", Refusal.Of(_folder["b"], () => batch.Commit()));
        }

        Assert.Equal(["new a"], Directory.GetFiles(_folder.Root).Select(File.ReadAllText));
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
