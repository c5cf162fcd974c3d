using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Values;

/// <summary>The flags of a <see cref="KnownFile"/>. The numbers are stored, and some appear in SQL.</summary>
[Flags]
internal enum Marks
{
    None = 0,

    /// <summary>
    /// The recorded inode's attributes are known to have received the newest entries. Only then is a value that is
    /// gone without a trace a clearing, and not a write that was cut short.
    /// </summary>
    Confirmed = 1,

    /// <summary>The inode's attributes have no room for the note, so a repair need not try again.</summary>
    NoteRefused = 2,
    TagsRefused = 4,

    /// <summary>The search index lacks the file's present name, note or tags.</summary>
    Unindexed = 8,

    /// <summary>Another file has taken its path.</summary>
    Displaced = 16,

    /// <summary>
    /// The file is lost, and a lookalike has a copy of its history. It is kept in case it comes back.
    /// </summary>
    Lent = 32,

    /// <summary>The logs have the file at a place where it has not been seen yet.</summary>
    Awaited = 64,

    /// <summary>The logs have changed the file, and no sync has dealt with that yet.</summary>
    Fresh = 128,

    /// <summary>The file may have lines that our log lacks.</summary>
    Due = 256,

    /// <summary>No log has the move in <see cref="KnownFile.Logged"/>.</summary>
    MoveUnsent = 512,

    /// <summary>The file is due, and was too private for the log when that was last tried.</summary>
    HeldBack = 1024,

    /// <summary>What a <see cref="Receipt"/> decides.</summary>
    OfAttributes = Confirmed | NoteRefused | TagsRefused,
}

/// <summary>How the writing of a file's attributes went, which is known only after the commit.</summary>
/// <param name="File">The file's <see cref="KnownFile.Uid"/>.</param>
/// <param name="Token">The file's <see cref="KnownFile.Token"/>. The receipt is void once that has changed.</param>
internal readonly record struct Receipt(long File, long Token, Marks Marks);

/// <summary>
/// One file in the database, through all its saves and moves: a row, and its entries. A file that is new has no
/// <see cref="Id"/> yet. A file that has neither <see cref="Seen"/> nor <see cref="Logged"/> is deleted when it is
/// saved.
/// </summary>
internal sealed class KnownFile
{
    private History? notes;
    private History? tags;

    public long Id { get; set; }

    /// <summary>Names the file in stamps and in logs, and so on every machine. 0 until one is chosen.</summary>
    public long Uid { get; set; }

    /// <summary>Null for a file that only a folder's logs speak of.</summary>
    public Sighting? Seen { get; set; }

    /// <summary>Null outside synced folders.</summary>
    public LoggedPlace? Logged { get; set; }

    public Marks Marks { get; set; }

    /// <summary>
    /// A fingerprint of the stamp and the status that the file has while there is nothing to repair. 0 if the file has
    /// to be looked at.
    /// </summary>
    public long Token { get; set; }

    /// <summary>The entries of both fields, and the stubs, in no particular order.</summary>
    public IReadOnlyList<Entry> Entries
    {
        get;
        set => (field, notes, tags) = (value, null, null);
    } = [];

    /// <summary>This file as the database has it. Null for a new one.</summary>
    public KnownFile? Stored { get; private set; }

    public History Notes => notes ??= Living(Field.Note);

    public History Tags => tags ??= Living(Field.Tags);

    public bool HasHistory => Notes.Newest is not null || Tags.Newest is not null;

    /// <summary>The note, or for a file without one, the tags.</summary>
    public Note? NoteOrTags => Notes.Note ?? Tags.Note;

    /// <summary>The path under which searches and the <c>dirnotes</c> table have the file, if they have it.</summary>
    public BytePath? ListedPath => Has(Marks.Lent) ? null : Seen?.Path;

    public static KnownFile? LastWrittenOf(IEnumerable<KnownFile> files) =>
        files.Where(file => file.HasHistory).MaxBy(file => file.Entries.Max(entry => entry.ListedAt.InMicroseconds));

    public History HistoryOf(Field kind) => kind == Field.Note ? Notes : Tags;

    /// <summary>Whether the file has any of some marks.</summary>
    public bool Has(Marks marks) => (Marks & marks) != 0;

    public void Mark(Marks marks, bool isSet = true) => Marks = isSet ? Marks | marks : Marks & ~marks;

    /// <summary>Records that the database has the file exactly as it is now.</summary>
    public KnownFile AsStored()
    {
        Stored = null;
        Stored = (KnownFile)MemberwiseClone();
        return this;
    }

    /// <summary>Whether the history has each of some entries, has pruned it, or has an entry that follows it.</summary>
    public bool Knows(EntryId[] ids) =>
        Array.TrueForAll(ids, id => Entries.Any(entry => entry.Id == id || entry.Parents.Contains(id)));

    /// <summary>The entries for a copy of this file: all of them, or those up to the ones that a stamp names.</summary>
    public List<Entry> CopyOfHistory(Stamp? upTo = null)
    {
        IEnumerable<Entry> Of(History history) =>
            upTo is null ? history.Entries : Ancestry.Of(upTo.Heads, history.Entries);
        return
        [
            .. Of(Notes)
                .Concat(Of(Tags))
                .Select(entry => entry with { State = EntryState.Private, Operation = null, HasRow = false }),
        ];
    }

    /// <summary>The entries as they are to be outside the synced folder that has them now.</summary>
    public List<Entry> UnloggedEntries() =>
        [.. Entries.Select(entry => entry with { State = entry.State & EntryState.Pruned })];

    public void Add(Entry entry) => Entries = (Entry[])[.. Entries, entry];

    /// <summary>Adds entries. Each takes the place of an entry with its id.</summary>
    public void Replace(IEnumerable<Entry> entries) =>
        Entries = entries.UnionBy(Entries, entry => entry.Id.Value).ToList();

    /// <summary>
    /// Adds the entries of a log, or of another record of the same file, and returns how many have brought a new text.
    /// </summary>
    public int Merge(IEnumerable<Entry> entries)
    {
        Dictionary<long, Entry> all = Entries.ToDictionary(entry => entry.Id.Value);
        int news = 0;
        foreach (Entry entry in entries)
        {
            Entry? had = all.GetValueOrDefault(entry.Id.Value);
            Entry kept = all[entry.Id.Value] = had is null ? entry : Better(had, entry);
            news += had?.Is(EntryState.Stub) != false && !kept.Is(EntryState.Stub) ? 1 : 0;
        }

        Entries = all.Values.ToList();
        return news;
    }

    /// <summary>
    /// Becomes one file with another record of it. Every machine keeps the same one of the two ids, and the same move.
    /// </summary>
    public void Absorb(KnownFile other)
    {
        Merge(other.Entries);
        if (other.Logged is not { } theirs)
        {
            return;
        }

        Uid = Logged?.Folder == theirs.Folder ? Math.Min(Uid, other.Uid) : other.Uid;
        Mark(other.Marks & (Marks.Fresh | Marks.Due));
        if (Logged?.Folder != theirs.Folder || theirs.Beats(Logged))
        {
            const Marks OfMove = Marks.Awaited | Marks.MoveUnsent;
            (Logged, Marks) = (theirs, (Marks & ~OfMove) | (other.Marks & OfMove));
        }
    }

    /// <summary>
    /// Chooses between two copies of one entry. An entry that was rebuilt from a file's attributes lacks its parents,
    /// so the copy in its writer's log replaces it.
    /// </summary>
    private static Entry Better(Entry had, Entry other)
    {
        bool isWhole =
            had.Is(EntryState.Logged) && !had.Is(EntryState.Stub) && had.Parents.Length >= other.Parents.Length;
        Entry kept =
            isWhole || had.Is(EntryState.Pruned) || other.Is(EntryState.Stub)
                ? had
                : other with
                {
                    Operation = had.Operation,
                };
        EntryState state = kept.State | ((had.State | other.State) & EntryState.Logged);
        return state == kept.State ? kept : kept with { State = state };
    }

    /// <summary>The history of one field. An entry whose parent is a stub follows the parents of that stub.</summary>
    private History Living(Field kind)
    {
        List<Entry> living = [];
        Dictionary<EntryId, EntryId[]>? stubs = null;
        for (int i = 0; i < Entries.Count; i++)
        {
            if (Entries[i].Is(EntryState.Stub))
            {
                (stubs ??= [])[Entries[i].Id] = Entries[i].Parents;
            }
            else if (Entries[i].Field == kind)
            {
                living.Add(Entries[i]);
            }
        }

        return History.Of(stubs is null ? living : Bridged(living, stubs));
    }

    private static List<Entry> Bridged(List<Entry> entries, Dictionary<EntryId, EntryId[]> stubs) =>
        entries.ConvertAll(entry => entry with { Parents = Ancestry.Bridge(entry.Parents, stubs.GetValueOrDefault) });
}
