using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>Work that changes what files show, but that undo cannot take back. The numbers are stored.</summary>
[Flags]
internal enum Upkeep
{
    None = 0,
    Repair = 1,
    Move = 2,
    Sync = 4,
}

/// <summary>
/// The commands and browser actions that wrote entries, for undo to take back. A later one has a greater id.
/// </summary>
internal sealed class OperationTable(Connection connection)
{
    /// <param name="isUndo">An undo is stored as already undone, so that the next undo goes further back.</param>
    public long Begin(string author, bool isUndo) =>
        connection
            .Query("INSERT INTO dirnotes_operations VALUES (NULL, ?, ?, 0)")
            .With(author)
            .With(isUndo ? 1 : 0)
            .Insert();

    /// <summary>Records that upkeep has come after every operation so far.</summary>
    public void Add(Upkeep upkeep) =>
        connection
            .Query(
                "UPDATE dirnotes_operations SET upkeep = upkeep | ? WHERE id = (SELECT max(id) "
                    + "FROM dirnotes_operations)"
            )
            .With((long)upkeep)
            .Run();

    public Upkeep UpkeepAfter(long operation) =>
        (Upkeep)
            connection
                .Query("SELECT upkeep FROM dirnotes_operations WHERE id >= ?")
                .With(operation)
                .Numbers()
                .Aggregate(0L, (all, one) => all | one);

    /// <summary>A user's latest operation that has not been undone, or 0.</summary>
    public long Last(string author) =>
        connection
            .Query("SELECT id FROM dirnotes_operations WHERE author = ? AND NOT is_undone ORDER BY id DESC")
            .With(author)
            .Number();

    public void MarkUndone(long operation) =>
        connection.Query("UPDATE dirnotes_operations SET is_undone = 1 WHERE id = ?").With(operation).Run();

    /// <summary>The ids of the files in which an operation changed a field.</summary>
    public List<long> FilesOf(long operation, Field kind) =>
        connection
            .Query("SELECT DISTINCT file FROM dirnotes_entries WHERE operation = ? AND field = ? ORDER BY file")
            .With(operation)
            .With((long)kind)
            .Numbers();
}
