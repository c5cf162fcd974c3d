using Dirnotes.Core.Notes;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>Plans an import file by file, and carries it out as one operation.</summary>
internal sealed class Importer(Notebook notebook, bool overwrite)
{
    private readonly NoteWriter writer = new(notebook) { IsOfBoth = true };

    public int Imported { get; private set; }

    public int Unchanged { get; private set; }

    public int Conflicting { get; private set; }

    /// <summary>
    /// How many files stay without a note although a source has one for them, because that note was cleared here later.
    /// </summary>
    public int Cleared { get; private set; }

    /// <summary>Set for a dry run. Each change is then passed to this callback, and nothing is written.</summary>
    public Action<NotedFile, ImportPlan>? Preview { get; init; }

    public void Import(IEnumerable<FileOffers> offers)
    {
        foreach (
            FileOffers[] page in offers
                .Select(file => file with { Offers = WithoutBlanks(file.Offers) })
                .Where(file => file.Offers.Count > 0)
                .Chunk(NoteWriter.Portion)
        )
        {
            Import(page.ToDictionary(file => file.Path, file => file.Offers));
        }
    }

    /// <summary>
    /// Drops the offers whose last entry has no text, unless that may clear the note, as in a history or an export. In
    /// a sidecar, such a blank also cancels the lines that spell the name in another case: after <c>dirnotes clear
    /// a.txt</c>, an export leaves the line <c>A.TXT old</c> alone, and writes a bare <c>a.txt</c>.
    /// </summary>
    private static List<Offer> WithoutBlanks(List<Offer> offers)
    {
        static bool IsBlank(Offer offer) =>
            offer is { Source.Format.Kind: not FormatKind.History, Entries: [.., { Note.Text: "", Exported: null }] };
        return
        [
            .. offers
                .GroupBy(offer => Tuple.Create(offer.Source, offer.Field))
                .SelectMany(ofSource => ofSource.TakeWhile(offer => !IsBlank(offer))),
        ];
    }

    private void Import(Dictionary<BytePath, List<Offer>> offers)
    {
        // A file with both a note and tags counts once.
        (HashSet<BytePath> planned, HashSet<BytePath> changed, HashSet<BytePath> refused) = ([], [], []);
        Revision? Decide(NotedFile file)
        {
            ImportPlan plan = new(file, overwrite, notebook.Reporter);
            offers[file.File.Key].FindAll(offer => offer.Field == file.Field).ForEach(plan.Consider);
            (Conflicting, Cleared) = (Conflicting + plan.Conflicts, Cleared + (plan.StaysCleared ? 1 : 0));

            // A file that only gains history, and refuses the note, counts as conflicting.
            (
                plan.Note is null && plan.Conflicts > 0 ? refused
                : plan.Revision is null ? planned
                : changed
            ).Add(file.File.Key);
            if (plan.Revision is not null)
            {
                Preview?.Invoke(file, plan);
            }

            return plan.Revision;
        }

        List<LocatedFile> files = [.. offers.Keys.MapInParallel(LocatedFile.At).OfType<LocatedFile>()];
        if (Preview is null)
        {
            writer.Write(files, Decide);
        }
        else
        {
            notebook.Reporter.AttemptEach(new NoteReader(notebook).Read(files).SelectMany(file => file.Fields), Decide);
        }

        (Imported, Unchanged) = (Imported + changed.Count, Unchanged + planned.Except(changed).Except(refused).Count());
    }
}
