using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>Plans an import file by file, tells of its conflicts, and carries it out as one operation.</summary>
internal sealed class Importer(Notebook notebook, bool overwrite)
{
    // A weight is a rough count of the bytes of memory that a batch takes while it is written.
    private const int BatchWeight = 16 << 20;
    private const int WeightOfAnEntry = 2000;

    private readonly Operation operation = new(notebook.Author);

    public string[] ValueNames { get; init; } = [];

    public int Imported { get; private set; }

    public int Unchanged { get; private set; }

    public int Conflicting { get; private set; }

    /// <summary>
    /// How many files stay without a note although a source has a note for them, because that note was cleared here
    /// later.
    /// </summary>
    public int Cleared { get; private set; }

    /// <summary>Set for a dry run. Each change is then passed to this callback, and nothing is written.</summary>
    public Action<NotedFile, ImportPlan>? Preview { get; init; }

    public void Import(IEnumerable<FileOffers> offers)
    {
        Dictionary<BytePath, List<Offer>> batch = [];
        long weight = 0;
        foreach ((BytePath key, List<Offer> listed) in offers)
        {
            if (weight > BatchWeight)
            {
                ImportBatch(batch);
                (batch, weight) = ([], 0);
                Thread.Sleep(WriteTurn.PollingInterval + 1);
            }

            List<Offer> all = WithoutBlanks(listed);
            if (all.Count > 0)
            {
                batch[key] = all.ConvertAll(InOrder);
                weight += all.Sum(offer => offer.Entries.Sum(entry => WeightOfAnEntry + (4L * entry.Note.Text.Length)));
            }
        }

        ImportBatch(batch);
    }

    /// <summary>
    /// Drops the offers whose last entry has no text. Histories are exempt, because an empty text there clears the
    /// note. In a sidecar, such a blank also cancels the lines that spell the name in another case: after
    /// <c>dirnotes clear a.txt</c>, an export leaves the line <c>A.TXT old</c> alone, and writes a bare <c>a.txt</c>.
    /// </summary>
    /// <param name="offers">For one file. Within a source, the exact spelling comes first.</param>
    private static List<Offer> WithoutBlanks(List<Offer> offers)
    {
        List<Offer> kept = [];
        Offer? blank = null;
        foreach (Offer offer in offers)
        {
            bool isCancelled =
                blank is { Format.Kind: FormatKind.Sidecar }
                && (blank.Source, blank.Field) == (offer.Source, offer.Field);
            if (offer.Format.Kind != FormatKind.History && offer.Entries[^1].Note.Text == "")
            {
                blank = offer;
            }
            else if (!isCancelled)
            {
                kept.Add(offer);
            }
        }

        return kept;
    }

    private static Offer InOrder(Offer offer) =>
        offer is { Format.Kind: FormatKind.History, Entries.Count: > 1 }
            ? offer with
            {
                Entries = [.. offer.Entries.OrderBy(entry => entry.Note.Date, StringComparer.Ordinal)],
            }
            : offer;

    private void ImportBatch(Dictionary<BytePath, List<Offer>> offers)
    {
        Tally tally = new([], [], []);
        foreach (Field kind in Fields.Both)
        {
            ImportBatch(kind, offers, tally);
        }

        Imported += tally.Imported.Count;
        Unchanged += tally.Planned.Count - tally.Eventful.Count;
    }

    private void ImportBatch(Field kind, Dictionary<BytePath, List<Offer>> offers, Tally tally)
    {
        bool IsOfKind(Offer offer) => offer.Field == kind;

        IEnumerable<BytePath> paths = offers.Keys.Where(path => offers[path].Exists(IsOfKind));
        List<LocatedFile> files = [.. paths.MapInParallel(LocatedFile.At).OfType<LocatedFile>()];
        HashSet<BytePath> counted = [];
        Revision? Decide(NotedFile file)
        {
            ImportPlan plan = Plan(file, offers[file.File.Key].FindAll(IsOfKind));
            tally.Planned.Add(file.File.Key);
            tally.Eventful.UnionWith(plan.CountsAsUnchanged ? [] : [file.File.Key]);
            if (plan.CountsAsImported)
            {
                counted.Add(file.File.Key);
            }

            if (!plan.IsEmpty)
            {
                Preview?.Invoke(file, plan);
            }

            return plan.Revision;
        }

        if (Preview is null)
        {
            NoteWriter writer = new(notebook, operation) { Field = kind };
            tally.Imported.UnionWith(writer.Write(files, Decide).Select(file => file.Key).Where(counted.Contains));
            return;
        }

        List<NotedFile> noted = new NoteReader(notebook).Read(files, Details.Signature | Details.Tags);
        notebook.Reporter.AttemptEach(noted, file => Decide(file.In(kind)));
        tally.Imported.UnionWith(counted);
    }

    private ImportPlan Plan(NotedFile file, List<Offer> offers)
    {
        Home preferred = notebook.Settings.Preferred;
        History history = offers.Exists(offer => offer.IsHistory) ? file.Timeline(preferred) : History.Empty;
        string shown = file.State.Shown(preferred)?.Text ?? "";
        ImportFacts facts = new(history, shown, offers, overwrite) { ValueNames = ValueNames };
        ImportPlan plan = file.Field == Field.Note ? ImportDecision.For(facts) : ImportDecision.ForTags(facts);

        ImportMessages.Tell(notebook.Reporter, file.File.Path, plan, overwrite);
        Conflicting += plan.Conflicts.Count;
        Cleared += plan.StaysCleared ? 1 : 0;
        return plan;
    }

    /// <summary>The files of a batch, kept as sets so that a file with both a note and tags counts once.</summary>
    /// <param name="Eventful">The files with a change or a conflict.</param>
    private sealed record Tally(HashSet<BytePath> Planned, HashSet<BytePath> Eventful, HashSet<BytePath> Imported);
}
