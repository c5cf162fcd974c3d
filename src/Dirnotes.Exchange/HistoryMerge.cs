using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>
/// A history merged with the entries that other copies of the file have. The result of this import is the same on every
/// machine.
/// </summary>
internal sealed class HistoryMerge(History ours)
{
    public History Merged { get; private set; } = ours;

    /// <summary>What to store: the entries that are new here, and those of ours that have got new parents.</summary>
    public List<Entry> Changed { get; private set; } = [];

    /// <summary>
    /// Merges another copy's entries. Returns those that were new, and the newest of all that it has.
    /// </summary>
    /// <param name="offered">
    /// Those that have no id must be in the order of their dates. Each gets one, and follows the one before it.
    /// </param>
    public (List<Entry> Added, Entry TheirNewest) Add(List<ForeignNote> offered)
    {
        HashSet<EntryId> ids = [];
        List<Entry> theirs = [];
        foreach (ForeignNote note in offered.Where(note => !note.HasId || ids.Add(note.Entry.Id)))
        {
            theirs.Add(
                note.HasId
                    ? note.Entry
                    : note.Entry with
                    {
                        Id = Entry.IdFor(note.Note, taken => !ids.Add(taken), note.Field),
                        Parents = theirs is [.., Entry last] ? [last.Id] : [],
                        Written = LocalTime.Parse(note.Note.Date) ?? Moment.Epoch,
                    }
            );
        }

        Dictionary<EntryId, Entry> same = Counterparts(Merged, theirs);
        EntryId OurId(EntryId id) => same.GetValueOrDefault(id)?.Id ?? id;
        List<Entry> added =
        [
            .. theirs
                .Where(entry => !same.ContainsKey(entry.Id))
                .Select(entry => entry with { Parents = Array.ConvertAll(entry.Parents, OurId) }),
        ];

        // An entry that arrived here as an attribute has no parents recorded. The history from the machine that wrote
        // the entry names its parents, so they are added now.
        HashSet<EntryId> addedIds = [.. added.Select(entry => entry.Id)];
        List<Entry> changed =
        [
            .. added,
            .. from entry in theirs
            where same.ContainsKey(entry.Id) && entry.Parents.Any(addedIds.Contains)
            select same[entry.Id] with
            {
                Parents = [.. same[entry.Id].Parents.Union(entry.Parents.Where(addedIds.Contains))],
            },
        ];
        (Merged, Changed) = (Merged.With(changed), [.. changed.UnionBy(Changed, entry => entry.Id.Value)]);
        EntryId newest = OurId(History.Of(theirs).Newest!.Id);
        return (added, Merged.Entries.First(entry => entry.Id == newest));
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
