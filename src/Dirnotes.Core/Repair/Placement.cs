using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>A version, the path at which it is expected, and the file that is at that path now.</summary>
/// <param name="Place">
/// The expected path, with its directory resolved if that directory exists. Null when the version's volume is not
/// mounted.
/// </param>
internal sealed record Placement(FileVersion Version, BytePath? Place)
{
    /// <summary>The status of the file at <see cref="Place"/>, or null if no file is there.</summary>
    public FileStatus? Status { get; private init; }

    public bool IsDirectoryGone { get; init; }

    /// <summary>
    /// Set when the version's directory has been renamed, and the place is under the directory's new path.
    /// </summary>
    public RenamedFolder? Renamed { get; init; }

    /// <summary>
    /// Whether the <see cref="FastPath"/> recognizes the file at the place as this version. If not, the resolver must
    /// decide.
    /// </summary>
    public bool IsInPlace { get; private init; }

    /// <summary>Looks at the places of many versions, on all cores.</summary>
    public static List<Placement> OfAll(List<FileVersion> versions, DiskView disk, CancellationToken cancellation)
    {
        List<Placement> placements = new(versions.Count);
        Placement? last = null;
        BytePath? lastDirectory = null;
        foreach (FileVersion version in versions)
        {
            cancellation.ThrowIfCancellationRequested();

            // The versions of one directory mostly come one after another, so the previous version's directory lookup
            // is reused. A version without a birth time is an exception: it may be on FAT, where each name has to be
            // looked up to get its letter case.
            bool isPlainFile = version.Kind != FileKind.Directory && (version.Birth is not null || version.IsPathOnly);
            if (
                isPlainFile
                && last is not null
                && last.Version.Volume == version.Volume
                && version.Name.IsChildOf(lastDirectory!)
            )
            {
                placements.Add(new Placement(version, version.Name) { IsDirectoryGone = last.IsDirectoryGone });
                continue;
            }

            Placement placement = Of(version, disk);
            placements.Add(placement);
            last = isPlainFile && placement.Place == version.Name ? placement : null;
            lastDirectory = version.Name.Parent;
        }

        return
        [
            .. placements.MapInParallel(each =>
                each.Place is null || each.IsDirectoryGone ? each : each.Holding(FileSystem.Find(each.Place))
            ),
        ];
    }

    /// <summary>The same placement, once it is known what is there.</summary>
    public Placement Holding(FileStatus? status)
    {
        bool hasRecordedPath = Place == Version.Name || Renamed is not null;
        return this with
        {
            Status = status,
            IsInPlace = status is not null && hasRecordedPath && FastPath.IsRecordedFile(Version, status),
        };
    }

    private static Placement Of(FileVersion version, DiskView disk)
    {
        if (disk.PlaceOf(version) is not { } place)
        {
            return new Placement(version, Place: null);
        }

        if (disk.Folders.At(place.Parent) is not { } folder)
        {
            return new Placement(version, place) { IsDirectoryGone = true };
        }

        return new Placement(version, folder.Path == place.Parent ? place : folder.Path.Join(place.Name));
    }
}
