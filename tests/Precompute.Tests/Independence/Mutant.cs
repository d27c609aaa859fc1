using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.Loader;

namespace SafePath.Precompute.Tests.Independence;

/// <summary>A second copy of the product, in which one compiled method has a mistake. The product needs no switch for it.</summary>
internal sealed class Mutant : AssemblyLoadContext
{
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
    private const byte LoadDouble = 0x23;

    private readonly Assembly _changed;
    private readonly byte[] _image;

    private Mutant(Type type, string methodName, byte[] right, byte[] wrong)
    {
        (_changed, _image) = (type.Assembly, File.ReadAllBytes(type.Assembly.Location));
        using var file = new PEReader([.. _image]);
        var method = (MethodBase)type.GetMember(methodName, Any).Single();
        int address = file.GetMetadataReader()
            .GetMethodDefinition((MethodDefinitionHandle)MetadataTokens.Handle(method.MetadataToken)).RelativeVirtualAddress;
        Assert.True(file.PEHeaders.TryGetDirectoryOffset(new DirectoryEntry(address, 0), out int offset));
        Span<byte> body = _image.AsSpan(offset, file.GetMethodBody(address).Size);
        Assert.True(body.IndexOf(right) >= 0, $"{type.Name}.{methodName} no longer holds what was to be changed.");
        while (body.IndexOf(right) is >= 0 and var at)
        {
            wrong.CopyTo(body[at..]);
        }
    }

    public static Mutant WithConstant(Type type, string method, double right, double wrong) =>
        new(type, method, [LoadDouble, .. BitConverter.GetBytes(right)], [LoadDouble, .. BitConverter.GetBytes(wrong)]);

    /// <summary>The method reads another property of <typeparamref name="T"/> than it should.</summary>
    public static Mutant WithProperty<T>(Type type, string method, string right, string wrong)
    {
        static byte[] Token(string name) => BitConverter.GetBytes(typeof(T).GetProperty(name, Any).GetMethod.MetadataToken);
        return new Mutant(type, method, Token(right), Token(wrong));
    }

    /// <summary>Runs the copy of a static method. Only the runtime's own types can pass out.</summary>
    public T Run<T>(Func<T> method)
    {
        Module copy = LoadFromAssemblyName(method.Method.Module.Assembly.GetName()).ManifestModule;
        return (T)copy.ResolveMethod(method.Method.MetadataToken).Invoke(null, null);
    }

    protected override Assembly Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name == _changed.GetName().Name)
        {
            return LoadFromStream(new MemoryStream(_image));
        }

        return assemblyName.Name.StartsWith("SafePath.", StringComparison.Ordinal)
            ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, $"{assemblyName.Name}.dll"))
            : null;
    }
}
