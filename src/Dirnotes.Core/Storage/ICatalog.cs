using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <param name="name">The last part of the version's name.</param>
/// <param name="note">
/// The <see cref="Standing.Agreed"/> of the version's note. <paramref name="tags"/> is the same value for its tags.
/// </param>
internal delegate void VersionVisitor(ReadOnlySpan<byte> name, ulong? inode, long note, long tags);

/// <summary>The versions of known files, other programs' rows included, whichever format the database has.</summary>
internal interface ICatalog
{
    IReadOnlyCollection<Volume> Volumes { get; }

    /// <summary>Every version whose last known path this is, with its entries.</summary>
    List<FileVersion> At(BytePath name);

    /// <summary>
    /// The latest version of the only file that is known under a name, with no entry but its
    /// <see cref="FileVersion.Newest"/>. Null unless a single query shows that the name has exactly one file.
    /// </summary>
    FileVersion? Briefly(BytePath name);

    /// <summary>The names of the versions with an inode number, on any volume.</summary>
    List<BytePath> NamesOf(ulong inode);

    /// <summary>The paths that a directory had when files in it were recorded.</summary>
    List<BytePath> NamesOfFolder(FolderId folder);

    /// <summary>Every version. Their entries may be left out.</summary>
    List<FileVersion> AllVersions();

    /// <summary>The versions whose last known paths lie within a tree.</summary>
    IEnumerable<FileVersion> VersionsWithin(BytePath root);

    /// <summary>Visits each version whose name lies directly in a directory.</summary>
    void ScanVersions(BytePath directory, VersionVisitor visit);

    /// <summary>Visits the last part of each name in a directory whose rows another program has changed.</summary>
    void ScanChangedNames(BytePath directory, Action<ReadOnlySpan<byte>> visit);

    /// <summary>
    /// Visits the index of each inode number in the array, once for each version that has that number.
    /// </summary>
    /// <param name="inodes">Sorted.</param>
    void ScanInodes(long[] inodes, Action<int> visit);

    /// <summary>The names within a tree of the files that tags were ever written to.</summary>
    List<BytePath> TaggedNames(BytePath root);

    /// <summary>
    /// The names that have entries, the most recently changed first. A name may repeat, and none of its entries is
    /// later than the time given with its first appearance. An unknown time is null, and such names come before the
    /// others.
    /// </summary>
    IEnumerable<(BytePath Name, Instant? Time)> LatestChanges();
}
