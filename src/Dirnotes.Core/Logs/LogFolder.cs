using System.Text;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Logs;

/// <summary>The <c>.dirnotes</c> directory of a synced folder.</summary>
/// <param name="root">Resolved.</param>
internal sealed class LogFolder(BytePath root)
{
    public const string Name = MarkedTrees.LogDirectory;

    private const uint GroupMayWrite = 0b000_010_000;

    // Logs are other people's input. These limits are in docs/limits.md.
    private const long MostBytes = 1L << 30;
    private const int MostLogs = 1_000;

    public BytePath Root => root;

    public BytePath Path { get; } = root.Join(Name);

    public bool Exists => MarkedTrees.IsSyncedFolder(root);

    /// <summary>Whether a checkout may put another version of our own log in place at any time.</summary>
    public bool IsInGit => MarkedTrees.GitWorkTrees().RootOf(root) is not null;

    /// <summary>
    /// Whether a group of users works in the folder. They must all be able to read and add logs, whatever their umask.
    /// </summary>
    private bool IsOfGroup => FileSystem.Find(root) is { } status && (status.Permissions & GroupMayWrite) != 0;

    /// <summary>The synced folder that a resolved path lies in.</summary>
    public static LogFolder? Around(BytePath path) =>
        MarkedTrees.SyncedFolders().RootOf(path) is { } found ? new(found) : null;

    /// <summary>
    /// A path within a folder as <see cref="LoggedPlace"/> has it. macOS and some clouds decompose the accents in a
    /// name, so one machine's <c>é</c> may be another's <c>e</c> and accent.
    /// </summary>
    public static BytePath PlaceOf(BytePath relative) =>
        Ascii.IsValid(relative.Bytes) ? relative : new(Canonical.Form(relative.ToString()));

    /// <summary>
    /// Whether a file is a log, or a copy that a sync tool has made of it, such as <c>ID.sync-conflict-….jsonl</c>.
    /// </summary>
    public static bool IsCopyOf(long log, BytePath file) => file.NameText.Contains(HexNumber.Spell(log));

    public BytePath PathOf(long log) => Path.Join($"{HexNumber.Spell(log)}.jsonl");

    public bool Has(long log) => FileSystem.Find(PathOf(log)) is { Kind: FileKind.Regular };

    /// <summary>Every log, and every copy that a sync tool has made of one.</summary>
    public List<LocatedFile> Logs() =>
        [
            .. DirectoryListing
                .Children(Path)
                .Where(entry => entry.Path.NameText is [not '.', ..] name && name.Contains(".jsonl"))
                .Select(entry => LocatedFile.At(entry.Path))
                .OfType<LocatedFile>()
                .Where(log => log.Status.Kind == FileKind.Regular),
        ];

    /// <summary>
    /// Reads each log that is within the limits. The smallest come first, so that a huge one crowds out no other.
    /// </summary>
    public void ReadEach(Action<Failure> failed, Action<BytePath> read)
    {
        (long bytes, int count) = (0, 0);
        foreach (LocatedFile log in Logs().OrderBy(log => log.Status.Size))
        {
            Failure? failure =
                (bytes += log.Status.Size) > MostBytes || ++count > MostLogs
                    ? new Failure(log.Path, $"refused: a folder can have at most {MostLogs} logs, of 1 GiB together")
                    : Failure.Of(() => read(log.Path));
            if (failure is not null)
            {
                failed(failure);
            }
        }
    }

    /// <summary>Makes the directory, unless it is there, and gives it what git and a group of users need.</summary>
    public void Prepare()
    {
        if (!Exists)
        {
            FileSystem.MakeOrdinaryDirectory(Path);
        }

        // Only the directory's owner can change its mode, and FAT has none, so a refusal is no failure.
        uint mode = FileSystem.Status(Path).Permissions;
        if (IsOfGroup && (mode & GroupMayWrite) == 0)
        {
            FileSystem.TrySetPermissions(Path, mode | FileSystem.Status(root).Permissions);
        }

        // Two git branches that have both added lines to one log then merge without a conflict.
        Failure.Of(() => Create(Path.Join(".gitattributes"), "*.jsonl merge=union\n"u8));

        // A rule such as "*.jsonl" in a .gitignore further up would keep the logs out of every commit.
        if (FileSystem.IsMissing(Path.Join(GitIgnore.FileName)) && !new GitIgnore(root).SinglesOutLogs())
        {
            Failure.Of(() => Create(Path.Join(GitIgnore.FileName), "!*.jsonl\n!.git*\n"u8));
        }

        foreach (TreeEntry stale in DirectoryListing.Children(Path).Where(entry => AtomicFile.IsTemporary(entry.Path)))
        {
            FileSystem.TryRemove(stale.Path);
        }
    }

    /// <summary>Creates a file in the directory, unless its name is taken.</summary>
    public void Create(BytePath path, ReadOnlySpan<byte> content)
    {
        const uint GroupMayRead = 0b000_100_000;
        if (!FileSystem.IsMissing(path))
        {
            return;
        }

        using (OpenFile file = OpenFile.Open(path, OpenMode.Write | OpenMode.CreateNew, FileSystem.OrdinaryFile))
        {
            file.Write(content);
            file.Close();
        }

        if (IsOfGroup)
        {
            FileSystem.TrySetPermissions(path, FileSystem.Status(path).Permissions | GroupMayRead);
        }

        FileSystem.SyncDirectory(Path);
    }
}
