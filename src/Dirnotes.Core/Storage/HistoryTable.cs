using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>One row of a file's history. Other programs leave NULLs in any column.</summary>
internal sealed record HistoryEntry(long Id, string? Text, string? Author, string? Date)
{
    /// <summary>Null for a row that records a clearing.</summary>
    public Note? Note => string.IsNullOrEmpty(Text) ? null : new Note(Text, Author, Date);

    /// <summary>The greatest date is the newest, and among equals the greatest rowid.</summary>
    public static int Compare(HistoryEntry? left, HistoryEntry? right) =>
        left is null || right is null ? (left is not null).CompareTo(right is not null)
        : string.CompareOrdinal(left.Date, right.Date) is int order and not 0 ? order
        : left.Id.CompareTo(right.Id);

    public static HistoryEntry? Newer(HistoryEntry? left, HistoryEntry? right) =>
        Compare(left, right) >= 0 ? left : right;
}

internal sealed record NamedEntry(BytePath Name, HistoryEntry Entry);

/// <summary>The <c>dirnotes</c> table, which the Python tools share: one row for each edit.</summary>
internal sealed class HistoryTable(Connection connection)
{
    private const string Select = "SELECT rowid, comment, author, comment_date, name FROM dirnotes";
    private const string NewestFirst = "ORDER BY comment_date DESC, rowid DESC";
    private const int NameColumn = 4;

    private HistoryEntry? last;

    public HistoryEntry? Newest(BytePath name) =>
        connection.Query($"{Select} WHERE name = ? {NewestFirst} LIMIT 1").With(name).First(Read);

    public HistoryEntry? Newest(LocatedFile file) =>
        HistoryEntry.Newer(Newest(file.Key), file.Alias is { } alias ? Newest(alias) : null);

    /// <summary>Every entry, newest first.</summary>
    public List<HistoryEntry> Of(BytePath name, BytePath? alias = null) =>
        alias is null
            ? connection.Query($"{Select} WHERE name = ? {NewestFirst}").With(name).All(Read)
            : connection.Query($"{Select} WHERE name IN (?, ?) {NewestFirst}").With(name).With(alias).All(Read);

    /// <summary>The newest entry of each name directly in a directory.</summary>
    public NewestEntries NewestIn(BytePath directory)
    {
        NewestEntries newest = new();
        Scan(directory, recursive: false, (path, row) => newest.Add(path[(path.LastIndexOf((byte)'/') + 1)..], row));
        return newest;
    }

    /// <summary>The newest entry of a path and of each name beneath it, in byte order.</summary>
    public List<NamedEntry> NewestWithin(BytePath root)
    {
        List<NamedEntry> newest = Newest(root) is { } own ? [new NamedEntry(root, own)] : [];
        Scan(root, recursive: true, (path, row) =>
        {
            if (newest is [.., NamedEntry older] && path.SequenceEqual(older.Name.Bytes))
            {
                newest.RemoveAt(newest.Count - 1);
            }

            newest.Add(new NamedEntry(new BytePath(path), Read(row)));
        });
        return newest;
    }

    public void Add(BytePath name, FileStatus? status, Note note) =>
        connection
            .Query("INSERT INTO dirnotes (name, date, size, comment, comment_date, author) VALUES (?, ?, ?, ?, ?, ?)")
            .With(name)
            .With(status is null ? null : LocalTime.Format(status.Modified.Seconds))
            .With(status?.Size)
            .With(note.Text)
            .With(note.Date)
            .With(note.Author)
            .Run();

    /// <summary>Puts a note, or the lack of one, back on top of a history that has had other entries merged in.</summary>
    public void EnsureNewest(BytePath name, FileStatus? status, Note? note)
    {
        if (Newest(name) is var newest && newest?.Note?.Text != note?.Text)
        {
            Add(name, status, (note ?? new Note("", null, LocalTime.Now)).NotBefore(newest?.Date));
        }
    }

    /// <summary>Makes an entry the newest among those of its date, without writing it twice.</summary>
    public void Raise(HistoryEntry entry) =>
        connection
            .Query("UPDATE dirnotes SET rowid = (SELECT max(rowid) + 1 FROM dirnotes) WHERE rowid = ?")
            .With(entry.Id)
            .Run();

    /// <summary>Every row, each name's oldest first.</summary>
    public List<NamedEntry> Everything() =>
        connection
            .Query($"{Select} WHERE name IS NOT NULL ORDER BY name, comment_date, rowid")
            .All(row => new NamedEntry(row.Path(NameColumn), Read(row)));

    /// <summary>An entry that both names have, because an attribute brought it ahead of its history, stays one entry.</summary>
    public void Rename(BytePath from, BytePath to)
    {
        connection
            .Query(
                """
                DELETE FROM dirnotes AS twin WHERE name = ?2 AND name <> ?1 AND EXISTS (
                    SELECT 1 FROM dirnotes WHERE name = ?1 AND comment_date IS twin.comment_date AND comment IS twin.comment AND author IS twin.author)
                """
            )
            .With(from)
            .With(to)
            .Run();
        connection.Query("UPDATE dirnotes SET name = ? WHERE name = ?").With(to).With(from).Run();
    }

    public void Rename(Tenancy from, BytePath to) =>
        connection
            .Query(
                """
                UPDATE dirnotes SET name = ? WHERE name = ?
                AND (ifnull(comment_date, ''), rowid) <= (SELECT ifnull(comment_date, ''), rowid FROM dirnotes WHERE rowid = ?)
                """
            )
            .With(to)
            .With(from.Path)
            .With(from.LastEntry)
            .Run();

    public HistoryEntry? Last(Tenancy tenancy) =>
        connection
            .Query($"{Select} WHERE rowid = ? AND name = ?")
            .With(tenancy.LastEntry)
            .With(tenancy.Path)
            .First(Read);

    /// <summary>Copies the entries that the other name does not have yet.</summary>
    public void Copy(BytePath from, BytePath to) =>
        connection
            .Query(
                """
                INSERT INTO dirnotes (name, date, size, comment, comment_date, author)
                SELECT ?2, date, size, comment, comment_date, author FROM dirnotes AS old WHERE name = ?1 AND NOT EXISTS (
                    SELECT 1 FROM dirnotes WHERE name = ?2 AND comment_date IS old.comment_date AND comment IS old.comment AND author IS old.author)
                ORDER BY comment_date, rowid
                """
            )
            .With(from)
            .With(to)
            .Run();

    /// <summary>Deletes all of a file's entries but the newest, and returns how many went.</summary>
    public int DropOld(LocatedFile file) =>
        Newest(file) is not { } newest
            ? 0
            : connection
                .Query("DELETE FROM dirnotes WHERE name IN (?, ?) AND rowid <> ?")
                .With(file.Key)
                .With(file.Alias ?? file.Key)
                .With(newest.Id)
                .Run();

    /// <summary>Counts the entries that are not their path's newest, for a path and everything beneath it.</summary>
    public int CountOld(BytePath root) => OldEntries("SELECT count(*)", root).First(row => (int)row.Number(0));

    public int DropOld(BytePath root) => OldEntries("DELETE", root).Run();

    public void Drop(BytePath name) => connection.Query("DELETE FROM dirnotes WHERE name = ?").With(name).Run();

    private Statement OldEntries(string verb, BytePath root)
    {
        (byte[] from, byte[] before) = NameRange.Beneath(root);
        return connection
            .Query(
                $"""
                {verb} FROM dirnotes AS old WHERE (name = ? OR name >= ? AND name < ?)
                AND rowid <> (SELECT rowid FROM dirnotes WHERE name = old.name {NewestFirst} LIMIT 1)
                """
            )
            .With(root)
            .With(from)
            .With(before);
    }

    private HistoryEntry Read(Statement row) =>
        last = new(row.Number(0), row.Text(1), row.Text(2, last?.Author), row.Text(3, last?.Date));

    /// <summary>Visits the rows beneath a directory: by name, each name's oldest first.</summary>
    private void Scan(BytePath directory, bool recursive, Action<ReadOnlySpan<byte>, Statement> visit)
    {
        // The rows lie all over the table, and the usual 2 MB of cache would read each page many times.
        connection.EnlargeCache();
        (byte[] prefix, byte[] end) = NameRange.Beneath(directory);
        for (byte[]? from = prefix; from is not null; )
        {
            using Statement row = connection
                .Query($"{Select} WHERE name >= ? AND name < ? ORDER BY name, comment_date, rowid")
                .With(from)
                .With(end);
            for (from = null; from is null && row.Next(); )
            {
                ReadOnlySpan<byte> name = row.Bytes(NameColumn);
                if (!recursive && name[prefix.Length..].IndexOf((byte)'/') is int slash and >= 0)
                {
                    // Jumping over each subdirectory keeps a listing of the home as quick as any other.
                    from = NameRange.After(name[..(prefix.Length + slash + 1)]);
                }
                else if (name.Length > prefix.Length)
                {
                    visit(name, row);
                }
            }
        }
    }
}
