using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// What reads and writes need from the logs of synced folders. A sync is itself made of reads, writes and repairs, so it
/// lies in a higher layer, and this is the way up to it. A failure of the logs is reported, and stops no read or write.
/// </summary>
internal interface IFolderLogs
{
    /// <summary>The same files with the notes that a sync would leave them. It stores nothing.</summary>
    List<NotedFile> Preview(List<NotedFile> files, Transaction? tables, DiskView disk);

    /// <summary>The positions of the files in a listing for which <see cref="Preview"/> may have something to add.</summary>
    List<int> WorthPreviewing(LocatedFile directory, DirectoryListing listing, DiskView disk);

    /// <summary>Stores what the logs have for some files, so that a write builds on the note that a read has shown.</summary>
    void TakeIn(List<LocatedFile> files);

    /// <summary>The same for whole trees, whose paths are resolved and need not exist.</summary>
    void TakeInTrees(List<BytePath> roots);

    /// <summary>Sends what has been written in joined folders.</summary>
    void Publish();
}
