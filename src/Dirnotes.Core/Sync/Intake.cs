using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>Two notes for one file, each written without knowing of the other.</summary>
internal sealed record ConcurrentEdit(BytePath Path, Entry Later, Entry Earlier);

/// <summary>What a sync has done.</summary>
internal sealed class SyncOutcome
{
    /// <summary>How many lines it has added to our log.</summary>
    public int Sent { get; set; }

    public int Received { get; set; }

    /// <summary>How many files the logs speak of that are not here.</summary>
    public int Waiting { get; set; }

    public List<HeldFile> Held { get; } = [];

    public PublishedCount Published { get; } = new();

    public List<ConcurrentEdit> Concurrent { get; } = [];
}

/// <summary>Stores what a plan takes in from the logs, in the database and in the attributes.</summary>
/// <param name="folder">
/// Null when this machine has never joined. There are no bindings then, and so no relocations.
/// </param>
internal sealed class Intake(Notebook notebook, SyncedFolder? folder, SyncOutcome outcome)
{
    /// <summary>
    /// Histories move, entries are replaced, entries arrive. Each of those may uncover more, but not without end.
    /// </summary>
    public const int MostRounds = 9;

    /// <summary>Takes the first kind of step that the plan has. The rest must be planned again afterwards.</summary>
    public void Apply(SyncPlan plan)
    {
        if (plan.Relocations.Count > 0)
        {
            Relocate(plan.Relocations);
        }
        else if (plan.Replacements.Count > 0)
        {
            EntryReplacement.Apply(notebook, plan.Replacements);
        }
        else
        {
            foreach (Field kind in Fields.Both)
            {
                Receive(kind, plan.Incoming.FindAll(delivery => delivery.Field == kind));
            }
        }
    }

    private void Relocate(List<Relocation> relocations)
    {
        Reassignment.Run(
            notebook,
            relocations.ConvertAll(each => new HistoryMove(each.From.Known, each.From.File, each.To)),
            tables => relocations.ForEach(each => tables.Sync!.Put(folder!, each.Binding))
        );
        outcome.Received += relocations.Count;
    }

    private void Receive(Field kind, List<Delivery> deliveries)
    {
        Dictionary<BytePath, Delivery> byPath = deliveries
            .DistinctBy(delivery => delivery.File.Key)
            .ToDictionary(delivery => delivery.File.Key);
        Dictionary<BytePath, HistoryMerge> merges = [];
        Revision? Merge(NotedFile file)
        {
            // An outside edit that was found just now is in the history by the time that this revision is stored.
            History ours = file.State.HasNews ? file.History.With([file.News()]) : file.History;
            HistoryMerge merge = HistoryMerge.Into(ours).With(byPath[file.File.Key].Entries);
            if (merge.Added.Count == 0)
            {
                return null;
            }

            merges[file.File.Key] = merge;
            return new Revision(Note: null) { Merged = merge.Changed };
        }

        NoteWriter writer = new(notebook, Operation.Unasked(notebook.Author))
        {
            Field = kind,
            Depth = Depth.History,
            TakesInLogs = false,
        };
        foreach (LocatedFile file in writer.Write(deliveries.Select(delivery => delivery.File), Merge))
        {
            HistoryMerge merge = merges[file.Key];
            outcome.Received += merge.Added.Count;
            if (merge.Merged.Rival is { } rival)
            {
                outcome.Concurrent.Add(new ConcurrentEdit(file.Key, merge.Merged.Newest!, rival));
            }
        }
    }
}
