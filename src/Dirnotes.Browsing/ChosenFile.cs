using Dirnotes.Core.Identification;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>Finds the names of inodes, and lists each directory only once for that.</summary>
internal sealed class NamesByInode
{
    private readonly Dictionary<BytePath, ILookup<ulong, BytePath>> directories = [];

    public List<BytePath> Of(ulong inode, BytePath directory)
    {
        if (!directories.TryGetValue(directory, out ILookup<ulong, BytePath>? names))
        {
            names = DirectoryListing.Children(directory).ToLookup(entry => entry.Inode, entry => entry.Path);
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

    /// <summary>For a missing path: the highest of it and the directories above it that is missing.</summary>
    public static BytePath TopmostMissing(BytePath path) =>
        FileSystem.IsMissing(path.Parent, follow: true) ? TopmostMissing(path.Parent) : path;

    public bool IsSameAs(ChosenFile other) => Path == other.Path || Is(other.Status);

    /// <summary>
    /// Whether a file is a different inode from the chosen one, because an editor has saved it or an unrelated file has
    /// taken its name.
    /// </summary>
    public bool IsReplacedBy(LocatedFile file) => Status is { Birth: not null } && !Is(file.Status);

    /// <summary>
    /// Whether the file has been given a numbered name, as in <c>mv app.log app.log.1</c>. A rotated log looks like an
    /// editor's save, but the user may have been describing the old contents.
    /// </summary>
    public bool IsRotated() =>
        Status is not null
        && new NamesByInode()
            .Of(Status.Id.Inode, Path.Parent)
            .Exists(link => char.IsAsciiDigit(link.NameText[^1]) && Is(FileSystem.Find(link)));

    /// <summary>Its path now.</summary>
    public BytePath Follow() => AsItIsNow(new NamesByInode()).Path;

    /// <summary>
    /// The file with its current path and status. A rename within the directory is followed, except to a backup's name:
    /// after an editor renames <c>a</c> to <c>a~</c>, the chosen file is still <c>a</c>. A rename of a directory
    /// above the file is followed too.
    /// </summary>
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

        if (FileSystem.IsMissing(Path.Parent))
        {
            BytePath gone = TopmostMissing(Path.Parent);
            IEnumerable<BytePath> places = DirectoryListing
                .Children(gone.Parent)
                .Where(entry => entry.Kind == FileKind.Directory)
                .Select(entry => Path.Rebase(gone, entry.Path));
            return this with { Path = places.FirstOrDefault(place => Is(FileSystem.Find(place)), Path) };
        }

        // After `ln a b` and an editor's save of a, the old inode remains as b, which looks like a rename. The link
        // count tells the two apart: the save lowers it, and a rename does not.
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

    /// <summary>Filesystems reuse inode numbers, so the birth times must match too.</summary>
    private bool Is(FileStatus? other) =>
        Status is { Birth: not null } && other?.Id == Status.Id && other.Birth == Status.Birth;
}
