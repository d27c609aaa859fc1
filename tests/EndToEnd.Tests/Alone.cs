// These tests mostly wait for real time to pass, so more of them can run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]

namespace SafePath.EndToEnd.Tests;

/// <summary>Tests that no other may run beside: they change the working folder, or run a flight loop against the real clock.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
