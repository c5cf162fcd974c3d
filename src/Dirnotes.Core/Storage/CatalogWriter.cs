using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Changes versions and entries, and keeps the <c>dirnotes</c> table and the queues of search and sync in step with
/// them.
/// </summary>
internal sealed class CatalogWriter(Connection connection, Catalog catalog)
{
    private readonly VersionTables tables = new(connection, catalog);
    private readonly SharedTable shared = new(connection);
    private readonly SearchTables search = new(connection);
    private readonly FolderPaths folders = new(connection);
    private readonly HashSet<BytePath> unordered = [];
    private BytePath? lastQueued;

    // Ids start at a random number, so that different jobs do not choose the same ids. They then count upwards, so that
    // one job's rows are stored together.
    private long lastId = Random.Shared.NextInt64(1L << 40, long.MaxValue / 2);

    public Outbox Outbox { get; } = new(connection);

    public VersionId NewVersionId() => new(++lastId);

    public FileId NewFileId() => new(++lastId);

    /// <summary>A name's versions, once other programs' changes to its rows are stored in them.</summary>
    public List<FileVersion> At(BytePath name)
    {
        List<FileVersion> stored = catalog.Stored(name);
        if (!catalog.IsChanged(name))
        {
            return stored;
        }

        foreach (FileVersion wanted in catalog.WithForeignRows(name, stored))
        {
            if (stored.Find(version => version.Id == wanted.Id) is { } before)
            {
                tables.Update(wanted);
                foreach (Entry entry in before.Entries)
                {
                    tables.Delete(before, entry);
                }
            }
            else
            {
                tables.Insert(wanted);
            }

            foreach (Entry entry in wanted.Entries)
            {
                tables.Put(wanted, entry);
            }
        }

        connection.Query("DELETE FROM dirnotes_changed WHERE name = ?").With(name).Run();
        Outbox.Add(name);
        return catalog.Stored(name);
    }

    public void Insert(FileVersion version)
    {
        folders.Add(version);
        tables.Insert(version);
        Outbox.Add(version.Name);
    }

    /// <summary>
    /// Stores a changed version, and returns it. If the version has a new name, its rows in the <c>dirnotes</c> table
    /// are renamed too.
    /// </summary>
    public FileVersion Update(FileVersion before, FileVersion after)
    {
        bool isRenamed = after.Name != before.Name;
        if (isRenamed)
        {
            tables.Rename(before, after.Name);
            RowsOf(before, before.Entries).ForEach(row => shared.Rename(row, after.Name));
            if (unordered.Contains(before.Name))
            {
                Reorder(after.Name);
            }

            Queue(before.Name);
        }

        if (isRenamed || after.File != before.File)
        {
            Queue(after.Name);
        }

        if (isRenamed || after.Folder != before.Folder)
        {
            folders.Leave(before);
        }

        if (DiffersOnlyInUnindexedColumns(before, after))
        {
            tables.UpdateUnindexed(after);
        }
        else
        {
            folders.Add(after);
            tables.Update(after);
            Outbox.Add(after.Name);
        }

        return after;
    }

    /// <summary>Stores a change to every version of a file.</summary>
    public KnownFile Update(KnownFile file, Func<FileVersion, FileVersion> change) =>
        new(file.Versions.ConvertAll(version => Update(version, change(version))));

    public FileVersion Add(FileVersion version, Entry entry)
    {
        tables.Put(version, entry);
        if (entry.Field == Field.Note)
        {
            shared.Add(version.Name, entry, version.Modified, version.Size);
        }

        Queue(version.Name);
        return version with { Entries = [.. version.Entries, entry] };
    }

    /// <summary>Changes what is known of an entry, but not its text, author or dates.</summary>
    public FileVersion Update(FileVersion version, EntryId id, Func<Entry, Entry> change)
    {
        Entry changed = change(version.Entries.First(entry => entry.Id == id));
        tables.Put(version, changed);
        return version with { Entries = [.. version.Entries.Select(entry => entry.Id == id ? changed : entry)] };
    }

    public FileVersion Remove(FileVersion version, IReadOnlyList<Entry> entries)
    {
        RowsOf(version, entries).ForEach(shared.Delete);
        foreach (Entry entry in entries)
        {
            tables.Delete(version, entry);
        }

        Queue(version.Name);
        HashSet<EntryId> removed = [.. entries.Select(entry => entry.Id)];
        return version with { Entries = [.. version.Entries.Where(entry => !removed.Contains(entry.Id))] };
    }

    public void Remove(FileVersion version)
    {
        tables.Delete(version.Entries.Count > 0 ? Remove(version, version.Entries) : version);
        folders.Leave(version);
        new StampTable(connection).Forget(version.Id);
        new FormerPlaces(connection).Forget(version.Id);
    }

    /// <summary>The names within a tree that have versions or rows.</summary>
    public List<BytePath> NamesWithin(BytePath root) => catalog.NamesWithin(root);

    /// <summary>
    /// Records that the newest row under a name may no longer be the file's current note. The commit then puts the rows
    /// in order.
    /// </summary>
    public void Reorder(BytePath name) => unordered.Add(name);

    /// <summary>
    /// Renames everything that is recorded directly in a directory with bulk updates, without loading the versions.
    /// </summary>
    public void RenameFolder(FolderId folder, BytePath from, BytePath to)
    {
        // ?1 is the old prefix, ?2 the end of its range, and ?3 the new prefix. Names are cut as bytes.
        const string Rest = "substr(CAST(name AS BLOB), length(CAST(?1 AS BLOB)) + 1)";
        const string Children = $"name >= ?1 AND name < ?2 AND NOT instr({Rest}, x'2f')";
        const string Rename = $"SET name = ?3 || CAST({Rest} AS TEXT) WHERE {Children}";
        const string QueueIndexed =
            $"INSERT OR IGNORE INTO dirnotes_unindexed SELECT name FROM dirnotes_indexed WHERE {Children}";
        (byte[] prefix, byte[] end) = NameRange.Beneath(from);
        (byte[] newPrefix, byte[] newEnd) = NameRange.Beneath(to);
        void Run(Statement statement) => statement.With(prefix).With(end).With(newPrefix).Run();

        // After `mv d e; mv other e/f; dirnotes set text e/f`, the file that was d/f has lost its name in e.
        Statement taken = connection.Query($"SELECT name FROM dirnotes_versions WHERE {Children}");
        foreach (BytePath name in taken.With(newPrefix).With(newEnd).All(row => row.Path(0)))
        {
            foreach (FileVersion version in At(from.Join(name.Name)).FindAll(version => version.IsLatest))
            {
                Update(version, version with { State = VersionState.Displaced });
                Reorder(name);
            }
        }

        connection.Query(QueueIndexed).With(newPrefix).With(newEnd).Run();
        Outbox.AddWithin(from);
        Run(connection.Query($"UPDATE dirnotes {Rename}"));
        Run(connection.Query($"UPDATE dirnotes_versions {Rename}"));
        Run(connection.Query($"UPDATE OR REPLACE dirnotes_changed {Rename}"));
        Run(connection.Query($"UPDATE OR REPLACE dirnotes_unindexed {Rename}"));
        Run(connection.Query($"UPDATE OR IGNORE dirnotes_indexed {Rename}"));
        Run(connection.Query($"UPDATE OR IGNORE dirnotes_tagged {Rename}"));
        connection.Query(QueueIndexed).With(prefix).With(end).Run();
        Outbox.AddWithin(to);
        folders.Rename(folder, from, to);
        lastQueued = null;
    }

    /// <summary>Does what has been left for the commit.</summary>
    public void Finish()
    {
        foreach (BytePath name in unordered)
        {
            RaiseNewestRow(At(name));
        }

        unordered.Clear();
        folders.ForgetUnused();
    }

    private static bool DiffersOnlyInUnindexedColumns(FileVersion left, FileVersion right) =>
        left.Name == right.Name
        && left.File == right.File
        && left.Position == right.Position
        && left.State == right.State
        && left.Volume == right.Volume
        && left.Inode == right.Inode
        && left.Birth == right.Birth
        && left.Folder == right.Folder
        && left.Size == right.Size
        && left.Sample == right.Sample
        && left.FirstNoted == right.FirstNoted;

    /// <summary>
    /// Makes a name's rows end with the note of the file that has the name. The Python tools show the last row.
    /// </summary>
    private void RaiseNewestRow(List<FileVersion> namesakes)
    {
        Entry? newest = KnownFile
            .Group(namesakes)
            .Where(file => file.HasItsName)
            .Select(file => file.Notes.Newest)
            .OfType<Entry>()
            .MaxBy(entry => entry.Written.Latest.InMicroseconds);
        if (newest is null)
        {
            return;
        }

        FileVersion holder = namesakes.Find(version => version.Entries.Contains(newest))!;
        List<SharedRow> rows = shared.Of(holder.Name);
        int index = Array.FindIndex(ForeignRows.Pair(rows, [newest]), paired => paired is not null);
        if (index >= 0 && index < rows.Count - 1)
        {
            shared.Raise(rows[index], rows[^1].Date);
            tables.Put(holder, newest with { RowDate = rows[^1].Date });
        }
    }

    private List<SharedRow> RowsOf(FileVersion version, IReadOnlyList<Entry> all)
    {
        List<Entry> entries = [.. all.Where(entry => entry.Field == Field.Note)];
        List<SharedRow> rows = entries.Count == 0 ? [] : shared.Of(version.Name);

        // Every entry of a note has a row. If the name has no more rows than that, they all belong to these entries.
        if (rows.Count == entries.Count)
        {
            return rows;
        }

        // If two rows are identical, the pairing may pick the wrong row, which would change the order of the remaining
        // rows.
        Reorder(version.Name);
        Entry?[] paired = ForeignRows.Pair(rows, entries);
        return [.. rows.Where((_, index) => paired[index] is not null)];
    }

    private void Queue(BytePath name)
    {
        if (name != lastQueued)
        {
            lastQueued = name;
            search.Queue(name);
            Outbox.Add(name);
        }
    }
}
