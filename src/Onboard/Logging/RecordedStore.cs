using System.Text;
using SafePath.Core;
using SafePath.Onboard.Storage;

namespace SafePath.Onboard.Logging;

/// <summary>Notes every answer of the plan store, so the log holds the plan and table in force, and a failed disk replays too.</summary>
internal sealed class RecordedStore(IFileStore store, Recorder recorder) : IFileStore
{
    /// <summary>No file's name can hold it.</summary>
    public const char NameSeparator = '/';

    public IReadOnlyList<string> Names => SplitNames(Ask(() => Encoding.UTF8.GetBytes(string.Join(NameSeparator, store.Names))));

    public static string[] SplitNames(byte[]? answer) =>
        Encoding.UTF8.GetString(answer ?? []).Split(NameSeparator, StringSplitOptions.RemoveEmptyEntries);

    public byte[]? Read(string name) => Ask(() => store.Read(name));

    public void Write(string name, byte[] content) => Do(() => store.Write(name, content));

    public void Delete(string name) => Do(() => store.Delete(name));

    private void Do(Action call) => Ask(() =>
    {
        call();
        return [];
    });

    private byte[]? Ask(Func<byte[]?> call)
    {
        try
        {
            byte[]? answer = call();
            recorder.Note(answer is null ? NoteKind.StoreMiss : NoteKind.StoreAnswer, answer);
            return answer;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            recorder.Note(NoteKind.StoreFault, Encoding.UTF8.GetBytes(error.Message));
            throw;
        }
    }
}
