using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// Works out the histories that a sync would leave some files with. It touches neither the disk nor the database.
/// </summary>
internal sealed class SyncPreview(SyncFacts facts)
{
    private readonly Pairing pairing = new(facts);

    private ILookup<BytePath?, Relocation> Arriving => field ??= pairing.Relocations.ToLookup(each => each.To?.Key);

    private HashSet<LocalHistory> Leaving =>
        field ??= new(pairing.Relocations.Select(each => each.From), ReferenceEqualityComparer.Instance);

    /// <summary>Null when a sync would change nothing about the file at a place.</summary>
    public NotedFile? At(BytePath place)
    {
        if (!facts.Present.TryGetValue(place, out NotedFile? file))
        {
            return null;
        }

        LocalHistory? own = pairing.At(place);
        bool losesHistory = own is not null && Leaving.Contains(own);
        List<LocalHistory> arriving = [.. Arriving[file.File.Key].Select(each => each.From)];
        List<LocalHistory> locals = own is null || losesHistory ? arriving : [own, .. arriving];
        List<SharedFile> shared =
        [
            .. locals.SelectMany(pairing.SharedOf),
            .. pairing.Newcomers.GetValueOrDefault(place, []),
        ];

        if (shared.Count == 0 && !losesHistory)
        {
            return null;
        }

        (History, NoteState) After(Field kind)
        {
            History ours = History.Of([.. locals.Select(local => local.HistoryOf(kind).Entries)]);

            // A sync records first what only the attribute holds. If the history leaves, that goes with it.
            NotedFile turned = file.In(kind);
            bool isCarried = arriving.Count > 0 && ours.Holds(turned.State.InAttributes?.Text ?? "");
            if (turned.State.HasNews && !losesHistory && !isCarried)
            {
                ours = ours.With([turned.News()]);
            }

            EntryExchange exchange = new(ours, shared, kind);
            if (arriving.Count == 0 && !losesHistory && !exchange.HasNews && exchange.Replacements().Count == 0)
            {
                return (turned.History, turned.State);
            }

            History merged = exchange.Merged();
            Note? attribute = turned.State.InAttributes;
            Drift drift = merged.Note?.Text == attribute?.Text ? Drift.None : Drift.NewerInLog;
            return (merged, new NoteState(attribute, merged.Note, drift));
        }

        (History notes, NoteState note) = After(Field.Note);
        (History tags, NoteState ofTags) = After(Field.Tags);
        return file with
        {
            Identity = file.Identity!.Showing(notes, tags),
            State = note,
            Other = file.Other! with { State = ofTags },
        };
    }
}
