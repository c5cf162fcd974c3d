using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Exchange;

/// <summary>Two histories of one file made into one, in a way that comes out the same on both machines.</summary>
/// <param name="Missing">Their entries that ours lacks, oldest first.</param>
/// <param name="Winner">The entry that is the note afterwards.</param>
internal sealed record HistoryMerge(List<Note> Missing, Note Winner)
{
    /// <summary>Both are oldest first, and theirs is not empty.</summary>
    public static HistoryMerge Of(List<Note> ours, List<Note> theirs)
    {
        // Counted, not just compared: a text can be written, replaced and written again within one second.
        Dictionary<Note, int> had = [];
        ours.ForEach(entry => had[entry] = had.GetValueOrDefault(entry) + 1);
        List<Note> missing = theirs.FindAll(entry => (had[entry] = had.GetValueOrDefault(entry) - 1) < 0);
        if (ours is not [.., Note mine])
        {
            return new HistoryMerge(missing, theirs[^1]);
        }

        // On the same date, the side that has already seen the other's note wrote later. Failing that, any fixed rule will do.
        Note other = theirs[^1];
        int order = string.CompareOrdinal(other.Date, mine.Date);
        order = order != 0 ? order : theirs.Contains(mine).CompareTo(ours.Contains(other));
        order = order != 0 ? order : (missing.Count > 0).CompareTo(had.Values.Any(count => count > 0));
        order =
            order != 0 ? order : string.CompareOrdinal($"{other.Text}\0{other.Author}", $"{mine.Text}\0{mine.Author}");
        return new HistoryMerge(missing, order > 0 ? other : mine);
    }

    public static Note AsNote(HistoryEntry entry) => new(entry.Text ?? "", entry.Author, entry.Date);

    /// <summary>A file's history, oldest first, ending with the note that is shown even if only its attribute holds it yet.</summary>
    /// <param name="history">Newest first, as the database gives it.</param>
    public static List<Note> Timeline(List<HistoryEntry> history, Note? shown)
    {
        List<Note> timeline = [.. history.Select(AsNote).Reverse()];
        if (shown is not null && shown.Text != history.FirstOrDefault()?.Text)
        {
            timeline.Add(NoteWriter.Attribute(shown, history));
        }

        return timeline;
    }
}
