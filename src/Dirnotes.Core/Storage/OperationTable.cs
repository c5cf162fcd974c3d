using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Work that changes what files show, but is no operation, so that undo cannot take it back. The numbers are stored.
/// </summary>
internal enum Upkeep
{
    Repair = 0,
    Move = 1,
    Sync = 2,
}

/// <summary>The commands and browser actions that wrote entries, for undo to take back.</summary>
internal sealed class OperationTable(Connection connection)
{
    /// <param name="isUndo">
    /// Whether the operation is an undo. An undo is stored as already undone, so that the next undo goes further back.
    /// </param>
    public OperationId Begin(string author, bool isUndo)
    {
        connection
            .Query("INSERT INTO dirnotes_operations (author, is_undone) VALUES (?, ?)")
            .With(author)
            .With(isUndo ? 1 : 0)
            .Run();
        return new OperationId(connection.LastRowId);
    }

    /// <summary>
    /// Records when an operation had written its last attribute. Its entries have the time when it began.
    /// </summary>
    public void Finish(OperationId operation, Instant time) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_finished VALUES (?, ?)")
            .With(operation.Value)
            .With(time.InMicroseconds)
            .Run();

    /// <summary>
    /// When an operation had written its last attribute. Null for an ordinary operation on one file, because its entry
    /// has that time.
    /// </summary>
    public Instant? FinishOf(OperationId operation) =>
        connection
            .Query("SELECT utc FROM dirnotes_finished WHERE operation = ?")
            .With(operation.Value)
            .First<Instant?>(row => row.Utc(0));

    /// <summary>
    /// When an operation took place. Null if no finishing time is stored and all the operation's entries have been
    /// pruned.
    /// </summary>
    public Instant? TimeOf(OperationId operation) =>
        FinishOf(operation)
        ?? connection
            .Query("SELECT utc FROM dirnotes_entries WHERE operation = ? ORDER BY utc DESC")
            .With(operation.Value)
            .First<Instant?>(row => row.Utc(0));

    /// <summary>Records that upkeep has come after every operation so far.</summary>
    public void Add(Upkeep upkeep) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_upkeep SELECT ?, max(id) FROM dirnotes_operations")
            .With((long)upkeep)
            .Run();

    public List<Upkeep> UpkeepAfter(OperationId operation) =>
        connection
            .Query("SELECT kind FROM dirnotes_upkeep WHERE operation >= ? ORDER BY kind")
            .With(operation.Value)
            .All(row => (Upkeep)row.Number(0));

    /// <summary>A user's latest operation that has not been undone.</summary>
    public OperationId? Last(string author) =>
        connection
            .Query("SELECT id FROM dirnotes_operations WHERE author = ? AND NOT is_undone ORDER BY id DESC")
            .With(author)
            .First<OperationId?>(row => new OperationId(row.Number(0)));

    public void MarkUndone(OperationId operation) =>
        connection.Query("UPDATE dirnotes_operations SET is_undone = 1 WHERE id = ?").With(operation.Value).Run();

    public List<Field> Fields(OperationId operation) =>
        connection
            .Query("SELECT DISTINCT field FROM dirnotes_entries WHERE operation = ? ORDER BY field")
            .With(operation.Value)
            .All(row => (Field)row.Number(0));

    /// <summary>The last known paths of the files that it wrote to.</summary>
    public List<BytePath> Names(OperationId operation) =>
        connection
            .Query(
                """
                SELECT DISTINCT name FROM dirnotes_versions
                WHERE id IN (SELECT entry.file FROM dirnotes_entries AS entry WHERE operation = ?) ORDER BY name
                """
            )
            .With(operation.Value)
            .All(row => row.Path(0));
}
