using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Identification;

/// <summary>Tells a file that is gone from one on a drive that is not plugged in.</summary>
internal static class Absence
{
    /// <summary>Whether a file that was not found is surely not in its place.</summary>
    public static bool IsCertain(KnownFile record, BytePath place, Folders folders)
    {
        bool wasLookedAt = FileSystem.TryStatus(place, out _).Kind is Errno.None or Errno.NoEntry or Errno.NotDirectory;
        return wasLookedAt
            && record.Volume switch
            {
                null => place.IsAbsolute
                    && folders.Nearest(place.Parent) is { } nearest
                    && !SeemsUnplugged(place, nearest),
                { IsIdentified: false, Fsid: 0, MountPoint.IsRoot: false } => false,
                _ => true,
            };
    }

    /// <summary>The Python tools recorded no volume. Under the usual mount points, a path with no drive beneath it gets the benefit of the doubt.</summary>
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
