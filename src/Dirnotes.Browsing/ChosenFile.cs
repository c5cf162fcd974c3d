using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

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

    public bool IsSameAs(ChosenFile other) => Path == other.Path || IsSameInode(other.Status);

    /// <summary>
    /// Whether a file is a different inode from the chosen one, because an editor has saved it or an unrelated file has
    /// taken its name.
    /// </summary>
    public bool IsReplacedBy(LocatedFile file) => Status is { Birth: not null } && !IsSameInode(file.Status);

    /// <summary>
    /// Whether the file has been given a numbered name, as in <c>mv app.log app.log.1</c>. A rotated log looks like an
    /// editor's save, but the user may have been describing the old contents.
    /// </summary>
    public bool HasNumberedName(Notebook notebook) =>
        Links(notebook.NewDiskView(), out _).Any(link => char.IsAsciiDigit(link.Key.NameText[^1]));

    public BytePath CurrentPath(Notebook notebook) => Refreshed(notebook.NewDiskView()).Path;

    /// <summary>
    /// The file with its current path and status. It is followed as a noted file would be, but not into the trash, and
    /// not to a backup's name while an editor has yet to write the new file.
    /// </summary>
    public ChosenFile Refreshed(DiskView disk)
    {
        FileStatus? atPath = FileSystem.Find(Path);
        if (Status?.Birth is null || IsSameInode(atPath))
        {
            return this;
        }

        IEnumerable<DiskFile> links = Links(disk, out KnownFile known);
        bool IsBackup(DiskFile link) => BackupName.IsOf(link.Key, Path) || SaveSigns.IsBackup(known, link, disk);
        return links.FirstOrDefault() is { } moved && !Trash.Holds(moved.Key) && !IsBackup(moved)
            ? this with
            {
                Path = moved.Key,
            }
            : this with
            {
                Status = atPath ?? Status,
            };
    }

    public LocatedFile Locate(Locator locator, DiskView disk) =>
        IsGone ? throw Missing : locator.Locate(Refreshed(disk).Path);

    /// <summary>The names that the chosen inode has near its path.</summary>
    /// <param name="known">The file as the database would have recorded it.</param>
    private IEnumerable<DiskFile> Links(DiskView disk, out KnownFile known)
    {
        Sighting seen = new(Path)
        {
            Volume = disk.Folders.Nearest(Path.Parent)?.Volume,
            Inode = Status!.Id.Inode,
            Birth = Status.Birth,
            Kind = Status.Kind,
            Links = Status.Links,
            Since = Status.Birth,
        };
        known = new KnownFile { Seen = seen };
        return disk.Nearby.Find(seen).Where(link => IsSameInode(link.Status));
    }

    /// <summary>Filesystems reuse inode numbers, so the birth times must match too.</summary>
    private bool IsSameInode(FileStatus? other) => Status is { Birth: not null } && other?.IsSameInode(Status) == true;
}
