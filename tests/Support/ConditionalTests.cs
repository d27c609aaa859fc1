namespace SafePath.Testing;

/// <summary>A test that reads public reference files, which a plain clone does not have.</summary>
internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = SkipReason;

    public static string SkipReason => Directory.Exists(Repository.Shared("mavlink")) ? null : "Needs the reference files in ../shared.";
}

internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = SharedFactAttribute.SkipReason;
}

/// <summary>A test that flies real PX4 SITL.</summary>
internal sealed class Px4FactAttribute : FactAttribute
{
    public Px4FactAttribute() => Skip = string.IsNullOrEmpty(BuildDir) ? "Set PX4_BUILD_DIR to the build folder of a PX4 SITL." : null;

    public static string BuildDir => Environment.GetEnvironmentVariable("PX4_BUILD_DIR");
}

internal sealed class Px4TheoryAttribute : TheoryAttribute
{
    public Px4TheoryAttribute() => Skip = new Px4FactAttribute().Skip;
}

internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux.";
}
