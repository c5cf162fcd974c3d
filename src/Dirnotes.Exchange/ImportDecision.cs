using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform.Text;
using Dirnotes.Search;

namespace Dirnotes.Exchange;

/// <summary>All that an import knows of one file.</summary>
/// <param name="History">The file's history, ending with the note that the file shows.</param>
/// <param name="Offers">Where they disagree, the first wins.</param>
internal sealed record ImportFacts(History History, string Shown, List<Offer> Offers, bool Overwrite)
{
    /// <summary>
    /// The names of the tags that have one value each, so that an imported value replaces the file's own.
    /// </summary>
    public string[] ValueNames { get; init; } = [];
}

/// <summary>Makes a plan from the facts. It touches neither the disk nor the database.</summary>
internal static class ImportDecision
{
    private enum Verdict
    {
        Agrees,
        Taken,
        Conflicts,

        /// <summary>The file has had that note, and has none now.</summary>
        ClearedSince,

        /// <summary>The file has had that note, and has a newer note now.</summary>
        Outdated,
    }

    public static ImportPlan For(ImportFacts facts)
    {
        Draft draft = new(new ImportPlan(), HistoryMerge.Into(facts.History), facts.Shown, IsSettled: false);
        foreach (Offer offer in facts.Offers)
        {
            (draft, Proposal proposal) = offer.IsHistory
                ? Merge(draft, offer)
                : (WithOverruledRows(draft, offer), new Proposal(offer, offer.Entries[^1].Note, IsNews: true));
            draft = Apply(Judge(draft, proposal, facts.Overwrite), draft, proposal);
        }

        return draft.Plan;
    }

    /// <summary>
    /// Plans the import of tags, which never conflict. Histories are merged. Any other list of tags is added to the
    /// file's tags, or replaces them with <c>--overwrite</c>.
    /// </summary>
    public static ImportPlan ForTags(ImportFacts facts)
    {
        Draft draft = new(new ImportPlan(), HistoryMerge.Into(facts.History), facts.Shown, IsSettled: false);
        string listed = "";
        foreach (Offer offer in facts.Offers)
        {
            List<ForeignNote> dated = offer.Entries.FindAll(entry => entry.Origin is not null);
            draft = dated.Count == 0 ? draft : Merge(draft, offer with { Entries = dated }).Draft;
            listed = offer.Entries.Except(dated).Aggregate(listed, (all, entry) => TagSet.Union(all, entry.Note.Text));
        }

        string[] values = Array.FindAll(TagSet.Names(listed), tag => facts.ValueNames.Contains(tag.Split('=')[0]));
        string kept = values.Length == 0 ? draft.Text : TagSet.Text(TagSpelling.Set(TagSet.Names(draft.Text), values));
        string wanted = facts.Overwrite && listed != "" ? listed : TagSet.Union(kept, listed);
        return wanted == draft.Text ? draft.Plan : draft.Taking(new Note(wanted), isMerged: false).Plan;
    }

    /// <summary>The first line that fits decides.</summary>
    private static Verdict Judge(Draft draft, Proposal proposal, bool overwrite) =>
        (draft, proposal) switch
        {
            _ when Agree(proposal.Note.Text, draft.Text, proposal.Offer.Format) => Verdict.Agrees,
            ({ IsSettled: false }, _) when overwrite => Verdict.Taken,
            ({ IsSettled: false, Text: "" }, { Offer.IsHistory: false }) => Verdict.Taken,
            (_, { IsNews: true }) => Verdict.Conflicts,
            ({ IsSettled: false, Text: "" }, _) => Verdict.ClearedSince,
            _ => Verdict.Outdated,
        };

    private static Draft Apply(Verdict verdict, Draft draft, Proposal proposal) =>
        verdict switch
        {
            Verdict.Agrees => draft with { IsSettled = true },
            Verdict.Taken => draft.Taking(proposal.Note, isMerged: false) with { IsSettled = true },
            Verdict.Conflicts => draft.Refusing(new Conflict(proposal.Offer.Source, proposal.Note.Text, draft.Text)),
            Verdict.ClearedSince => draft with { Plan = draft.Plan with { HasClearedNote = true } },
            _ => draft,
        };

    private static (Draft Draft, Proposal Proposal) Merge(Draft draft, Offer offer)
    {
        HistoryMerge merge = draft.Merge.With(ForeignEntries.Of(offer.Entries));
        Draft merged = draft with { Plan = draft.Plan with { Merged = merge.Changed }, Merge = merge };

        Note newest = merge.Merged.AsWritten;
        bool changesNote = merge.Added.Count > 0 && newest.Text != draft.Text;
        Proposal proposal = new(offer, merge.TheirNewest!.AsWritten, IsNews: merge.Added.Contains(merge.TheirNewest));
        return (changesNote ? merged.Taking(newest, isMerged: true) : merged, proposal);
    }

    private static Draft WithOverruledRows(Draft draft, Offer offer)
    {
        if (offer is not { Format.Kind: FormatKind.Table, Entries: [_, .., ForeignNote last] })
        {
            return draft;
        }

        IEnumerable<OverruledRow> rows = offer
            .Entries.Where(row => row.Note.Text != last.Note.Text)
            .Select(row => new OverruledRow(offer.Source, row.Line, last.Line));
        return draft with { Plan = draft.Plan with { Overruled = [.. draft.Plan.Overruled, .. rows] } };
    }

    /// <summary>
    /// Whether two texts are the same note. They may differ only because an export flattened our note to fit the
    /// format, or because a Mac decomposed its accents.
    /// </summary>
    private static bool Agree(string theirs, string ours, IFormat format) =>
        Canonical.Form(theirs) is string form
        && (form == Canonical.Form(ours) || form == Canonical.Form(format.AsStored(ours)));

    /// <summary>The note that a source ends with.</summary>
    /// <param name="IsNews">Whether the file's history lacked it.</param>
    private sealed record Proposal(Offer Offer, Note Note, bool IsNews);

    /// <summary>The state that the file would have after the offers that have been considered so far.</summary>
    /// <param name="IsSettled">
    /// Whether an earlier offer was taken, or agreed with the note. Later offers then cannot overwrite the note.
    /// </param>
    private sealed record Draft(ImportPlan Plan, HistoryMerge Merge, string Text, bool IsSettled)
    {
        public Draft Taking(Note note, bool isMerged) =>
            this with
            {
                Plan = Plan with { Note = note, IsMergedNote = isMerged },
                Text = note.Text,
            };

        public Draft Refusing(Conflict conflict) =>
            this with
            {
                Plan = Plan with { Conflicts = [.. Plan.Conflicts, conflict] },
            };
    }
}
