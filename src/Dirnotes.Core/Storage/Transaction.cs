namespace Dirnotes.Core.Storage;

/// <summary>The tables, for as long as a transaction lasts. Disposing it without a commit undoes it.</summary>
internal sealed class Transaction(Connection connection, int schemaVersion) : IDisposable
{
    public HistoryTable History { get; } = new(connection);

    /// <summary>Reads as empty in a database that lacks the table, or that a later release may have changed.</summary>
    public FileTable Files { get; } = new(connection, exists: schemaVersion >= 1 && schemaVersion <= Schema.Current);

    public void Commit() => connection.Execute("COMMIT");

    public void Dispose() => connection.Rollback();
}
