using Dirnotes.Core.Files;
using Dirnotes.Core.Formats;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Exchange;

/// <summary>One file's part in an import.</summary>
/// <param name="History">Entries to add under their own dates.</param>
/// <param name="Top">The entry that must be the newest once they are in.</param>
/// <param name="Note">The note to write, or null when the file keeps its own.</param>
/// <param name="Conflicts">Whether it has been counted as a conflict, because the file keeps a note other than the source's.</param>
internal sealed record ImportStep(LocatedFile File, List<Note> History, Note? Top, Note? Note, bool Conflicts);

/// <summary>What an import would change. Making the plan reports the conflicts, and changes nothing.</summary>
internal sealed class ImportPlan
{
    private const int BatchSize = 50_000;

    private readonly Notebook notebook;
    private readonly bool overwrite;

    public ImportPlan(Notebook notebook, List<Offer> offers, bool overwrite)
    {
        (this.notebook, this.overwrite) = (notebook, overwrite);
        List<IGrouping<BytePath, Offer>> byFile =
        [
            .. offers.GroupBy(offer => offer.File.Key).OrderBy(group => group.Key),
        ];
        List<LocatedFile> files = byFile.ConvertAll(group => group.First().File);
        List<NoteState> states = notebook.Read(files, Details.Signature);
        List<List<HistoryEntry>>? histories = offers.Exists(offer => offer.Format.Kind == FormatKind.History)
            ? notebook.Histories(files)
            : null;
        for (int i = 0; i < files.Count; i++)
        {
            notebook.Reporter.Attempt(() =>
                Plan(files[i], [.. byFile[i]], states[i].Shown(notebook.Settings.Preferred), histories?[i])
            );
        }
    }

    public List<ImportStep> Steps { get; } = [];

    public int Unchanged { get; private set; }

    public int Conflicting { get; private set; }

    /// <summary>Returns how many files took what was imported for them.</summary>
    public int Apply()
    {
        int done = 0;
        foreach ((int index, ImportStep[] batch) in Steps.Chunk(BatchSize).Index())
        {
            if (index > 0)
            {
                Database.LetOthersWrite();
            }

            MergeHistories([.. batch.Where(step => step.History.Count > 0)]);
            Dictionary<BytePath, Note?> notes = batch.ToDictionary(step => step.File.Key, step => step.Note);
            List<LocatedFile> files = [.. batch.Where(step => step.Note is not null).Select(step => step.File)];
            done +=
                batch.Count(step => step is { Note: null, Conflicts: false })
                + new NoteWriter(notebook).Write(files, (file, _) => notes[file.Key]).Count;
        }

        return done;
    }

    /// <summary>A format may have flattened a note of ours, or a Mac decomposed it. That is still the same note.</summary>
    private static bool Agree(Offer offer, string text) =>
        Canonical.Form(offer.Entries[^1].Text) is string theirs
        && (theirs == Canonical.Form(text) || theirs == Canonical.Form(offer.Format.AsStored(text)));

    private static bool IsHistory(Offer offer) =>
        offer.Format.Kind == FormatKind.History && offer.Entries.Exists(entry => LocalTime.IsDate(entry.Date));

    /// <summary>Anything but a date would sort above every real one for ever.</summary>
    private static Note Checked(Offer offer, Note entry) =>
        Note.Objection(entry.Text) is { } objection
            ? throw new Failure($"{offer.Source}: {offer.File.Path}: {objection}")
            : entry with
            {
                Date =
                    entry.Date is { Length: >= 19 } date && LocalTime.IsDate(date[..19].Replace('T', ' '))
                        ? date[..19].Replace('T', ' ')
                        : null,
            };

    private void Plan(LocatedFile file, List<Offer> offers, Note? shown, List<HistoryEntry>? history)
    {
        List<Note> timeline = offers.Exists(IsHistory) ? HistoryMerge.Timeline(history!, shown) : [];
        List<Note> added = [];
        int conflictsBefore = Conflicting;
        (Note? top, Note? note, bool spokenFor) = (null, null, false);
        foreach (Offer offer in offers)
        {
            List<Note> theirs =
            [
                .. offer
                    .Entries.Select(entry => Checked(offer, entry))
                    .OrderBy(entry => IsHistory(offer) ? entry.Date : null, StringComparer.Ordinal),
            ];
            string current = (note ?? shown)?.Text ?? "";
            bool news = true;
            if (IsHistory(offer))
            {
                HistoryMerge merge = HistoryMerge.Of(timeline, theirs);
                (news, top) = (merge.Missing.Contains(theirs[^1]), merge.Winner);
                added.AddRange(merge.Missing);
                timeline =
                [
                    .. timeline
                        .Concat(merge.Missing)
                        .OrderBy(entry => entry == top ? "~" : entry.Date, StringComparer.Ordinal),
                ];
                note = top.Text != current && top == theirs[^1] ? top : note;
            }

            if (Agree(offer with { Entries = theirs }, (note ?? shown)?.Text ?? ""))
            {
                spokenFor = true;
            }
            else if (!spokenFor && (overwrite || (current == "" && !IsHistory(offer))))
            {
                (note, spokenFor) = (theirs[^1], true);
            }
            else if (news)
            {
                Conflicting++;
                string kept =
                    current == "" ? "stays without a note" : $"keeps its note '{TextLayout.Clip(current, 40)}'";
                notebook.Reporter.Warn(
                    $"{file.Path}: {kept}; {offer.Source} has '{TextLayout.Clip(theirs[^1].Text, 40)}'"
                );
            }
        }

        if (note is not null || added.Count > 0)
        {
            Steps.Add(new ImportStep(file, added, top, note, Conflicts: note is null && Conflicting > conflictsBefore));
        }
        else if (Conflicting == conflictsBefore)
        {
            Unchanged++;
        }
    }

    private void MergeHistories(List<ImportStep> steps)
    {
        if (steps.Count == 0)
        {
            return;
        }

        using Transaction tables = new NoteWriter(notebook).Begin(steps.Select(step => step.File));
        foreach ((LocatedFile file, List<Note> entries, Note? top, _, _) in steps)
        {
            entries.ForEach(entry => tables.History.Add(file.Key, file.Status, entry));
            if (
                tables.History.Newest(file.Key) is { } newest
                && HistoryMerge.AsNote(newest) != top
                && tables.History.Of(file.Key).Find(entry => HistoryMerge.AsNote(entry) == top) is { } tied
            )
            {
                tables.History.Raise(tied);
            }
        }

        tables.Commit();
    }
}
