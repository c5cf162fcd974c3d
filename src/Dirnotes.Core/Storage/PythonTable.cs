using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Storage;

/// <summary>One row of the <c>dirnotes</c> table. Other programs leave NULLs in any column.</summary>
/// <param name="FileDate">The file's modification time when the note was written.</param>
/// <param name="FileSize">The file's size at that time.</param>
internal sealed record PythonRow(long Id, string? Text, string? Author, string? Date, string? FileDate, long? FileSize)
{
    /// <summary>All that the row says of its file.</summary>
    public Sighting SightingAt(BytePath path) =>
        new(path) { Size = FileSize, Modified = LocalTime.Parse(FileDate)?.Utc };
}

/// <summary>
/// The <c>dirnotes</c> table, which the Python tools share. Once the inbox is empty, the table has one row for each
/// entry of a note, under its file's <see cref="KnownFile.ListedPath"/>, and a path's last row is its file's note.
/// </summary>
internal sealed class PythonTable(Connection connection)
{
    /// <summary>Whether another program has changed rows since the inbox was last emptied.</summary>
    public bool HasNews => connection.Query("SELECT 1 FROM dirnotes_inbox").Any();

    public long InboxLength => connection.Query("SELECT count(*) FROM dirnotes_inbox").Number();

    /// <summary>
    /// For each row, the entry that it stands for, or null. They are matched by content, since a dump or a VACUUM
    /// renumbers the rows. A row's date is that of its entry, unless it was raised to make the row the last.
    /// </summary>
    public static Entry?[] Pair(List<PythonRow> rows, IEnumerable<Entry> entries)
    {
        Entry?[] paired = new Entry?[rows.Count];
        ILookup<Note, Entry> alike = entries.ToLookup(entry => new Note(entry.Text ?? "", entry.Author));
        HashSet<Entry> used = new(ReferenceEqualityComparer.Instance);
        foreach (bool isExact in (ReadOnlySpan<bool>)[true, false])
        {
            for (int i = rows.Count - 1; i >= 0 && alike.Count > 0; i--)
            {
                PythonRow row = rows[i];
                bool HasDate(Entry entry) =>
                    isExact ? entry.Date == row.Date : string.CompareOrdinal(entry.Date, row.Date) < 0;
                paired[i] ??= alike[new Note(row.Text ?? "", row.Author)]
                    .LastOrDefault(entry => HasDate(entry) && used.Add(entry));
            }
        }

        return paired;
    }

    /// <summary>Oldest first: by date, and then by rowid.</summary>
    public List<PythonRow> At(BytePath name) =>
        connection
            .Query(
                "SELECT rowid, comment, author, comment_date, date, size FROM dirnotes WHERE name = ? "
                    + "ORDER BY comment_date, rowid"
            )
            .With(name)
            .All(row => new PythonRow(
                row.Number(0),
                row.Text(1),
                row.Text(2),
                row.Text(3),
                row.Text(4),
                row.NumberOrNull(5)
            ));

    /// <summary>Takes some of the names whose rows other programs have changed out of the inbox.</summary>
    public List<BytePath> TakeFromInbox(int most) =>
        connection
            .Query("DELETE FROM dirnotes_inbox WHERE name IN (SELECT name FROM dirnotes_inbox LIMIT ?) RETURNING name")
            .With(most)
            .All(row => row.Path(0));

    public void Rename(PythonRow row, BytePath name) =>
        connection.Query("UPDATE dirnotes SET name = ? WHERE rowid = ?").With(name).With(row.Id).Run();

    /// <summary>
    /// Adds, renames and deletes rows as a file has changed since it was loaded.
    /// </summary>
    /// <param name="unordered">Gains the paths whose last row may no longer be their file's note.</param>
    public void Follow(KnownFile file, HashSet<BytePath> unordered)
    {
        (BytePath? from, BytePath? to) = (file.Stored?.ListedPath, file.ListedPath);
        IReadOnlyList<Entry> before = from is null ? [] : file.Stored!.Notes.Entries;
        IReadOnlyList<Entry> after = to is null ? [] : file.Notes.Entries;
        Dictionary<long, Entry> added = after.ToDictionary(entry => entry.Id.Value);
        HashSet<long> kept =
        [
            .. before
                .Where(old =>
                    added.GetValueOrDefault(old.Id.Value)?.AsWritten == old.AsWritten && added.Remove(old.Id.Value)
                )
                .Select(old => old.Id.Value),
        ];

        bool isBack = file.Stored?.Has(Marks.Displaced) == true && !file.Has(Marks.Displaced);
        bool isRearranged = before.Count > 0 && (from != to || kept.Count < before.Count || isBack);
        List<PythonRow> rows = isRearranged ? At(from!) : [];
        foreach ((PythonRow row, Entry? entry) in isRearranged ? rows.Zip(Pair(rows, before)) : [])
        {
            if (entry is not null && !kept.Contains(entry.Id.Value))
            {
                connection.Query("DELETE FROM dirnotes WHERE rowid = ?").With(row.Id).Run();
            }
            else if (entry is not null && from != to)
            {
                Rename(row, to!);
            }
        }

        List<Entry> lacking = [.. added.Values.Where(entry => !entry.HasRow)];
        lacking.ForEach(entry => Add(file.Seen!, entry, isNewest: entry == file.Notes.Newest));
        unordered.UnionWith(rows.Count > before.Count ? [from!] : []);
        bool isAlone = from == to && rows.Count == before.Count && after.Count == 1;
        unordered.UnionWith(
            after.Count > 0 && (lacking is [.., Entry last] ? last != file.Notes.Newest : isRearranged && !isAlone)
                ? [to!]
                : []
        );
    }

    /// <summary>Makes a file's note the last row under its path, which is the row that the Python tools show.</summary>
    public void RaiseNewest(KnownFile file)
    {
        List<PythonRow> rows =
            file.Has(Marks.Displaced | Marks.Lent) || file.Notes.Newest is null ? [] : At(file.Seen!.Path);
        if (
            rows.Count > 1
            && Array.FindIndex(Pair(rows, [file.Notes.Newest!]), entry => entry is not null) is int own and >= 0
            && own < rows.Count - 1
        )
        {
            connection
                .Query(
                    "UPDATE dirnotes SET comment_date = ?, rowid = (SELECT max(rowid) + 1 FROM dirnotes) "
                        + "WHERE rowid = ?"
                )
                .With(rows[^1].Date)
                .With(rows[own].Id)
                .Run();
        }
    }

    /// <summary>The newest row gets no earlier date than the rows before it, even if the clock has gone back.</summary>
    private void Add(Sighting file, Entry entry, bool isNewest) =>
        connection
            .Query(
                """
                INSERT INTO dirnotes (name, date, size, comment, author, comment_date) VALUES (?1, ?, ?, ?, ?,
                    ifnull((SELECT max(comment_date) FROM dirnotes WHERE ?7 AND name = ?1
                        AND comment_date > ifnull(?6, '')), ?6))
                """
            )
            .With(file.Path)
            .With(file.Modified is { } time ? LocalTime.Format(time) : null)
            .With(file.Size)
            .With(entry.Text)
            .With(entry.Author)
            .With(entry.Date)
            .With(isNewest ? 1 : 0)
            .Run();
}
