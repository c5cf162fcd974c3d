using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

internal static class ForeignEntries
{
    /// <summary>
    /// Turns a source's notes for one file into entries. A note without an id gets one, and follows the note before it.
    /// </summary>
    /// <param name="offered">The notes. Those that have no id must be in date order.</param>
    public static List<Entry> Of(List<ForeignNote> offered)
    {
        HashSet<EntryId> ids = [];
        List<Entry> entries = [];
        foreach (ForeignNote foreign in offered)
        {
            if (foreign.Origin is null)
            {
                EntryId id = Entry.IdFor(foreign.Note, taken => !ids.Add(taken), foreign.Field);
                EntryId[] parents = entries is [.., Entry last] ? [last.Id] : [];
                entries.Add(
                    foreign.AsEntry(new Origin(id, parents, LocalTime.Parse(foreign.Note.Date) ?? Moment.Epoch))
                );
            }
            else if (ids.Add(foreign.Origin.Id))
            {
                entries.Add(foreign.AsEntry(foreign.Origin));
            }
        }

        return entries;
    }
}
