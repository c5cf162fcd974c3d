using Dirnotes.Core.Formats;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Exchange;

/// <summary>Two histories of one file made into one, in a way that comes out the same on both machines.</summary>
/// <param name="Missing">Their entries that ours lacks.</param>
/// <param name="Theirs">Their newest entry, as the merged history has it.</param>
/// <param name="Placed">Our entries that turn out to follow some of those.</param>
internal sealed record HistoryMerge(List<Entry> Missing, List<Entry> Placed, History Merged, Entry Theirs)
{
    /// <param name="offered">Not empty. Those without an id are in the order of their dates.</param>
    public static HistoryMerge Of(History ours, List<ForeignNote> offered)
    {
        List<Entry> theirs = AsEntries(offered);
        Dictionary<long, Entry> same = Counterparts(ours, theirs);
        long Local(long id) => same.GetValueOrDefault(id)?.Id ?? id;
        List<Entry> missing =
        [
            .. theirs
                .Where(entry => !same.ContainsKey(entry.Id))
                .Select(entry => entry with { Parents = Array.ConvertAll(entry.Parents, Local) }),
        ];
        HashSet<long> added = [.. missing.Select(entry => entry.Id)];
        List<Entry> placed =
        [
            .. from entry in theirs
            where same.ContainsKey(entry.Id) && entry.Parents.Any(added.Contains)
            let own = same[entry.Id]
            select own with
            {
                Parents = [.. own.Parents.Union(entry.Parents.Where(added.Contains))],
            },
        ];
        History merged = ours.With([.. missing, .. placed]);
        long newest = Local(History.Of(theirs).Newest!.Id);
        return new HistoryMerge(missing, placed, merged, merged.Entries.First(entry => entry.Id == newest));
    }

    /// <summary>An entry from an older release or another program follows the one before it.</summary>
    private static List<Entry> AsEntries(List<ForeignNote> offered)
    {
        HashSet<long> ids = [];
        List<Entry> entries = [];
        foreach (ForeignNote foreign in offered)
        {
            (Note note, Origin? origin) = (foreign.Note, foreign.Origin);
            if (origin is null)
            {
                long id = Entry.IdFor(note, taken => !ids.Add(taken), foreign.Field);
                entries.Add(
                    new Entry(
                        id,
                        note.Text,
                        note.Author,
                        note.Date,
                        LocalTime.Parse(note.Date) ?? default,
                        entries is [.., Entry last] ? [last.Id] : []
                    )
                    {
                        Field = foreign.Field,
                    }
                );
            }
            else if (ids.Add(origin.Id))
            {
                entries.Add(foreign.AsEntry(origin));
            }
        }

        return entries;
    }

    /// <summary>By id, and failing that by content: an entry that travels as an attribute, or through an older release, loses its id.</summary>
    private static Dictionary<long, Entry> Counterparts(History ours, List<Entry> theirs)
    {
        Dictionary<long, Entry> byId = ours.Entries.ToDictionary(entry => entry.Id);
        Dictionary<long, Entry> same = theirs
            .Where(entry => byId.ContainsKey(entry.Id))
            .ToDictionary(entry => entry.Id, entry => byId[entry.Id]);
        Dictionary<Note, Queue<Entry>> unmatched = ours
            .Entries.Where(entry => !same.ContainsKey(entry.Id) && !OutsideEdit.Is(entry))
            .GroupBy(entry => entry.AsWritten)
            .ToDictionary(equal => equal.Key, equal => new Queue<Entry>(equal));
        foreach (Entry entry in theirs.Where(entry => !same.ContainsKey(entry.Id)))
        {
            if (unmatched.GetValueOrDefault(entry.AsWritten) is { Count: > 0 } equal)
            {
                same[entry.Id] = equal.Dequeue();
            }
        }

        return same;
    }
}
