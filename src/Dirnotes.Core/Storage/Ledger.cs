using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>Every change to what is known. It keeps the <c>dirnotes</c> table and the search queue in step.</summary>
internal sealed class Ledger(Connection connection, Catalog catalog, StampTable stamps, FormerPlaces formerPlaces)
{
    private readonly RecordTables tables = new(connection, catalog);
    private readonly SharedTable shared = new(connection);
    private readonly SearchTables search = new(connection);
    private readonly HashSet<BytePath> unordered = [];
    private BytePath? lastQueued;
    private (long Id, BytePath Name)? lastFolder;

    /// <summary>A name's records, once other programs' changes to its rows are stored in them.</summary>
    public List<KnownFile> At(BytePath name)
    {
        List<KnownFile> stored = catalog.Stored(name);
        if (!catalog.IsChanged(name))
        {
            return stored;
        }

        foreach (KnownFile wanted in catalog.WithForeignRows(name, stored))
        {
            KnownFile record = wanted.IsStored ? wanted : tables.Insert(wanted);
            tables.Update(record);
            foreach (Entry entry in stored.Find(other => other.Id == record.Id)?.Entries ?? [])
            {
                tables.Delete(record, entry);
            }

            foreach (Entry entry in record.Entries)
            {
                tables.Put(record, entry);
            }
        }

        connection.Query("DELETE FROM dirnotes_changed WHERE name = ?").With(name).Run();
        return catalog.Stored(name);
    }

    public KnownFile Insert(KnownFile record)
    {
        NoteFolder(record);
        return tables.Insert(record);
    }

    /// <summary>Stores a changed record. If its name is new, its rows follow.</summary>
    public KnownFile Update(KnownFile before, KnownFile after)
    {
        if (after.Name != before.Name)
        {
            RowsOf(before, before.Entries).ForEach(row => shared.Rename(row, after.Name));
            if (unordered.Contains(before.Name))
            {
                Reorder(after.Name);
            }

            Queue(before.Name);
        }

        if (after.Name != before.Name || after.ContinuedBy != before.ContinuedBy)
        {
            Queue(after.Name);
        }

        if (HasSameIndexedColumns(before, after))
        {
            tables.UpdateUnindexed(after);
        }
        else
        {
            NoteFolder(after);
            tables.Update(after);
        }

        return after;
    }

    public KnownFile Add(KnownFile record, Entry entry)
    {
        tables.Put(record, entry);
        if (entry.Field == Field.Note)
        {
            shared.Add(record.Name, entry, record.Modified, record.Size);
        }

        Queue(record.Name);
        return record with { Entries = [.. record.Entries, entry] };
    }

    /// <summary>Says that a name's newest row may no longer be its file's note. The commit sees to that.</summary>
    public void Reorder(BytePath name) => unordered.Add(name);

    /// <summary>Makes each such name end with its file's note, since the newest row is what the Python tools show.</summary>
    public void Finish()
    {
        foreach (List<KnownFile> namesakes in unordered.Select(At))
        {
            Entry? newest = namesakes
                .Where(record => record.HasItsName)
                .Select(record => KnownFile.HistoryOf(record.Line(namesakes)).Newest)
                .MaxBy(entry => entry?.Written.Latest);
            if (newest is not null)
            {
                Raise(namesakes.Find(record => record.Entries.Contains(newest))!, newest);
            }
        }

        unordered.Clear();
    }

    /// <summary>Changes what is known of an entry, but not its text, author or dates.</summary>
    public KnownFile Update(KnownFile record, long entryId, Func<Entry, Entry> change)
    {
        Entry changed = change(record.Entries.First(entry => entry.Id == entryId));
        tables.Put(record, changed);
        return record with { Entries = [.. record.Entries.Select(entry => entry.Id == entryId ? changed : entry)] };
    }

    public KnownFile Remove(KnownFile record, IReadOnlyList<Entry> entries)
    {
        RowsOf(record, entries).ForEach(shared.Delete);
        foreach (Entry entry in entries)
        {
            tables.Delete(record, entry);
        }

        Queue(record.Name);
        return record with
        {
            Entries = [.. record.Entries.ExceptBy(entries.Select(entry => entry.Id), entry => entry.Id)],
        };
    }

    public void Remove(KnownFile record)
    {
        tables.Delete(record.Entries.Count > 0 ? Remove(record, record.Entries) : record);
        stamps.Forget(record.Id);
        formerPlaces.Forget(record.Id);
    }

    /// <summary>The names within a tree that have records or rows.</summary>
    public List<BytePath> NamesWithin(BytePath root) => catalog.NamesWithin(root);

    /// <summary>Gives all that is recorded directly in a directory its new path, without reading any of it.</summary>
    public void RenameFolder(long folder, BytePath from, BytePath to)
    {
        // ?1 is the old prefix, ?2 the end of its range, and ?3 the new prefix. Names are cut as bytes.
        const string Rest = "substr(CAST(name AS BLOB), length(CAST(?1 AS BLOB)) + 1)";
        const string Children = $"name >= ?1 AND name < ?2 AND NOT instr({Rest}, x'2f')";
        const string Rename = $"SET name = ?3 || CAST({Rest} AS TEXT) WHERE {Children}";
        const string QueueIndexed =
            $"INSERT OR IGNORE INTO dirnotes_unindexed SELECT name FROM dirnotes_indexed WHERE {Children}";
        ((byte[] prefix, byte[] end), (byte[] newPrefix, byte[] newEnd)) = (
            NameRange.Beneath(from),
            NameRange.Beneath(to)
        );
        void Run(Statement statement) => statement.With(prefix).With(end).With(newPrefix).Run();

        // A name that is on record there already was taken from whatever had it in the old directory.
        Statement taken = connection
            .Query($"SELECT name FROM dirnotes_known WHERE {Children}")
            .With(newPrefix)
            .With(newEnd);
        foreach (BytePath name in taken.All(row => row.Path(0)))
        {
            foreach (KnownFile record in At(from.Join(name.Name)).FindAll(record => record.ContinuedBy is null))
            {
                Update(record, record with { HasLeft = true });
                Reorder(name);
            }
        }

        connection.Query(QueueIndexed).With(newPrefix).With(newEnd).Run();
        Run(connection.Query($"UPDATE dirnotes {Rename}"));
        Run(connection.Query($"UPDATE dirnotes_known {Rename}"));
        Run(connection.Query($"UPDATE OR REPLACE dirnotes_changed {Rename}"));
        Run(connection.Query($"UPDATE OR REPLACE dirnotes_unindexed {Rename}"));
        Run(connection.Query($"UPDATE OR IGNORE dirnotes_indexed {Rename}"));
        Run(connection.Query($"UPDATE OR IGNORE dirnotes_tagged {Rename}"));
        connection.Query(QueueIndexed).With(prefix).With(end).Run();
        AddFolder(folder, to);
        lastQueued = null;
    }

    /// <summary>Forgets the former names of directories, where no record has them any more.</summary>
    public void ForgetFolders() =>
        connection.Execute(
            """
            DELETE FROM dirnotes_folders AS old WHERE NOT EXISTS (SELECT 1 FROM dirnotes_known
                WHERE name >= rtrim(old.name, '/') || '/' AND name < rtrim(old.name, '/') || '0' AND folder = old.folder)
            """
        );

    private static bool HasSameIndexedColumns(KnownFile left, KnownFile right) =>
        left.Name == right.Name
        && left.Volume == right.Volume
        && left.Inode == right.Inode
        && left.Birth == right.Birth
        && left.Size == right.Size
        && left.Sample == right.Sample
        && left.Folder == right.Folder
        && left.ContinuedBy == right.ContinuedBy
        && left.HasLeft == right.HasLeft;

    private void Raise(KnownFile record, Entry entry)
    {
        List<SharedRow> rows = shared.Of(record.Name);
        int index = Array.FindIndex(ForeignRows.Pair(rows, [entry]), paired => paired is not null);
        if (index >= 0 && index < rows.Count - 1)
        {
            shared.Raise(rows[index], rows[^1].Date);
            tables.Put(record, entry with { RowDate = rows[^1].Date });
        }
    }

    private List<SharedRow> RowsOf(KnownFile record, IReadOnlyList<Entry> all)
    {
        List<Entry> entries = [.. all.Where(entry => entry.Field == Field.Note)];
        List<SharedRow> rows = entries.Count == 0 ? [] : shared.Of(record.Name);

        // Every entry of a note has a row, so with as many of each, all are theirs.
        if (rows.Count == entries.Count)
        {
            return rows;
        }

        // Of two equal rows, either may be taken.
        Reorder(record.Name);
        Entry?[] paired = ForeignRows.Pair(rows, entries);
        return [.. rows.Where((_, index) => paired[index] is not null)];
    }

    private void Queue(BytePath name)
    {
        if (name != lastQueued)
        {
            search.Queue(lastQueued = name);
        }
    }

    private void NoteFolder(KnownFile record)
    {
        if (
            record is { Folder: not 0, ContinuedBy: null }
            && !(lastFolder?.Id == record.Folder && record.Name.IsChildOf(lastFolder.Value.Name))
        )
        {
            lastFolder = (record.Folder, record.Name.Parent);
            AddFolder(record.Folder, record.Name.Parent);
        }
    }

    private void AddFolder(long id, BytePath name) =>
        connection.Query("INSERT OR IGNORE INTO dirnotes_folders VALUES (?, ?)").With(id).With(name).Run();
}
