using Dirnotes.Core.Files;
using Dirnotes.Core.Formats;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Exchange;

/// <summary>Plans an import file by file, tells of its conflicts, and carries it out as one operation.</summary>
internal sealed class Importer(Notebook notebook, bool overwrite)
{
    // Roughly the bytes that a batch takes while it is written.
    private const int BatchWeight = 16 << 20;
    private const int WeightOfAnEntry = 2000;

    private readonly Operation operation = new(notebook.Author);

    private long lastPause = Environment.TickCount64;

    public int Imported { get; private set; }

    public int Unchanged { get; private set; }

    public int Conflicting { get; private set; }

    /// <summary>How many files stay without a note that a source has, since it was cleared after that.</summary>
    public int Cleared { get; private set; }

    /// <summary>For a dry run, which is told of each change instead.</summary>
    public Action<NotedFile, ImportPlan>? Preview { get; init; }

    public void Import(IEnumerable<FileOffers> offers)
    {
        Dictionary<BytePath, List<Offer>> batch = [];
        long weight = 0;
        foreach ((BytePath key, List<Offer> all) in offers)
        {
            if (weight > BatchWeight)
            {
                ImportBatch(batch);
                (batch, weight) = ([], 0);
                Pause();
            }

            // A last duplicate without a text takes back the earlier ones.
            all.RemoveAll(offer => offer.Format.Kind != FormatKind.History && offer.Entries[^1].Note.Text == "");
            if (all.Count > 0)
            {
                batch[key] = all.ConvertAll(InOrder);
                weight += all.Sum(offer => offer.Entries.Sum(entry => WeightOfAnEntry + (4L * entry.Note.Text.Length)));
            }
        }

        ImportBatch(batch);
    }

    private static Offer InOrder(Offer offer) =>
        offer is { Format.Kind: FormatKind.History, Entries.Count: > 1 }
            ? offer with
            {
                Entries = [.. offer.Entries.OrderBy(entry => entry.Note.Date, StringComparer.Ordinal)],
            }
            : offer;

    /// <summary>A waiting writer gets its turn now and then, though not after every batch.</summary>
    private void Pause()
    {
        const int BusyMilliseconds = 2000;
        if (Preview is null && Environment.TickCount64 - lastPause > BusyMilliseconds)
        {
            Database.LetOthersWrite();
            lastPause = Environment.TickCount64;
        }
    }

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
            NoteWriter writer = new(notebook, operation) { Depth = Depth.History, Field = kind };
            tally.Imported.UnionWith(writer.Write(files, Decide).Select(file => file.Key).Where(counted.Contains));
            return;
        }

        List<NotedFile> noted = new NoteReader(notebook, Depth.History).Read(files, Details.Signature | Details.Tags);
        notebook.Reporter.AttemptEach(noted, file => Decide(file.In(kind)));
        tally.Imported.UnionWith(counted);
    }

    private ImportPlan Plan(NotedFile file, List<Offer> offers)
    {
        Home preferred = notebook.Settings.Preferred;
        History history = offers.Exists(offer => offer.IsHistory) ? file.Timeline(preferred) : History.Empty;
        string shown = file.State.Shown(preferred)?.Text ?? "";
        ImportFacts facts = new(history, shown, offers, overwrite);
        ImportPlan plan = file.Field == Field.Note ? ImportDecision.For(facts) : ImportDecision.ForTags(facts);

        ImportMessages.Tell(notebook.Reporter, file.File.Path, plan, overwrite);
        Conflicting += plan.Conflicts.Count;
        Cleared += plan.StaysCleared ? 1 : 0;
        return plan;
    }

    /// <summary>The files of a batch, so that one counts once for its note and its tags.</summary>
    /// <param name="Eventful">Those with a change or a conflict.</param>
    private sealed record Tally(HashSet<BytePath> Planned, HashSet<BytePath> Eventful, HashSet<BytePath> Imported);
}
