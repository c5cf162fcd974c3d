namespace Dirnotes.Core.Values;

internal static class Ancestry
{
    /// <summary>The entries with the given ids, and all their ancestors.</summary>
    /// <param name="entries">In the order of their history, which the result keeps.</param>
    public static List<Entry> Of(EntryId[] ids, IReadOnlyList<Entry> entries)
    {
        HashSet<EntryId> wanted = [.. ids];
        List<Entry> reached = [];
        for (int i = entries.Count - 1; i >= 0; i--)
        {
            if (wanted.Contains(entries[i].Id))
            {
                wanted.UnionWith(entries[i].Parents);
                reached.Add(entries[i]);
            }
        }

        reached.Reverse();
        return reached;
    }

    /// <summary>
    /// An entry's parents, with each deleted one replaced by its own parents, so that the entry keeps its place in the
    /// history. If none of its ancestors is left, the parents stay as they are.
    /// </summary>
    /// <param name="parentsOfDeleted">
    /// Returns a deleted entry's parents, or null for an entry that is not deleted.
    /// </param>
    public static EntryId[] Bridge(EntryId[] parents, Func<EntryId, EntryId[]?> parentsOfDeleted)
    {
        HashSet<EntryId> met = [];
        List<EntryId> living = [];
        Queue<EntryId> pending = new(parents);
        while (pending.TryDequeue(out EntryId id))
        {
            if (!met.Add(id))
            {
                continue;
            }

            if (parentsOfDeleted(id) is { } earlier)
            {
                Array.ForEach(earlier, pending.Enqueue);
            }
            else
            {
                living.Add(id);
            }
        }

        return living.Count > 0 ? [.. living] : parents;
    }
}
