namespace Dirnotes.Core.Values;

/// <summary>Works out the tags that result from concurrent entries.</summary>
internal static class TagMerge
{
    /// <summary>Replays what each entry added and removed, so that of two changes to one tag the later wins.</summary>
    /// <param name="entries">In the order of their history.</param>
    public static string Of(IReadOnlyList<Entry> entries)
    {
        // For each entry, the tags that its writer saw.
        Dictionary<EntryId, string?> before = [];
        Dictionary<EntryId, Entry> earlier = [];
        string Replay(IEnumerable<Entry> some) =>
            some.Aggregate("", (tags, entry) => TagSet.Merge(before[entry.Id], tags, entry.Text));

        foreach (Entry entry in entries)
        {
            before[entry.Id] = Array.FindAll(entry.Parents, earlier.ContainsKey) switch
            {
                [] => null,
                [EntryId only] => earlier[only].Text,
                var several => Replay(Ancestry.Of(several, entries)),
            };
            earlier[entry.Id] = entry;
        }

        return Replay(entries);
    }
}
