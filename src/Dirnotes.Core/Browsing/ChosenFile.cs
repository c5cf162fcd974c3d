using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Browsing;

/// <summary>Finds the names of inodes, and lists each directory only once for that.</summary>
internal sealed class NamesByInode
{
    private readonly Dictionary<BytePath, ILookup<ulong, BytePath>> directories = [];

    public List<BytePath> Of(ulong inode, BytePath directory)
    {
        if (!directories.TryGetValue(directory, out ILookup<ulong, BytePath>? names))
        {
            names = TreeWalker.Children(directory).ToLookup(entry => entry.Inode, entry => entry.Path);
            directories[directory] = names;
        }

        return [.. names[inode]];
    }
}

/// <summary>A file that the user has picked for an action, which may come long after.</summary>
/// <param name="Status">As it was then. Null when it was not looked at.</param>
internal sealed record ChosenFile(BytePath Path, FileStatus? Status)
{
    /// <summary>A search hit whose file was not found. Whatever has its name is another file.</summary>
    public bool IsGone { get; init; }

    public Failure Missing => new(Path, "the file is missing; a repair may find it");

    public static ChosenFile Of(LocatedFile file) => new(file.Path, file.Status);

    /// <summary>For a message: a few names, or the first and a count.</summary>
    public static string Names(IEnumerable<BytePath> paths) =>
        paths.Distinct().ToList() switch
        {
            { Count: <= 3 } few => string.Join(", ", few.Select(path => path.NameText)),
            var many => $"{many[0].NameText} and {Wording.Count(many.Count - 1, "other file")}",
        };

    public bool IsSameAs(ChosenFile other) => Path == other.Path || Is(other.Status);

    /// <summary>Whether another inode has taken its place, by a save or as a stranger.</summary>
    public bool IsReplacedBy(LocatedFile file) => Status is { Birth: not null } && !Is(file.Status);

    /// <summary>Its path now.</summary>
    public BytePath Follow() => AsItIsNow(new NamesByInode()).Path;

    /// <summary>A rename within its directory is followed, unless that made it the backup of a save.</summary>
    public ChosenFile AsItIsNow(NamesByInode names)
    {
        if (Status is not { Birth: not null })
        {
            return this;
        }

        FileStatus? atPath = FileSystem.Find(Path);
        if (Is(atPath))
        {
            return this;
        }

        // With a hard link, a save leaves the inode under its other name. It has one link fewer then, which a rename never causes.
        bool IsRenamed(BytePath link) =>
            FileSystem.Find(link) is { } now && Is(now) && (now.IsDirectory || now.Links >= Status.Links);

        List<BytePath> links = names.Of(Status.Id.Inode, Path.Parent);
        bool isBackup = links.Exists(link => BackupName.IsOf(link, Path));
        if (!isBackup && links.Find(IsRenamed) is { } renamed)
        {
            return this with { Path = renamed };
        }

        return this with
        {
            Status = atPath ?? Status,
        };
    }

    public LocatedFile Locate(Locator locator) => IsGone ? throw Missing : locator.Locate(Follow());

    /// <summary>An inode's number is given out again, so only with its birth time does it tell a file.</summary>
    private bool Is(FileStatus? other) =>
        Status is { Birth: not null } && other?.Id == Status.Id && other.Birth == Status.Birth;
}
