using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Exchange;

/// <summary>
/// Works out what an import does to one field of one file, one offer after another, and warns of what it leaves out. It
/// writes nothing.
/// </summary>
internal sealed class ImportPlan(NotedFile file, bool overwrite, IReporter reporter)
{
    private readonly HistoryMerge merge = new(file.Timeline);

    /// <summary>
    /// Whether an earlier offer was taken, or agreed with the note. Later offers then cannot overwrite the note.
    /// </summary>
    private bool isSettled;

    /// <summary>Whether <see cref="Note"/> comes from a merged entry, and so needs no new entry.</summary>
    private bool isMerged;

    /// <summary>Whether a source ends with a note that the file has had before.</summary>
    private bool isOutdated;

    /// <summary>The note that the file has after the import. Null when the note does not change.</summary>
    public Note? Note { get; private set; }

    public int Conflicts { get; private set; }

    /// <summary>Whether a source ends with a note that the file has had, and that was cleared here later.</summary>
    public bool StaysCleared => isOutdated && Text == "";

    /// <summary>Null when the import changes nothing.</summary>
    public Revision? Revision =>
        Note is null && merge.Changed.Count == 0
            ? null
            : new Revision(isMerged ? null : Note) { Merged = merge.Changed, IsChecked = true };

    private string Text => (Note ?? file.State.Shown)?.Text ?? "";

    public void Consider(Offer offer)
    {
        if (file.Field == Field.Tags)
        {
            ConsiderTags(offer);
            return;
        }

        ForeignNote last = offer.Entries[^1];
        foreach (
            ForeignNote row in offer.Entries.Where(row =>
                offer.Source.Format.Kind == FormatKind.Table && row.Note.Text != last.Note.Text
            )
        )
        {
            reporter.Warn(
                $"{offer.Source.Path}:{row.Line}: left out, since line {last.Line} has another note for {file.File.Path}",
                "a second row"
            );
        }

        if (TextAtExport(last) is { } before)
        {
            if (TakesCell(offer, "note", [before], [Text], [last.Note.Text]))
            {
                (Note, isMerged) = (new Note(last.Note.Text), false);
            }
        }
        else if (last.Note.Text != "" || offer.Source.Format.Kind == FormatKind.History)
        {
            ConsiderNote(offer);
        }
    }

    private static string Quoted(string text) => $"'{TextLayout.Clip(text, 40)}'";

    /// <summary>
    /// Respells a tag's date as 2025-06-30. A spreadsheet saves an edited date in its own way, such as 30.06.2025.
    /// </summary>
    private static string AsDate(string tag, Origin source) =>
        TagValue.Split(tag) is (string name, string value)
        && new TagValue(value).Number is null
        && DateText.Readings(value, source.DateOrder) is [string date, ..] readings
            ? readings.Count == 1
                ? $"{name}={date}"
                : throw new Failure(source.Path, DateText.Objection(value, readings))
            : tag;

    private void ConsiderNote(Offer offer)
    {
        (Note theirs, bool isNews) = offer.IsHistory ? Merge(offer.Entries) : (offer.Entries[^1].Note, true);

        // Two texts are the same note if an export has flattened ours to fit the format, or a Mac has decomposed it.
        string form = Canonical.Form(theirs.Text);
        if (form == Canonical.Form(Text) || form == Canonical.Form(offer.Source.Format.AsStored(Text)))
        {
            isSettled = true;
        }
        else if (!isSettled && (overwrite || (Text == "" && !offer.IsHistory)))
        {
            (Note, isMerged, isSettled) = (theirs, false, true);
        }
        else if (isNews)
        {
            Refuse(offer, "note", Text, theirs.Text);
        }
        else
        {
            isOutdated = !isSettled;
        }
    }

    /// <summary>Histories of tags are merged. A list of tags changes only the cells that its source has.</summary>
    private void ConsiderTags(Offer offer)
    {
        if (offer.Entries.FindAll(entry => entry.HasId) is [_, ..] history)
        {
            Merge(history);
        }

        TagCells cells = offer.Source.Cells;
        string? exported = TextAtExport(offer.Entries[^1]);
        ILookup<string, string> offered = cells.Divide(
            string.Join(',', offer.Entries.Where(entry => !entry.HasId).Select(entry => entry.Note.Text))
        );
        foreach (string cell in cells.Present)
        {
            string[] before = [.. cells.Divide(exported)[cell]];
            string[] ours = [.. cells.Divide(Text)[cell]];
            string[] theirs = [.. offered[cell]];
            bool isRest = cell == TagCells.Rest;
            if (exported is null ? theirs.Length == 0 : !TakesCell(offer, isRest ? "tags" : cell, before, ours, theirs))
            {
                continue;
            }

            bool hadDates = !isRest && before.Any(tag => new TagValue(TagValue.Split(tag).Value!).Date != "");
            bool onlyAdds = exported is null && isRest && !overwrite;
            string wanted = TagSet.Text(
                TagSet
                    .Names(Text)
                    .Except(onlyAdds ? [] : ours)
                    .Concat(hadDates ? theirs.Select(tag => AsDate(tag, offer.Source)) : theirs)
            );
            if (wanted != Text)
            {
                (Note, isMerged) = (new Note(wanted), false);
            }
        }
    }

    /// <summary>
    /// The text that an exported row was made from. Null if the row does not say, or this file has never had that text.
    /// </summary>
    private string? TextAtExport(ForeignNote row) =>
        row.Exported is null
            ? null
            : merge
                .Merged.Entries.Select(entry => entry.Text)
                .Concat([Text, ""])
                .FirstOrDefault(text => text is not null && Fingerprint.Of(text) == row.Exported);

    /// <summary>Whether a cell of an export was edited, and may replace what the file has now. It reports a cell that may not.</summary>
    /// <param name="what"><c>note</c>, <c>tags</c>, or the name whose values the cell holds.</param>
    /// <param name="before">What the file had at the export.</param>
    /// <param name="ours">What the file has now.</param>
    /// <param name="theirs">What the cell holds.</param>
    private bool TakesCell(Offer offer, string what, string[] before, string[] ours, string[] theirs)
    {
        string ValueOf(string text) => what is "note" or "tags" ? text : TagValue.Split(text).Value!;
        bool IsStill(string[] texts) =>
            texts.Length == theirs.Length
            && texts.All(text =>
                theirs.Any(each => CsvCell.IsRespelling(ValueOf(each), ValueOf(text), offer.Source.DateOrder))
            );
        if (IsStill(before) || IsStill(ours))
        {
            return false;
        }

        if ((before, theirs) is ([string had], [string cell]) && CsvCell.HasLostPoints(ValueOf(cell), ValueOf(had)))
        {
            reporter.Warn(
                $"{file.File.Path}: {Quoted(cell)} is not imported, since a spreadsheet may have made it of {Quoted(had)}",
                "a lost decimal point"
            );
            return false;
        }

        bool takes = overwrite || ours.SequenceEqual(before);
        if (!takes)
        {
            Refuse(offer, what, string.Join(',', ours), string.Join(',', theirs));
        }

        return takes;
    }

    /// <summary>Returns the note that the source ends with, and whether the file's history lacked it.</summary>
    private (Note Theirs, bool IsNews) Merge(List<ForeignNote> offered)
    {
        (List<Entry> added, Entry theirs) = merge.Add(offered);
        if (added.Count > 0 && merge.Merged.AsWritten.Text != Text)
        {
            (Note, isMerged) = (merge.Merged.AsWritten, true);
        }

        return (theirs.AsWritten, added.Contains(theirs));
    }

    private void Refuse(Offer offer, string what, string ours, string theirs)
    {
        Conflicts++;
        string kept =
            ours == "" ? $"stays without {(what == "note" ? "a note" : what)}" : $"keeps its {what} {Quoted(ours)}";
        reporter.Warn(
            $"{file.File.Path}: {kept}; {offer.Source.Path} has {Quoted(theirs)}{(overwrite ? "" : ", which --overwrite would take")}",
            "conflicting"
        );
    }
}
