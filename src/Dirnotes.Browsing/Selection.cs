using Dirnotes.Core.Identification;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>The files that are selected in a browser. A file stays selected when it is renamed.</summary>
internal sealed class Selection
{
    private Dictionary<BytePath, ChosenFile> files = [];

    public int Count => files.Count;

    public bool Contains(Row row) => !row.IsParent && files.ContainsKey(row.Path);

    public void Clear() => files.Clear();

    public void Toggle(Row row)
    {
        if (!row.IsParent && !files.Remove(row.Path))
        {
            files[row.Path] = Remember(row);
        }
    }

    public void Set(IEnumerable<Row> rows)
    {
        Dictionary<BytePath, ChosenFile> chosen = [];
        foreach (Row row in rows.Where(row => !row.IsParent))
        {
            chosen[row.Path] = files.GetValueOrDefault(row.Path) ?? Remember(row);
        }

        files = chosen;
    }

    public void FollowRenames(DiskView disk)
    {
        Dictionary<BytePath, ChosenFile> followed = [];
        foreach (ChosenFile file in files.Values.Select(file => file.Refreshed(disk)))
        {
            followed[file.Path] = file;
        }

        files = followed;
    }

    /// <summary>Drops the files that are not among some rows.</summary>
    public void KeepWithin(List<Row> rows)
    {
        if (Count > 0)
        {
            Set(rows.Where(Contains));
        }
    }

    /// <summary>
    /// A row that has never been on screen has no status yet, and without one a rename could not be followed.
    /// </summary>
    private static ChosenFile Remember(Row row) =>
        row.IsGone || row.Chosen.Status is not null ? row.Chosen : new ChosenFile(row.Path, FileSystem.Find(row.Path));
}
