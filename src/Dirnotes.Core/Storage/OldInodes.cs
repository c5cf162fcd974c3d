using System.Runtime.InteropServices;
using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// An in-memory index by inode, which format 2 lacks. The index is kept across transactions, because a listing or a
/// browser begins many, and is rebuilt once another program has written. Our own first write migrates the database,
/// after which the index is not needed.
/// </summary>
internal sealed class OldInodes(Connection connection)
{
    private Table? table;
    private bool wasAsked;

    /// <summary>
    /// The names that are recorded with an inode. The first call scans the table, which is quicker for a single lookup.
    /// Later calls use the index in memory.
    /// </summary>
    public List<BytePath> NamesOf(long inode)
    {
        if (!wasAsked)
        {
            wasAsked = true;
            return connection
                .Query("SELECT name FROM dirnotes_files WHERE inode = ?")
                .With(inode)
                .All(row => row.Path(0));
        }

        (_, PackedNames names, (long[] inodes, int[] positions)) = Current();
        int first = Array.BinarySearch(inodes, inode);
        while (first > 0 && inodes[first - 1] == inode)
        {
            first--;
        }

        List<BytePath> found = [];
        for (int i = first; i >= 0 && i < inodes.Length && inodes[i] == inode; i++)
        {
            found.Add(new BytePath(names[positions[i]]));
        }

        // The names are sorted into the order in which the table scan above returns them.
        found.Sort((left, right) => left.CompareTo(right));
        return found;
    }

    /// <summary>The inode of each record, sorted.</summary>
    public long[] All() => Current().Inodes.Numbers;

    private Table Current()
    {
        long version = connection.Query("PRAGMA data_version").First(row => row.Number(0));
        if (table?.Version == version)
        {
            return table;
        }

        (PackedNames names, List<ulong> inodes) = (new(room: 0), []);
        using Statement row = connection.Query("SELECT name, inode FROM dirnotes_files");
        while (row.Next())
        {
            names.Add(row.Bytes(0));
            inodes.Add((ulong)row.Number(1));
        }

        wasAsked = true;
        return table = new Table(version, names, SortedInodes.Of(CollectionsMarshal.AsSpan(inodes)));
    }

    private sealed record Table(long Version, PackedNames Names, SortedInodes Inodes);
}
