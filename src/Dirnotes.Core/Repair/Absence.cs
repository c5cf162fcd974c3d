using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Tells a file that is gone from one on a drive that is not plugged in.</summary>
internal static class Absence
{
    public static bool IsUnplugged(Suspect missing) =>
        missing.Record is { } record ? !record.Volume.IsPresent : SeemsUnplugged(missing.Path);

    /// <summary>The Python tools recorded no volume. Under the usual mount points, a path with no drive beneath it gets the benefit of the doubt.</summary>
    private static bool SeemsUnplugged(BytePath path)
    {
        BytePath nearest = path.Parent;
        while (FileSystem.IsMissing(nearest))
        {
            nearest = nearest.Parent;
        }

        BytePath mounted = Volume.Of(nearest).MountPoint;
        bool LacksDrive(BytePath place) => path.IsWithin(place) && (!mounted.IsWithin(place) || mounted == place);
        return Array.Exists(["/media", "/run/media", "/mnt", "/net"], place => LacksDrive(new BytePath(place)))
            || (mounted != nearest && IsInFstab(nearest));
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
