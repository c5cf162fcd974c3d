using Dirnotes.Core.Logs;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>How one field's history here differs from what the logs have for the same file.</summary>
internal sealed class EntryExchange(History ours, List<SharedFile> shared, Field kind)
{
    /// <summary>All the entries that the logs have.</summary>
    public List<Entry> Theirs { get; } =
    [.. shared.SelectMany(file => file.Entries(kind, ours)).DistinctBy(entry => entry.Id.Value)];

    /// <summary>Our entries that no log mentions, oldest first.</summary>
    public List<Entry> Unlogged { get; } =
    [.. ours.Entries.Where(entry => !shared.Exists(file => file.Mentions(entry.Id)))];

    /// <summary>Whether the logs have an entry that is new here.</summary>
    public bool HasNews => Lacking.Count > 0 && HistoryMerge.Into(ours).With(Theirs).Added.Count > 0;

    private List<Entry> Lacking =>
        field ??= Theirs.ExceptBy(ours.Entries.Select(entry => entry.Id.Value), entry => entry.Id.Value).ToList();

    /// <summary>
    /// A value without a stamp of its own, as release 1.1.0 writes them, is recorded here under another id than it has
    /// in its writer's log. This pairs each such provisional entry with the logged one.
    /// </summary>
    public List<(Entry Provisional, Entry Logged)> Replacements()
    {
        List<(Entry, Entry)> replacements = [];
        List<Entry> unmatched = Unlogged.Count == 0 ? [] : [.. Lacking];
        foreach (Entry provisional in Unlogged)
        {
            if (unmatched.Find(logged => HasWritten(logged, provisional)) is { } logged)
            {
                unmatched.Remove(logged);
                replacements.Add((provisional, logged));
            }
        }

        return replacements;
    }

    /// <summary>The history that a sync would leave.</summary>
    public History Merged()
    {
        Dictionary<EntryId, EntryId> replaced = [];
        Replacements().ForEach(pair => replaced[pair.Provisional.Id] = pair.Logged.Id);
        Entry Reparented(Entry entry) =>
            entry with
            {
                Parents = Array.ConvertAll(entry.Parents, id => replaced.GetValueOrDefault(id, id)),
            };

        History kept =
            replaced.Count == 0
                ? ours
                : History.Of(ours.Entries.Where(entry => !replaced.ContainsKey(entry.Id)).Select(Reparented).ToList());
        return Lacking.Count == 0 ? kept : HistoryMerge.Into(kept).With(Theirs).Merged;
    }

    /// <summary>Tags have no signature, so they are known by their text alone.</summary>
    private bool HasWritten(Entry logged, Entry provisional)
    {
        if (!OutsideEdit.Is(provisional))
        {
            return logged.AsWritten == provisional.AsWritten;
        }

        return shared.Exists(file => file.IsUnstamped(logged.Id))
            && logged.Text == provisional.Text
            && logged.Written.Utc >= provisional.Written.Utc;
    }
}
