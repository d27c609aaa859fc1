using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace SafePath.EndToEnd.Tests.Released;

/// <summary>CI's check of the public API, on small assemblies that each have one class with one method.</summary>
public sealed class ApiGuardTests : IDisposable
{
    private const TypeAttributes Forwarder = (TypeAttributes)0x00200000;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_names_what_was_removed_or_renamed_and_lets_a_forwarded_type_pass()
    {
        Array.ForEach(["Kept", "Removed", "Renamed", "Moved", "Spoiled"], name => Write($"released/1/api/{name}.dll", name));
        Write("built/Kept.dll", "Kept");
        Write("built/Removed.dll", "Removed", method: "Other");
        Write("built/Renamed.dll", "Renamed", parameter: "other");
        Write("built/Moved.dll", "Moved", forwardTo: "NewHome");
        Write("built/NewHome.dll", "Moved");
        Write("built/Spoiled.dll", "Spoiled", forwardTo: "BadHome");
        Write("built/BadHome.dll", "Spoiled", method: "Other");

        Ran ran = Releases.Dotnet(
            "msbuild", Path.Combine(Repository.Root, ".ci", "api.proj"), "-nodeReuse:false", "-tl:off",
            $"-p:Released={_folder["released"]}", $"-p:Built={_folder["built"]}");

        Assert.Equal(1, ran.ExitCode);
        Assert.Matches(@"error CP0002: .*Sample\.Removed\.Fly", ran.Output);
        Assert.Matches(@"error CP0017: .*Sample\.Renamed\.Fly", ran.Output);
        Assert.Matches(@"error CP0002: .*Sample\.Spoiled\.Fly", ran.Output);
        Assert.DoesNotMatch(@"Sample\.(Kept|Moved)", ran.Output);
    }

    private void Write(string file, string type, string method = "Fly", string parameter = "speedMps", string forwardTo = null)
    {
        var assembly = new PersistedAssemblyBuilder(new AssemblyName(Path.GetFileNameWithoutExtension(file)), typeof(object).Assembly);
        ModuleBuilder module = assembly.DefineDynamicModule("module");
        if (forwardTo is null)
        {
            TypeBuilder builder = module.DefineType($"Sample.{type}", TypeAttributes.Public);
            MethodBuilder body = builder.DefineMethod(method, MethodAttributes.Public, typeof(void), [typeof(double)]);
            body.DefineParameter(1, ParameterAttributes.None, parameter);
            body.GetILGenerator().Emit(OpCodes.Ret);
            builder.CreateType();
        }

        MetadataBuilder metadata = assembly.GenerateMetadata(out BlobBuilder code, out _);
        if (forwardTo is not null)
        {
            var home = metadata.AddAssemblyReference(metadata.GetOrAddString(forwardTo), new(0, 0, 0, 0), default, default, 0, default);
            metadata.AddExportedType(Forwarder, metadata.GetOrAddString("Sample"), metadata.GetOrAddString(type), home, 0);
        }

        var image = new BlobBuilder();
        new ManagedPEBuilder(PEHeaderBuilder.CreateLibraryHeader(), new MetadataRootBuilder(metadata), code).Serialize(image);
        Directory.CreateDirectory(Path.GetDirectoryName(_folder[file]));
        File.WriteAllBytes(_folder[file], image.ToArray());
    }
}
