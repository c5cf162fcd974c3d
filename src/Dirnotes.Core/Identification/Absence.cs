using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Identification;

/// <summary>Tells a file that is gone from one on a drive that is not plugged in.</summary>
internal static class Absence
{
    /// <summary>
    /// Whether a file's place can be looked at, so that not finding the file there means that it has left.
    /// </summary>
    public static bool CanBeShown(Sighting seen, DiskView disk)
    {
        if (disk.PlaceOf(seen) is not { } place)
        {
            // The files of a tmpfs end when it is unmounted.
            return seen.Volume!.IsInMemory;
        }

        if (FileSystem.TryStatus(place, out _).Kind is not (Errno.None or Errno.NoEntry or Errno.NotDirectory))
        {
            return false;
        }

        if (seen.Volume is { } volume)
        {
            // A drive that cannot be identified may be another one at the same mount point.
            return volume is not { IsIdentified: false, Fsid: 0, MountPoint.IsRoot: false };
        }

        return place.IsAbsolute && disk.Folders.Nearest(place.Parent) is { } nearest && !SeemsUnplugged(place, nearest);
    }

    /// <summary>
    /// The Python tools recorded no volume. Under the usual mount points, a path with no drive beneath it gets the
    /// benefit of the doubt.
    /// </summary>
    private static bool SeemsUnplugged(BytePath path, Folder nearest)
    {
        BytePath mounted = nearest.Volume.MountPoint;
        bool LacksDrive(BytePath place) => path.IsWithin(place) && (!mounted.IsWithin(place) || mounted == place);
        return Array.Exists(["/media", "/run/media", "/mnt", "/net"], place => LacksDrive(new BytePath(place)))
            || (mounted != nearest.Path && IsInFstab(nearest.Path));
    }

    private static bool IsInFstab(BytePath directory)
    {
        using OpenFile? fstab = OpenFile.TryOpen(new BytePath("/etc/fstab"), OpenMode.Read, out _);
        return new BytePath(fstab?.ReadToEnd(1 << 20))
            .ToString()
            .Split('\n')
            .Any(line =>
                line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [[not '#', ..], string place, ..]
                && place.Replace(@"\040", " ") == directory.ToString()
            );
    }
}
