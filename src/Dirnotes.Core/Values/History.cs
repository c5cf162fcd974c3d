namespace Dirnotes.Core.Values;

/// <summary>
/// The entries of one field of a file. Each entry comes after its parents, and entries are otherwise ordered by UTC.
/// The last entry holds the current note.
/// </summary>
internal sealed class History
{
    public static readonly History Empty = new([]);

    private EntryId[]? heads;

    private History(IReadOnlyList<Entry> entries) => Entries = entries;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Entry> Entries { get; }

    public Entry? Newest => Entries.Count > 0 ? Entries[^1] : null;

    /// <summary>
    /// The current note or tags. Of two concurrent notes the later wins, while concurrent changes of tags are merged.
    /// </summary>
    public Note? Note => field ??= IsUnmerged ? MergedTags() : Newest?.Note;

    /// <summary>Like <see cref="Note"/>, but with an empty text in place of null.</summary>
    public Note AsWritten => Note ?? new Note("", Newest?.Author, Newest?.Date);

    /// <summary>Whether tags were changed concurrently, so that no one entry holds the result.</summary>
    public bool IsUnmerged => Newest is { Field: Field.Tags } && Heads.Length > 1;

    /// <summary>
    /// The entries that are no other entry's parent. There is one head unless two histories have been merged. The next
    /// entry to be written gets all the heads as its parents.
    /// </summary>
    public EntryId[] Heads => heads ??= FindHeads();

    /// <summary>
    /// The losing side of a conflict: the latest head whose text differs from the newest entry's. Null when there is no
    /// conflict. Tags never have a rival.
    /// </summary>
    public Entry? Rival =>
        Newest is { Field: Field.Note } newest && Heads.Length > 1
            ? Entries.LastOrDefault(entry => Heads.Contains(entry.Id) && entry.Note?.Text != newest.Note?.Text)
            : null;

    /// <param name="entries">In any order. Of two with one id, the first counts.</param>
    public static History Of(IReadOnlyList<Entry> entries)
    {
        if (entries.Count <= 1)
        {
            return entries.Count == 0 ? Empty : new History(entries);
        }

        Dictionary<EntryId, Turn> turns = [];
        foreach (Entry entry in entries)
        {
            turns.TryAdd(entry.Id, new Turn(entry));
        }

        return new History(InOrder(turns));
    }

    /// <summary>
    /// This history with more entries added. An added entry replaces an existing entry with the same id.
    /// </summary>
    public History With(IReadOnlyList<Entry> more) =>
        more is [Entry top] && IsFollowedBy(top)
            ? new((Entry[])[.. Entries, top]) { heads = [top.Id] }
            : Of([.. more, .. Entries]);

    /// <summary>
    /// Whether the entry at <c>index + 1</c> was written without knowledge of the entry at <c>index</c>.
    /// </summary>
    public bool IsConcurrent(int index) =>
        index + 1 < Entries.Count && !Entries[index + 1].Parents.Contains(Entries[index].Id);

    public bool Holds(string text) => Entries.Any(entry => entry.Text == text);

    /// <summary>Whether some entry has exactly this note's text, author and date.</summary>
    public bool Holds(Note note) => note.Date is not null && Entries.Any(entry => entry.AsWritten == note);

    public bool Holds(EntryId id) => Entries.Any(entry => entry.Id == id);

    private Note? MergedTags() =>
        TagMerge.Of(Entries) is { Length: > 0 } text ? new Note(text, Newest!.Author, Newest.Date) : null;

    private bool IsFollowedBy(Entry entry) => entry.Parents.AsSpan().SequenceEqual(Heads) && !Holds(entry.Id);

    private EntryId[] FindHeads()
    {
        if (Entries.Count <= 1)
        {
            return Newest is null ? [] : [Newest.Id];
        }

        HashSet<EntryId> followed = [.. Entries.SelectMany(entry => entry.Parents)];
        return
        [
            .. Entries.Where(entry => !followed.Contains(entry.Id) || entry.Id == Newest!.Id).Select(entry => entry.Id),
        ];
    }

    private static List<Entry> InOrder(Dictionary<EntryId, Turn> turns)
    {
        PriorityQueue<Turn, Turn> ready = new(Comparer<Turn>.Create(Earliest));
        foreach (Turn turn in turns.Values)
        {
            foreach (EntryId id in turn.Entry.Parents)
            {
                if (turns.TryGetValue(id, out Turn? parent))
                {
                    parent.Children.Add(turn);
                    turn.Awaited++;
                }
            }

            if (turn.Awaited == 0)
            {
                ready.Enqueue(turn, turn);
            }
        }

        List<Entry> ordered = new(turns.Count);
        while (ready.TryDequeue(out Turn? next, out _))
        {
            ordered.Add(next.Entry);
            foreach (Turn child in next.Children.Where(child => --child.Awaited == 0))
            {
                ready.Enqueue(child, child);
            }
        }

        // Only a damaged import can give entries whose parents form a cycle. Those entries are still kept, at the end.
        List<Turn> circle = [.. turns.Values.Where(turn => turn.Awaited > 0)];
        circle.Sort(Earliest);
        return [.. ordered, .. circle.ConvertAll(turn => turn.Entry)];
    }

    private static int Earliest(Turn left, Turn right) =>
        (left.Entry.Written.Latest, left.Entry.Id).CompareTo((right.Entry.Written.Latest, right.Entry.Id));

    private sealed class Turn(Entry entry)
    {
        public Entry Entry => entry;

        public List<Turn> Children { get; } = [];

        /// <summary>How many of its parents have yet to be placed.</summary>
        public int Awaited { get; set; }
    }
}
