using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <param name="name">Its last part.</param>
/// <param name="note">With <paramref name="tags"/>, its <see cref="Standing.Agreed"/>.</param>
internal delegate void RecordVisitor(ReadOnlySpan<byte> name, ulong inode, long note, long tags);

/// <summary>What the database knows of files, other programs' rows included, whichever version it has.</summary>
internal interface ICatalog
{
    IReadOnlyCollection<Volume> Volumes { get; }

    /// <summary>Every record whose last known path this is, with its entries.</summary>
    List<KnownFile> At(BytePath name);

    /// <summary>The same with only each one's <see cref="KnownFile.Newest"/> entry. Null when that cannot be had so.</summary>
    List<KnownFile>? Briefly(BytePath name);

    /// <summary>The names of the records with an inode number, on any volume.</summary>
    List<BytePath> NamesOf(ulong inode);

    /// <summary>The paths that a directory had when files in it were recorded.</summary>
    List<BytePath> NamesOfFolder(long folder);

    /// <summary>Every record that has a volume, and the others within a tree. Their entries may be left out.</summary>
    List<KnownFile> Records(BytePath root);

    /// <summary>The records whose last known paths lie within a tree.</summary>
    IEnumerable<KnownFile> RecordsWithin(BytePath root);

    /// <summary>Visits each record whose name lies directly in a directory.</summary>
    void ScanRecords(BytePath directory, RecordVisitor visit);

    /// <summary>Visits the last part of each name there whose rows have changed since they were last recorded.</summary>
    void ScanChangedNames(BytePath directory, Action<ReadOnlySpan<byte>> visit);

    /// <summary>Visits the position of each of some inode numbers, once for each record that has it.</summary>
    /// <param name="inodes">Sorted.</param>
    void ScanInodes(long[] inodes, Action<int> visit);

    /// <summary>The names within a tree of the records that tags were ever written to.</summary>
    List<BytePath> TaggedNames(BytePath root);

    /// <summary>The names that have entries, each with a time, the latest first. A name's first time is no earlier than any of its entries.</summary>
    IEnumerable<(BytePath Name, long Utc)> LatestChanges();
}
