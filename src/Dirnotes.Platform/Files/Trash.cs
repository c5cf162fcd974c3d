using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>The folders in which desktops keep deleted files, by the freedesktop.org convention.</summary>
internal sealed class Trash(Variables variables)
{
    private BytePath? InHome => Host.XdgDirectory(variables, "XDG_DATA_HOME", ".local/share")?.Join("Trash/files");

    /// <summary>Whether a directory is a trash can, this user's or another's.</summary>
    public static bool IsCan(BytePath directory) =>
        directory.Name.StartsWith(".Trash"u8)
        || (directory.Name.SequenceEqual("Trash"u8) && FileSystem.IsDirectory(directory.Join("info")));

    public static bool Holds(BytePath path) => !path.IsRoot && (IsCan(path.Parent) || Holds(path.Parent));

    /// <summary>
    /// The trash directories that a file deleted from a volume could be in. The directories need not exist.
    /// </summary>
    public List<BytePath> FoldersFor(Volume volume)
    {
        BytePath top = volume.MountPoint;
        List<BytePath> onVolume = [top.Join($".Trash-{Host.UserId}/files"), top.Join($".Trash/{Host.UserId}/files")];
        return InHome is { } own ? [own, .. onVolume] : onVolume;
    }
}
