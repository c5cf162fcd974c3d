using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>Why a file is taken for a known one, and so how sure that is.</summary>
internal enum Evidence
{
    /// <summary>It is no known file.</summary>
    None,

    /// <summary>Another program wrote rows under its name.</summary>
    Name,

    /// <summary>A guess, which can be taken back: it has replaced the known file, as after an editor's save.</summary>
    Continuation,

    /// <summary>It is the very inode.</summary>
    Inode,
}

/// <summary>A known file that had the name before, and why the present one is not taken for a save of it.</summary>
internal sealed record Predecessor(KnownFile Record, string Doubt);

/// <summary>Which known file a file on disk is.</summary>
/// <param name="Record">The record of its inode, or else the one that it continues.</param>
/// <param name="Records">All whose entries are its history, the earliest first.</param>
internal sealed record Identity(Sighting Sighting, Evidence Evidence, KnownFile? Record, List<KnownFile> Records)
{
    private static readonly List<KnownFile> NoRecords = [];

    private History? history;
    private History? tags;

    public List<KnownFile> Records
    {
        get;
        init => (field, history, tags) = (value, null, null);
    } = Records;

    public History History => history ??= KnownFile.HistoryOf(Records);

    public History Tags => tags ??= KnownFile.HistoryOf(Records, Field.Tags);

    public bool HasEntries => Records.Exists(record => record.Entries.Count > 0);

    /// <summary>The path to record it under. Of several hard links, that is the one that was last written to.</summary>
    public BytePath Name { get; init; } = Sighting.Key;

    /// <summary>Other files' records under that name, or under what it was before its directory moved.</summary>
    public List<KnownFile> Namesakes { get; init; } = NoRecords;

    /// <summary>Records that it was taken to continue, but whose files have turned up elsewhere.</summary>
    public List<KnownFile> Disowned { get; init; } = NoRecords;

    /// <summary>Whether the inode of the record that it continues is another file from now on, as a backup is.</summary>
    public bool Supplants { get; init; }

    /// <summary>Whether only its content speaks for the records that it continues. Their file may come back for them.</summary>
    public bool IsBorrowed { get; init; }

    public Predecessor? Doubted { get; init; }

    /// <summary>Whether the database says all of this already.</summary>
    public bool IsOnRecord =>
        Evidence == Evidence.Inode
        && Record is { HasItsName: true } own
        && own.Name == Name
        && (Name != Sighting.Key || (own.Volume == Sighting.Mount.Volume && own.Folder == Sighting.Folder.Id))
        && Disowned.Count == 0
        && (Records.Count == 1 || IsLinked(own));

    /// <summary>Whether it is a known file, and its record has yet to say so.</summary>
    public bool IsStale => Evidence != Evidence.None && !IsOnRecord;

    public static Identity Unknown(Sighting file) => new(file, Evidence.None, null, []);

    public History HistoryOf(Field kind) => kind == Field.Note ? History : Tags;

    public bool Includes(long? id) => Records.Exists(record => record.Id == id);

    /// <summary>The same file, taken to continue more records. The last of them is the one that they lead up to.</summary>
    public Identity Continuing(List<KnownFile> line) =>
        this with
        {
            Evidence = Evidence == Evidence.Inode ? Evidence : Evidence.Continuation,
            Record = Evidence == Evidence.Inode ? Record : line[^1],
            Records = [.. line.Where(record => !Includes(record.Id)), .. Records],
            Namesakes = Namesakes.FindAll(namesake => !line.Exists(record => record.Id == namesake.Id)),
            Doubted = null,
        };

    private bool IsLinked(KnownFile own) =>
        Records.TrueForAll(record => record.Id == own.Id || Includes(record.ContinuedBy));
}

internal enum Presence
{
    Found,
    InTrash,
    Missing,

    /// <summary>Its drive is absent or cannot be identified, or its directory may not be read.</summary>
    OutOfReach,
}

/// <summary>Where a known file is now.</summary>
/// <param name="Path">Its last known place, unless it was found.</param>
internal sealed record Whereabouts(Presence Presence, BytePath Path, LocatedFile? File = null);
