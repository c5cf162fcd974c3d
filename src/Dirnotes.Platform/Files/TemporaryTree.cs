using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

internal static class TemporaryTree
{
    /// <summary>Removes a file or tree that this process made, as far as it can.</summary>
    public static void Remove(BytePath root)
    {
        // The walk yields a directory before opening it, so a read-only directory can be made readable and writable in
        // time to be emptied.
        List<TreeEntry> entries = [];
        foreach (TreeEntry entry in new TreeWalker().Walk(root))
        {
            if (entry.Kind == FileKind.Directory)
            {
                FileSystem.TrySetPermissions(entry.Path, FileSystem.PrivateDirectory);
            }

            entries.Add(entry);
        }

        entries.Reverse();
        entries.ForEach(entry => FileSystem.TryRemove(entry.Path, entry.Kind == FileKind.Directory));
    }
}
