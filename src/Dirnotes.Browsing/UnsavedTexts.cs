using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Browsing;

/// <summary>
/// Keeps typed text in a file, when a browser has to end and can neither save that text nor ask about it.
/// </summary>
internal sealed class UnsavedTexts(Variables variables)
{
    private BytePath? Directory =>
        Host.XdgDirectory(variables, "XDG_STATE_HOME", ".local/state")?.Join("dirnotes/unsaved");

    /// <summary>What to tell the user at the next start. Null when nothing is kept.</summary>
    public string? Reminder() =>
        Directory is { } directory && DirectoryListing.Children(directory).Any()
            ? $"Text that could not be saved is in {directory}; delete it when you are done with it"
            : null;

    public void Keep(List<ChosenFile> files, string text)
    {
        if (Directory is { } directory)
        {
            string content = $"For {string.Join(", ", files.Select(file => file.Path))}:\n\n{text}\n";
            BytePath path = directory.Join($"{LocalTime.Now.Date} {Environment.ProcessId}.txt");
            FileSystem.MakeDirectories(directory);
            AtomicFile.Create(path, LosslessUtf8.Encode(content), FileSystem.PrivateFile);
        }
    }
}
