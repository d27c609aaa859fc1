using System.Collections.Concurrent;

namespace SafePath.Ground.Fleet;

/// <summary>Carries questions and orders from any thread to the one that runs the fleet client.</summary>
internal sealed class Mailbox
{
    private readonly ConcurrentQueue<Action> _asked = new();

    /// <summary>A failure goes to whoever asked, and never ends the loop that a flight may need for its abort.</summary>
    public Task<T> Ask<T>(Func<T> answer)
    {
        var task = new Task<T>(answer, TaskCreationOptions.RunContinuationsAsynchronously);
        _asked.Enqueue(() => task.RunSynchronously(TaskScheduler.Default));
        return task;
    }

    /// <summary>Call it between updates of the client.</summary>
    public void Serve()
    {
        for (int waiting = _asked.Count; waiting > 0 && _asked.TryDequeue(out Action? next); waiting--)
        {
            next();
        }
    }
}
