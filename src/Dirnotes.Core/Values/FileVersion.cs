namespace Dirnotes.Core.Values;

/// <summary>Where a version stands among the versions of its file. The numbers are stored.</summary>
internal enum VersionState
{
    /// <summary>The file's latest version. A new inode at its path may be a save of it.</summary>
    Current = 0,

    /// <summary>
    /// The file's latest version, but another file has taken its path, as after <c>mv a b; touch a</c>.
    /// </summary>
    Displaced = 1,

    /// <summary>
    /// An earlier version. If this version's inode is found at another path, then the next version was wrongly taken
    /// for a save of it.
    /// </summary>
    Replaced = 2,
}

/// <summary>
/// One inode that a known file has had, with the entries that were written to it. An editor's save usually makes a
/// new inode, and so a new version of the same file.
/// </summary>
/// <param name="Name">The file's last known path. All versions of a file have the same.</param>
internal sealed record FileVersion(VersionId Id, FileId File, BytePath Name)
{
    /// <summary>Orders the versions of one file. The latest has the greatest.</summary>
    public int Position { get; init; }

    public VersionState State { get; init; }

    /// <summary>Null for a version of which only the path is known, because another program recorded it.</summary>
    public Volume? Volume { get; init; }

    /// <summary>
    /// The inode number, or on FAT a hash of the size and modification time. The value is cleared once the inode is
    /// known to belong to another file, such as the backup that a save has left.
    /// </summary>
    public ulong? Inode { get; init; }

    public Instant? Birth { get; init; }

    /// <summary>The directory that the file was in.</summary>
    public FolderId? Folder { get; init; }

    public FileKind Kind { get; init; }

    public ulong Links { get; init; }

    public long? Size { get; init; }

    public Instant? Modified { get; init; }

    /// <summary>A hash of the file's content. Null when the file is empty, a directory, or unreadable.</summary>
    public long? Sample { get; init; }

    /// <summary>When the file first had a note or tags.</summary>
    public Instant? FirstNoted { get; init; }

    public Standing OfNote { get; init; }

    public Standing OfTags { get; init; } = Standing.Empty;

    /// <summary>
    /// The entry that holds the file's note. Set only when that entry belongs to this version and follows all other
    /// entries.
    /// </summary>
    public EntryId? Newest { get; init; }

    /// <summary>The entries for both the note and the tags, in no particular order.</summary>
    public IReadOnlyList<Entry> Entries { get; init; } = [];

    public bool IsPathOnly => Volume is null;

    public bool IsLatest => State != VersionState.Replaced;

    public Standing Of(Field kind) => kind == Field.Note ? OfNote : OfTags;

    public FileVersion With(Field kind, Standing standing) =>
        kind == Field.Note ? this with { OfNote = standing } : this with { OfTags = standing };

    /// <summary>A copy of this version that no longer records its attributes as agreeing with its history.</summary>
    public FileVersion Unsure() => this with { OfNote = OfNote.Unsure, OfTags = OfTags.Unsure };

    public IReadOnlyList<Entry> EntriesOf(Field kind)
    {
        int count = 0;
        for (int i = 0; i < Entries.Count; i++)
        {
            count += Entries[i].Field == kind ? 1 : 0;
        }

        return count == Entries.Count ? Entries : Entries.Where(entry => entry.Field == kind).ToList();
    }

    /// <summary>
    /// Whether a file has the recorded size and modification time. The time is compared in whole seconds, because a
    /// copy may not keep the fraction.
    /// </summary>
    public bool Resembles(FileStatus file) => file.Size == Size && file.Modified.Seconds == Modified?.Seconds;

    /// <summary>Whether a file has exactly the recorded size and time.</summary>
    public bool IsUnchanged(FileStatus file) =>
        file.Size == Size && file.Modified.InNanoseconds == Modified?.InNanoseconds;

    /// <summary>False when the file is a directory and this version is not, or the reverse.</summary>
    public bool MayBeOfKind(FileStatus file) => IsPathOnly || file.IsDirectory == (Kind == FileKind.Directory);
}
