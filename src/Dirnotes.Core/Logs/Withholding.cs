using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Logs;

/// <summary>A file whose notes and name must stay out of a folder's log.</summary>
/// <param name="Reason">The words that follow "since" in a message.</param>
internal sealed record HeldFile(BytePath Path, string Reason);

/// <summary>
/// Decides whether a file's notes and name may go into a synced folder's log. They may not if the log would reach
/// someone whom the file does not. Modes and rules are cached, so each sync needs its own instance.
/// </summary>
/// <param name="root">The synced folder, resolved.</param>
internal sealed class Withholding(BytePath root)
{
    private const uint Read = 0b100;
    private const uint Enter = 0b001;

    private readonly FileStatus? folder = FileSystem.Find(root);
    private readonly GitIgnore git = new(root);
    private readonly SyncthingIgnore syncthing = new(root);
    private readonly Dictionary<BytePath, bool> closedDirectories = [];

    /// <summary>Whether a change of this file may change the answer for other files than those beneath it.</summary>
    public static bool HoldsRules(BytePath file) => file.NameText is GitIgnore.FileName or SyncthingIgnore.FileName;

    /// <summary>One message for each reason, however many files it applies to.</summary>
    public static List<string> Messages(IEnumerable<HeldFile> held, BytePath root) =>
        [
            .. held.Distinct()
                .GroupBy(file => file.Reason)
                .Select(same =>
                    $"{Wording.FirstAndOthers(same.First().Path, same.Count())}: held back from the folder's log, "
                    + "since "
                    + $"{same.Key}; to publish everything: dirnotes sync --all {ShellWord.For(root)}"
                ),
        ];

    /// <summary>The files to hold back, among some that exist in the folder. git is asked once for them all.</summary>
    public List<HeldFile> Among(IEnumerable<LocatedFile> files)
    {
        List<HeldFile> held = [];
        List<BytePath> rest = [];
        foreach (LocatedFile file in files.Where(file => file.Key != root))
        {
            if (IsClosed(file.Key, file.Status))
            {
                held.Add(new HeldFile(file.Key, "not everyone who can read the folder can read the file"));
            }
            else if (syncthing.Excludes(file.Key))
            {
                held.Add(new HeldFile(file.Key, $"{SyncthingIgnore.FileName} excludes the file"));
            }
            else
            {
                rest.Add(file.Key);
            }
        }

        // Published text cannot be taken back, so a git that fails holds back every file.
        HashSet<BytePath>? ignored = git.LeftBehind(rest);
        string reason = ignored is null ? "'git check-ignore' fails in the folder" : "git ignores the file";
        return
        [
            .. held,
            .. rest.Where(path => ignored?.Contains(path) != false).Select(path => new HeldFile(path, reason)),
        ];
    }

    /// <summary>Whether the group or others can enter the folder, but are kept from a file beneath it.</summary>
    private bool IsClosed(BytePath path, FileStatus? status)
    {
        if (folder is null || status is null)
        {
            return true;
        }

        // If the file belongs to another group, the members of the folder's group count as others there.
        uint needed = status.IsDirectory ? Read | Enter : Read;
        uint forGroup = status.Group == folder.Group ? status.Mode >> 3 : status.Mode;
        bool IsKeptOut(uint inFolder, uint here) => (inFolder & Enter) != 0 && (here & needed) != needed;
        return IsKeptOut(folder.Mode >> 3, forGroup) || IsKeptOut(folder.Mode, status.Mode) || IsClosed(path.Parent);
    }

    private bool IsClosed(BytePath directory) =>
        directory != root
        && (
            closedDirectories.TryGetValue(directory, out bool known)
                ? known
                : closedDirectories[directory] = IsClosed(directory, FileSystem.Find(directory))
        );
}
