namespace Dirnotes.Core.Basics.Values;

internal static class Ancestry
{
    /// <summary>Some entries, and all that their writers had before them.</summary>
    /// <param name="entries">In the order of their history, which the result keeps.</param>
    public static List<Entry> Of(long[] ids, IReadOnlyList<Entry> entries)
    {
        HashSet<long> wanted = [.. ids];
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
}
