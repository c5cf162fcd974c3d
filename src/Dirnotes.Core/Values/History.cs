namespace Dirnotes.Core.Values;

/// <summary>The entries of one field of a file, each after its parents, and otherwise by UTC. The last is the note.</summary>
internal sealed class History
{
    public static readonly History Empty = new([]);

    private EntryId[]? heads;

    private History(IReadOnlyList<Entry> entries) => Entries = entries;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Entry> Entries { get; }

    public Entry? Newest => Entries.Count > 0 ? Entries[^1] : null;

    /// <summary>What it comes to. Of concurrent notes the later wins; concurrent changes of tags all count.</summary>
    public Note? Note => field ??= IsUnmerged ? MergedTags() : Newest?.Note;

    /// <summary>The same, with an empty text where there is none.</summary>
    public Note AsWritten => Note ?? new Note("", Newest?.Author, Newest?.Date);

    /// <summary>Whether tags were changed concurrently, so that no one entry holds the result.</summary>
    public bool IsUnmerged => Newest is { Field: Field.Tags } && Heads.Length > 1;

    /// <summary>The entries that nothing follows: one, unless two histories have met. The next entry follows them all.</summary>
    public EntryId[] Heads => heads ??= FindHeads();

    /// <summary>The latest note with another text that the newest one was written without knowing of, and nothing follows.</summary>
    public Entry? Rival =>
        Newest is { Field: Field.Note } newest && Heads.Length > 1
            ? Entries.LastOrDefault(entry => Heads.Contains(entry.Id) && entry.Note?.Text != newest.Note?.Text)
            : null;

    /// <summary>Whether time and ancestry leave it open which entry is the note, so that only its place decides.</summary>
    public bool IsTied =>
        Newest is { } last
        && Heads.Length > 1
        && Entries.Except(Ancestry.Of([last.Id], Entries)).Any(other => other.Written.Latest >= last.Written.Latest);

    /// <param name="parts">An entry may be in several. Where UTC is no help, an earlier part's entries come first.</param>
    public static History Of(params ReadOnlySpan<IReadOnlyList<Entry>> parts)
    {
        if (parts is [{ Count: <= 1 } only])
        {
            return only.Count == 0 ? Empty : new History(only);
        }

        Dictionary<EntryId, Turn> turns = [];
        for (int part = 0; part < parts.Length; part++)
        {
            foreach (Entry entry in parts[part])
            {
                turns.TryAdd(entry.Id, new Turn(entry, part));
            }
        }

        return new History(InOrder(turns));
    }

    /// <summary>With more entries. One that it has already is replaced.</summary>
    public History With(IReadOnlyList<Entry> more) =>
        more is [Entry top] && IsFollowedBy(top)
            ? new((Entry[])[.. Entries, top]) { heads = [top.Id] }
            : Of([.. more, .. Entries]);

    /// <summary>Whether the entry after one was written without knowing of it.</summary>
    public bool IsConcurrent(int index) =>
        index + 1 < Entries.Count && !Entries[index + 1].Parents.Contains(Entries[index].Id);

    public bool Holds(string text) => Entries.Any(entry => entry.Text == text);

    /// <summary>Whether this very note is in it, by text, author and date.</summary>
    public bool Holds(Note note) => note.Date is not null && Entries.Any(entry => entry.AsWritten == note);

    public bool Holds(EntryId id)
    {
        for (int i = 0; i < Entries.Count; i++)
        {
            if (Entries[i].Id == id)
            {
                return true;
            }
        }

        return false;
    }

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

        // Only a damaged import has parents in a circle. Its entries are kept all the same.
        List<Turn> circle = [.. turns.Values.Where(turn => turn.Awaited > 0)];
        circle.Sort(Earliest);
        return [.. ordered, .. circle.ConvertAll(turn => turn.Entry)];
    }

    /// <summary>Machines divide a history into parts differently, so the part decides only between times that are not exact.</summary>
    private static int Earliest(Turn left, Turn right)
    {
        Moment written = left.Entry.Written;
        int order = written.Latest.CompareTo(right.Entry.Written.Latest);
        if (order == 0 && written.Latest != written.Utc)
        {
            order = left.Part.CompareTo(right.Part);
        }

        return order != 0 ? order : left.Entry.Id.CompareTo(right.Entry.Id);
    }

    private sealed class Turn(Entry entry, int part)
    {
        public Entry Entry => entry;

        public int Part => part;

        public List<Turn> Children { get; } = [];

        /// <summary>How many of its parents have yet to be placed.</summary>
        public int Awaited { get; set; }
    }
}
