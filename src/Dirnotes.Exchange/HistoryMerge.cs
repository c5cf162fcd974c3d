using Dirnotes.Core.Values;

namespace Dirnotes.Exchange;

/// <summary>
/// A history merged with the entries that other copies of the file have. The result of this import is the same on every
/// machine.
/// </summary>
/// <param name="Changed">
/// What to store: the entries that are new here, and those of ours that have got new parents.
/// </param>
internal sealed record HistoryMerge(History Merged, List<Entry> Changed)
{
    /// <summary>The entries of the last <see cref="With"/> that the history lacked.</summary>
    public List<Entry> Added { get; private init; } = [];

    /// <summary>The newest entry of the last <see cref="With"/>, as the merged history has it.</summary>
    public Entry? TheirNewest { get; private init; }

    public static HistoryMerge Into(History ours) => new(ours, []);

    /// <param name="theirs">The other copy's entries. No id may occur twice.</param>
    public HistoryMerge With(List<Entry> theirs)
    {
        Dictionary<EntryId, Entry> same = Counterparts(Merged, theirs);
        EntryId OurId(EntryId id) => same.GetValueOrDefault(id)?.Id ?? id;

        List<Entry> added = theirs
            .FindAll(entry => !same.ContainsKey(entry.Id))
            .ConvertAll(entry => entry with { Parents = Array.ConvertAll(entry.Parents, OurId) });

        // An entry that arrived here as an attribute has no parents recorded. The history from the machine that wrote
        // the entry names its parents, so they are added now.
        HashSet<EntryId> addedIds = [.. added.Select(entry => entry.Id)];
        List<Entry> reparented = [];
        foreach (Entry entry in theirs)
        {
            EntryId[] newParents = Array.FindAll(entry.Parents, addedIds.Contains);
            if (newParents.Length > 0 && same.TryGetValue(entry.Id, out Entry? own))
            {
                reparented.Add(own with { Parents = [.. own.Parents.Union(newParents)] });
            }
        }

        History merged = Merged.With([.. added, .. reparented]);
        List<Entry> earlier = Changed.FindAll(entry => !reparented.Exists(other => other.Id == entry.Id));
        EntryId? newest = History.Of(theirs).Newest is { } last ? OurId(last.Id) : null;
        return new HistoryMerge(merged, [.. earlier, .. added, .. reparented])
        {
            Added = added,
            TheirNewest = merged.Entries.FirstOrDefault(entry => entry.Id == newest),
        };
    }

    /// <summary>
    /// Maps the id of each of their entries to our copy of that entry, where we have a copy. Entries are matched by id,
    /// and failing that by text, author and date, because an entry loses its id when it travels as an attribute
    /// without a stamp.
    /// </summary>
    private static Dictionary<EntryId, Entry> Counterparts(History ours, List<Entry> theirs)
    {
        HashSet<EntryId> theirIds = [.. theirs.Select(entry => entry.Id)];
        Dictionary<EntryId, Entry> same = [];
        Dictionary<Note, Queue<Entry>> unmatched = [];
        foreach (Entry entry in ours.Entries)
        {
            if (theirIds.Contains(entry.Id))
            {
                same[entry.Id] = entry;
            }
            else if (!OutsideEdit.Is(entry))
            {
                unmatched.TryAdd(entry.AsWritten, []);
                unmatched[entry.AsWritten].Enqueue(entry);
            }
        }

        foreach (Entry entry in theirs)
        {
            if (!same.ContainsKey(entry.Id) && unmatched.GetValueOrDefault(entry.AsWritten) is { Count: > 0 } equal)
            {
                same[entry.Id] = equal.Dequeue();
            }
        }

        return same;
    }
}
