using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Keeps <c>dirnotes_folders</c>, the paths under which each directory's files are recorded. After <c>mv d e</c>, it
/// tells a read of <c>e/f</c> to look under <c>d/f</c> too.
/// </summary>
internal sealed class FolderPaths(Connection connection)
{
    private readonly HashSet<Row> left = [];
    private Row? lastAdded;

    public void Add(FileVersion version)
    {
        if (version is not { Folder: { } folder, IsLatest: true })
        {
            return;
        }

        // The files of one directory are mostly added one after another, so remembering the last row saves most
        // inserts.
        if (lastAdded?.Folder != folder || !version.Name.IsChildOf(lastAdded.Path))
        {
            Insert(new Row(folder, version.Name.Parent));
        }
    }

    /// <summary>Says that a version is no longer recorded under its directory's path.</summary>
    public void Leave(FileVersion version)
    {
        if (version.Folder is { } folder)
        {
            left.Add(new Row(folder, version.Name.Parent));
        }
    }

    public void Rename(FolderId folder, BytePath from, BytePath to)
    {
        left.Add(new Row(folder, from));
        Insert(new Row(folder, to));
    }

    /// <summary>Deletes the directory paths under which no version is recorded any more.</summary>
    public void ForgetUnused()
    {
        foreach ((FolderId folder, BytePath path) in left)
        {
            (byte[] from, byte[] before) = NameRange.Beneath(path);
            connection
                .Query(
                    """
                    DELETE FROM dirnotes_folders WHERE folder = ?1 AND name = ?2
                        AND NOT EXISTS (SELECT 1 FROM dirnotes_versions WHERE name >= ?3 AND name < ?4 AND folder = ?1)
                    """
                )
                .With(folder.Value)
                .With(path)
                .With(from)
                .With(before)
                .Run();
        }

        left.Clear();
        lastAdded = null;
    }

    private void Insert(Row row)
    {
        lastAdded = row;
        connection
            .Query("INSERT OR IGNORE INTO dirnotes_folders VALUES (?, ?)")
            .With(row.Folder.Value)
            .With(row.Path)
            .Run();
    }

    private sealed record Row(FolderId Folder, BytePath Path);
}
