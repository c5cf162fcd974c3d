using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Files;

/// <summary>A mounted filesystem. It tells a file on an unplugged drive from one that was deleted.</summary>
internal sealed record Volume(BytePath MountPoint, ulong Id)
{
    /// <summary>Whether the same filesystem is mounted at the same place now.</summary>
    public bool IsPresent => MountPoint.IsRoot || (FileSystem.IsDirectory(MountPoint) && Of(MountPoint) == this);

    /// <summary>The volume of a directory whose path is resolved.</summary>
    public static Volume Of(BytePath directory)
    {
        ulong? device = FileSystem.Find(directory)?.Id.Device;
        while (!directory.IsRoot && FileSystem.Find(directory.Parent)?.Id.Device == device)
        {
            directory = directory.Parent;
        }

        return new Volume(directory, FileSystem.VolumeId(directory));
    }
}
