using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Precompute.Bounds;

namespace SafePath.Precompute.Tests.Bounds;

public sealed class TableCacheTests : IDisposable
{
    private static readonly MulticopterProfile Quad = (MulticopterProfile)ProfileFile.Load(Repository.Example("quad.profile.json"));

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("safepath-cache-");
    private readonly List<string> _said = [];
    private int _computed;

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void A_table_is_computed_once_for_each_content_of_a_profile()
    {
        string[] ids = [Get(Quad).Id, Get(Quad with { WindMps = 6.000001 }).Id, Get(Quad with { }).Id];

        Assert.Equal(2, _computed);
        Assert.Equal(ids[0], ids[2]);
        Assert.NotEqual(ids[0], ids[1]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_entry_that_is_damaged_or_for_another_profile_is_computed_again_and_replaced(bool damaged)
    {
        string id = Get(Quad).Id, path = _folder.GetFiles().Single().FullName;
        File.WriteAllBytes(
            path, damaged ? File.ReadAllBytes(path)[..^1] : MulticopterTable.Unproven(Quad with { WindMps = 1 }, 1).Bytes.ToArray());

        Assert.Equal([id, id], [Get(Quad).Id, Get(Quad).Id]);
        Assert.Equal(2, _computed);
    }

    [Fact]
    public void A_cache_that_cannot_be_written_is_named_and_loses_no_table()
    {
        string file = Path.Combine(_folder.FullName, "file");
        File.WriteAllText(file, "");

        Assert.Equal(Quad, Get(Quad, file).Profile);
        Assert.Contains($"cache in {file} cannot be written", Assert.Single(_said));
    }

    [Fact]
    public void The_cache_stays_small_and_removes_only_its_own_files()
    {
        string mine = Path.Combine(_folder.FullName, "quad.sptable");
        File.WriteAllText(mine, "");

        for (int i = 0; i < TableCache.MostTables + 5; i++)
        {
            Get(Quad with { WindMps = i });
        }

        Assert.Equal(TableCache.MostTables + 1, _folder.GetFiles().Length);
        Assert.True(File.Exists(mine));
    }

    private TrackingTable Get(MulticopterProfile profile, string folder = null) =>
        new TableCache(folder ?? _folder.FullName).Get(profile, () => Compute(profile), _said.Add);

    private MulticopterTable Compute(MulticopterProfile profile)
    {
        _computed++;
        return MulticopterTable.Unproven(profile, 1);
    }
}
