using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Exchange;

/// <summary>Plans an import file by file, tells of its conflicts, and carries it out as one operation.</summary>
internal sealed class Importer(Notebook notebook, bool overwrite)
{
    private const int BatchSize = 20_000;

    private readonly NoteWriter writer = new(notebook) { Depth = Depth.History };

    public int Imported { get; private set; }

    public int Unchanged { get; private set; }

    public int Conflicting { get; private set; }

    /// <summary>For a dry run, which is told of each change instead.</summary>
    public Action<LocatedFile, ImportPlan>? Preview { get; init; }

    public void Import(List<Offer> offers)
    {
        foreach (
            (int index, IGrouping<BytePath, Offer>[] batch) in offers
                .GroupBy(offer => offer.File.Key)
                .OrderBy(group => group.Key)
                .Chunk(BatchSize)
                .Index()
        )
        {
            if (index > 0 && Preview is null)
            {
                Database.LetOthersWrite();
            }

            ImportBatch(batch.ToDictionary(group => group.Key, group => group.ToList()));
        }
    }

    private void ImportBatch(Dictionary<BytePath, List<Offer>> offers)
    {
        List<LocatedFile> files = [.. offers.Values.Select(each => each[0].File)];
        HashSet<BytePath> counted = [];
        Revision? Decide(NotedFile file)
        {
            ImportPlan plan = Plan(file, offers[file.File.Key]);
            if (!plan.IsEmpty && (plan.Note is not null || plan.Conflicts.Count == 0))
            {
                counted.Add(file.File.Key);
            }

            if (!plan.IsEmpty)
            {
                Preview?.Invoke(file.File, plan);
            }

            return plan.Revision;
        }

        if (Preview is null)
        {
            Imported += writer.Write(files, Decide).Count(file => counted.Contains(file.Key));
            return;
        }

        notebook.Reporter.AttemptEach(new NoteReader(notebook, Depth.History).Read(files, Details.Signature), Decide);
        Imported += counted.Count;
    }

    private ImportPlan Plan(NotedFile file, List<Offer> offers)
    {
        foreach (Offer offer in offers)
        {
            if (
                offer
                    .Entries.Select(entry => Note.Objection(entry.Note.Text))
                    .FirstOrDefault(objection => objection is not null) is
                { } objection
            )
            {
                throw new Failure($"{offer.Source}: {offer.File.Path}: {objection}");
            }
        }

        Home preferred = notebook.Settings.Preferred;
        History history = offers.Exists(offer => offer.IsHistory) ? file.Timeline(preferred) : History.Empty;
        ImportPlan plan = ImportPlan.For(history, file.State.Shown(preferred)?.Text ?? "", offers, overwrite);
        foreach (Conflict conflict in plan.Conflicts)
        {
            string kept =
                conflict.Kept == "" ? "stays without a note" : $"keeps its note '{TextLayout.Clip(conflict.Kept, 40)}'";
            notebook.Reporter.Warn(
                $"{file.File.Path}: {kept}; {conflict.Source} has '{TextLayout.Clip(conflict.Theirs, 40)}'"
            );
        }

        Conflicting += plan.Conflicts.Count;
        Unchanged += plan.IsEmpty && plan.Conflicts.Count == 0 ? 1 : 0;
        return plan;
    }
}
