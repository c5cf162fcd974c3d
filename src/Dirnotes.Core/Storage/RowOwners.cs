using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>A file whose attributes hold the text of one of a name's rows.</summary>
/// <param name="Row">The index of the newest such row.</param>
internal sealed record RowOwner(ulong Inode, int Row);

/// <summary>
/// Helps <see cref="ForeignRows"/> with a row that fits two files. Another program's row has only a path, a size and a
/// time. After <c>cp -p f g; mv f old; mv g f</c>, a row for the new <c>f</c> fits the recorded <c>old</c> just as
/// well. The row belongs to the file whose attribute holds the row's text.
/// </summary>
internal sealed class RowOwners(AttributeHome attributes, Variables variables)
{
    private DiskView Disk => field ??= new(variables);

    /// <summary>The file that holds the newest row's text. If two hold it, the recorded file is preferred.</summary>
    public RowOwner? Find(BytePath name, List<FileVersion> versions, List<SharedRow> rows)
    {
        if (versions.Find(version => version is { State: VersionState.Current, IsPathOnly: false }) is not { } recorded)
        {
            return null;
        }

        List<LocatedFile> files = LocatedFile.At(name) is { } there ? [there] : [];
        if (!files.Exists(file => IsRecorded(file, recorded)))
        {
            files.AddRange(TwinsOfMoved(recorded));
        }

        return files
            .OrderByDescending(file => IsRecorded(file, recorded))
            .Select(file => AsOwner(file, rows))
            .OfType<RowOwner>()
            .MaxBy(owner => owner.Row);
    }

    private static bool IsRecorded(LocatedFile file, FileVersion version) => file.Status.Id.Inode == version.Inode;

    /// <summary>
    /// A version's file, if it has moved nearby, and the nearby files with the same size and time. Empty if the
    /// version's file is gone, because the other files may then be its copies.
    /// </summary>
    private List<LocatedFile> TwinsOfMoved(FileVersion version)
    {
        BytePath? place = Disk.PlaceOf(version);
        IEnumerable<DiskFile> byInode = Disk.Nearby.Find(version, place);
        IEnumerable<DiskFile> bySizeAndTime = Disk.Nearby.Find(version with { Volume = null }, place);
        List<LocatedFile> twins =
        [
            .. byInode.Concat(bySizeAndTime).Select(twin => twin.File).Where(twin => version.Resembles(twin.Status)),
        ];
        return twins.Exists(twin => IsRecorded(twin, version)) ? twins : [];
    }

    private RowOwner? AsOwner(LocatedFile file, List<SharedRow> rows) =>
        attributes.Read(file).Note is { } note && rows.FindLastIndex(row => row.Text == note.Text) is int row and >= 0
            ? new RowOwner(file.Status.Id.Inode, row)
            : null;
}
