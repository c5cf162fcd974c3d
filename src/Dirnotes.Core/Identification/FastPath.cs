using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// The one shortcut past the <see cref="Resolver"/>. Nearly every file is still the inode that was recorded at its
/// path, and that needs no claims. The model test checks that the resolver always agrees.
/// </summary>
internal static class FastPath
{
    /// <summary>
    /// Whether the file in a version's place is certainly that version. False only means that the resolver must decide.
    /// </summary>
    public static bool IsRecordedFile(FileVersion version, FileStatus file)
    {
        if (version.State != VersionState.Current || version.Inode != file.Id.Inode)
        {
            return false;
        }

        // ext4 gives a deleted file's number to the next new file, so the number alone is not enough.
        return version.Birth is null ? version.IsUnchanged(file) : version.Birth == file.Birth;
    }
}
