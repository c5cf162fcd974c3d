using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>Work that changes what files show, but is no operation, so that undo cannot take it back. The numbers are stored.</summary>
internal enum Upkeep
{
    Repair = 0,
    Move = 1,
    Sync = 2,
}

/// <summary>The commands and browser actions that wrote entries, for undo to take back.</summary>
internal sealed class OperationTable(Connection connection)
{
    /// <param name="isUndo">An undo counts as undone from the start, so that the next goes further back.</param>
    public long Begin(string author, bool isUndo)
    {
        connection
            .Query("INSERT INTO dirnotes_operations (author, is_undone) VALUES (?, ?)")
            .With(author)
            .With(isUndo ? 1 : 0)
            .Run();
        return connection.LastRowId;
    }

    /// <summary>Records when an operation had written its last attribute. Its entries have the time when it began.</summary>
    public void Finish(long operation, long utc)
    {
        connection.Execute("CREATE TABLE IF NOT EXISTS dirnotes_finished (operation INTEGER PRIMARY KEY, utc)");
        connection.Query("INSERT OR REPLACE INTO dirnotes_finished VALUES (?, ?)").With(operation).With(utc).Run();
    }

    /// <summary>Null for an operation on one file, whose entry has its time.</summary>
    public long? FinishOf(long operation) =>
        connection.HasTable("dirnotes_finished")
            ? connection
                .Query("SELECT utc FROM dirnotes_finished WHERE operation = ?")
                .With(operation)
                .First<long?>(row => row.Number(0))
            : null;

    public long TimeOf(long operation) =>
        FinishOf(operation)
        ?? connection
            .Query("SELECT max(utc) FROM dirnotes_entries WHERE operation = ?")
            .With(operation)
            .First(row => row.Number(0));

    /// <summary>Records that upkeep has come after every operation so far.</summary>
    public void Add(Upkeep upkeep)
    {
        connection.Execute("CREATE TABLE IF NOT EXISTS dirnotes_upkeep (kind INTEGER PRIMARY KEY, operation)");
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_upkeep SELECT ?, max(id) FROM dirnotes_operations")
            .With((long)upkeep)
            .Run();
    }

    public List<Upkeep> UpkeepAfter(long operation) =>
        connection.HasTable("dirnotes_upkeep")
            ? connection
                .Query("SELECT kind FROM dirnotes_upkeep WHERE operation >= ? ORDER BY kind")
                .With(operation)
                .All(row => (Upkeep)row.Number(0))
            : [];

    /// <summary>A user's latest operation that has not been undone.</summary>
    public long? Last(string author) =>
        connection
            .Query("SELECT id FROM dirnotes_operations WHERE author = ? AND NOT is_undone ORDER BY id DESC")
            .With(author)
            .First<long?>(row => row.Number(0));

    public HashSet<long> UndoneAfter(long operation) =>
        [
            .. connection
                .Query("SELECT id FROM dirnotes_operations WHERE id > ? AND is_undone")
                .With(operation)
                .All(row => row.Number(0)),
        ];

    public void MarkUndone(long operation) =>
        connection.Query("UPDATE dirnotes_operations SET is_undone = 1 WHERE id = ?").With(operation).Run();

    public List<Field> Fields(long operation) =>
        connection
            .Query("SELECT DISTINCT field FROM dirnotes_entries WHERE operation = ? ORDER BY field")
            .With(operation)
            .All(row => (Field)row.Number(0));

    /// <summary>The last known paths of the files that it wrote to.</summary>
    public List<BytePath> Names(long operation) =>
        connection
            .Query(
                "SELECT DISTINCT name FROM dirnotes_known WHERE id IN (SELECT file FROM dirnotes_entries WHERE operation = ?) ORDER BY name"
            )
            .With(operation)
            .All(row => row.Path(0));
}
