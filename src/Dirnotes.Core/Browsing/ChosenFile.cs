using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Browsing;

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

    /// <summary>Its path now. A rename within its directory is followed, unless that made it the backup of a save.</summary>
    public BytePath Follow()
    {
        if (Status is not { Birth: not null } || Is(FileSystem.Find(Path)))
        {
            return Path;
        }

        List<BytePath> links =
        [
            .. TreeWalker
                .Children(Path.Parent)
                .Where(entry => entry.Inode == Status.Id.Inode)
                .Select(entry => entry.Path),
        ];

        // A save takes one name from the inode, or makes it a backup's. A rename does neither.
        bool IsRenamed(BytePath link) =>
            FileSystem.Find(link) is { } now && Is(now) && (now.IsDirectory || now.Links >= Status.Links);
        return links.Exists(link => BackupName.IsOf(link, Path)) ? Path : links.Find(IsRenamed) ?? Path;
    }

    public LocatedFile Locate(Locator locator) => IsGone ? throw Missing : locator.Locate(Follow());

    /// <summary>An inode's number is given out again, so only with its birth time does it tell a file.</summary>
    private bool Is(FileStatus? other) =>
        Status is { Birth: not null } && other?.Id == Status.Id && other.Birth == Status.Birth;
}
