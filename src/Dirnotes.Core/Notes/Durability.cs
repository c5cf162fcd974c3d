using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Flushes attributes to disk before the database commits that they hold a note. Otherwise a power cut could leave a
/// file without its attributes, and a read would conclude that somebody had removed the note.
/// </summary>
internal static class Durability
{
    /// <param name="databaseDevice">
    /// The device that holds the database. On some filesystems, the database's commit flushes the attributes on that
    /// device too.
    /// </param>
    public static void StoreAttributes(List<LocatedFile> files, ulong? databaseDevice)
    {
        foreach (List<LocatedFile> neighbours in ByDevice(files))
        {
            // A directory may be a mount point, whose parent is on another device.
            BytePath directory = neighbours[0].Status.IsDirectory ? neighbours[0].Key : neighbours[0].Key.Parent;
            if (neighbours[0].Status.Id.Device == databaseDevice && IPlatform.Current.HasOneJournal(directory))
            {
                continue;
            }

            bool isWhole = FileSystem.PaysToSyncWhole(directory, neighbours.Count);
            foreach (BytePath path in isWhole ? [directory] : neighbours.ConvertAll(file => file.Path))
            {
                // A file that cannot be opened or flushed still has its note in the database.
                using OpenFile? file = OpenFile.TryOpen(
                    path,
                    OpenMode.NoFollow | OpenMode.NoWait | OpenMode.KeepAccessTime,
                    out _
                );
                _ = file is null ? null : Failure.Of(isWhole ? file.SyncVolume : file.Sync);
            }
        }
    }

    private static List<List<LocatedFile>> ByDevice(List<LocatedFile> files)
    {
        List<List<LocatedFile>> groups = [];
        foreach (LocatedFile file in files)
        {
            int index = groups.FindIndex(group => group[0].Status.Id.Device == file.Status.Id.Device);
            if (index < 0)
            {
                groups.Add([file]);
            }
            else
            {
                groups[index].Add(file);
            }
        }

        return groups;
    }
}
