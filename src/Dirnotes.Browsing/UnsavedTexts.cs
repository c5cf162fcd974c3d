using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Browsing;

/// <summary>Keeps the text of the edits that were cancelled or could not be saved, when a browser ends.</summary>
internal sealed class UnsavedTexts(Variables variables)
{
    private BytePath? Directory =>
        Host.XdgDirectory(variables, "XDG_STATE_HOME", ".local/state")?.Join("dirnotes/unsaved");

    /// <summary>An empty file that exists until the user has been told of the newest text.</summary>
    private BytePath? Untold => Directory?.WithSuffix("-is-new");

    /// <summary>
    /// What to tell the user at the next start, or null. It is told once, because most edits are cancelled on purpose.
    /// </summary>
    public string? TakeReminder() =>
        Untold is null || FileSystem.TryRemove(Untold).Failed ? null : $"Text that was not saved is in {Directory}";

    public void Keep(List<Draft> drafts)
    {
        if (drafts.Count > 0 && Directory is { } directory)
        {
            BytePath path = directory.Join($"{LocalTime.Now.Date} {Environment.ProcessId}.txt");
            string content = string.Join('\n', drafts.Select(Describe));
            FileSystem.MakeDirectories(directory);
            AtomicFile.Create(path, LosslessUtf8.Encode(content), FileSystem.PrivateFile);
            AtomicFile.Replace(Untold!, _ => { });
        }
    }

    private static string Describe(Draft draft) =>
        $"For {string.Join(", ", draft.Files.Select(file => file.Path))}:\n\n{draft.ChangedText}\n";
}
