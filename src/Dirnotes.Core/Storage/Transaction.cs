namespace Dirnotes.Core.Storage;

/// <summary>The tables, for as long as a transaction lasts. Disposing it without a commit undoes it.</summary>
internal sealed class Transaction(Connection connection, int schemaVersion) : IDisposable
{
    public HistoryTable History { get; } = new(connection);

    /// <summary>Reads as empty in a database that lacks the table, or that a later release may have changed.</summary>
    public FileTable Files { get; } = new(connection, exists: schemaVersion >= 1 && schemaVersion <= Schema.Current);

    /// <summary>Null in a database that has no index of the kind that we keep.</summary>
    public SearchTables? Search { get; } = schemaVersion == Schema.Current ? new(connection) : null;

    public void Commit() => connection.Execute("COMMIT");

    public void Dispose() => connection.Rollback();
}
