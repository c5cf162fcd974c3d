using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// What reads and writes need from the logs of synced folders. A sync is itself made of reads, writes and repairs, so
/// its code is in a higher layer, which this layer calls through this interface. A failure of the logs is reported, and
/// stops no read or write.
/// </summary>
internal interface IFolderLogs
{
    /// <summary>Returns the files with the notes that they would have after a sync, without storing anything.</summary>
    List<NotedFile> Preview(List<NotedFile> files, Transaction? tables, DiskView disk);

    /// <summary>
    /// The positions of the files in a listing for which <see cref="Preview"/> may have something to add.
    /// </summary>
    List<int> WorthPreviewing(LocatedFile directory, DirectoryListing listing, DiskView disk);

    /// <summary>
    /// Stores what the logs have for some files, so that a write builds on the note that a read has shown.
    /// </summary>
    void TakeIn(List<LocatedFile> files);

    /// <summary>Stores what the logs have for whole trees. The roots are resolved paths, and need not exist.</summary>
    void TakeInTrees(List<BytePath> roots);

    /// <summary>Sends what has been written in joined folders.</summary>
    void Publish();

    /// <summary>
    /// Whether a file that has been passed to <see cref="TakeIn"/> lies in a folder that this machine has joined.
    /// </summary>
    bool IsInJoinedFolder(BytePath file);
}
