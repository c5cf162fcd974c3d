using Dirnotes.Core.Formats;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Exchange;

/// <summary>A source's note that a file does not take.</summary>
internal sealed record Conflict(BytePath Source, string Theirs, string Kept);

/// <summary>What an import does to one file. Making it touches neither the disk nor the database.</summary>
/// <param name="Merged">Entries to add under their own dates.</param>
/// <param name="Note">The note that it has afterwards, if that changes.</param>
/// <param name="IsMergedNote">Whether that note is one of the merged entries, and so needs none of its own.</param>
internal sealed record ImportPlan(List<Entry> Merged, Note? Note, bool IsMergedNote, List<Conflict> Conflicts)
{
    public bool IsEmpty => Merged.Count == 0 && Note is null;

    public Revision? Revision => IsEmpty ? null : new Revision(IsMergedNote ? null : Note) { Merged = Merged };

    /// <param name="history">The file's, ending with the note that it shows.</param>
    /// <param name="offers">Where they disagree, the first wins.</param>
    public static ImportPlan For(History history, string shown, List<Offer> offers, bool overwrite)
    {
        ImportPlan plan = new([], null, IsMergedNote: false, []);
        bool isSpokenFor = false;
        foreach (Offer offer in offers)
        {
            string before = plan.Note?.Text ?? shown;
            Note theirs = offer.Entries[^1].Note;
            bool isNews = true;
            if (offer.IsHistory)
            {
                HistoryMerge merge = HistoryMerge.Of(history, offer.Entries);
                (history, theirs, isNews) = (
                    merge.Merged,
                    merge.Theirs.AsWritten,
                    merge.Missing.Contains(merge.Theirs)
                );
                plan.Merged.RemoveAll(entry => merge.Placed.Exists(placed => placed.Id == entry.Id));
                plan.Merged.AddRange([.. merge.Missing, .. merge.Placed]);
                bool changesNote = merge.Missing.Count > 0 && history.Newest!.AsWritten.Text != before;
                plan = changesNote ? plan with { Note = history.Newest!.AsWritten, IsMergedNote = true } : plan;
            }

            string current = plan.Note?.Text ?? shown;
            if (Agree(theirs.Text, current, offer.Format))
            {
                isSpokenFor = true;
            }
            else if (!isSpokenFor && (overwrite || (current == "" && !offer.IsHistory)))
            {
                (plan, isSpokenFor) = (plan with { Note = theirs, IsMergedNote = false }, true);
            }
            else if (isNews)
            {
                plan.Conflicts.Add(new Conflict(offer.Source, theirs.Text, current));
            }
        }

        return plan;
    }

    /// <summary>A format may have flattened a note of ours, or a Mac decomposed it. That is still the same note.</summary>
    private static bool Agree(string theirs, string ours, IFormat format) =>
        Canonical.Form(theirs) is string form
        && (form == Canonical.Form(ours) || form == Canonical.Form(format.AsStored(ours)));
}
