using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>The tables, for as long as a transaction lasts. Disposing it without a commit undoes it.</summary>
internal sealed class Transaction : IDisposable
{
    private readonly Connection connection;
    private readonly RowOwners owners;
    private readonly int format;

    /// <param name="connection">Its transaction has begun.</param>
    public Transaction(Connection connection, RowOwners owners, int format, bool isWrite)
    {
        (this.connection, this.owners, this.format, IsWrite) = (connection, owners, format, isWrite);
        if (format == 3)
        {
            Format3.ShowAsCurrent(connection);
        }
    }

    public bool IsWrite { get; }

    /// <summary>Whether the database has the current format, so that a write needs no migration.</summary>
    public bool IsCurrent => format == Schema.Current;

    /// <summary>
    /// Whether it has more than the <c>dirnotes</c> table to go by: entries, operations, stamps and synced folders.
    /// </summary>
    public bool HasEntries => format is >= 3 and <= Schema.Current;

    public ICatalog Catalog => field ??= HasEntries ? CurrentCatalog : new OldCatalog(connection, format);

    /// <summary>
    /// Only a write transaction may use the writer, because only then is the database sure to have the current format.
    /// </summary>
    public CatalogWriter Writer => field ??= new CatalogWriter(connection, CurrentCatalog);

    /// <summary>Only for a database that <see cref="IsCurrent"/>. An older one lacks the indexes.</summary>
    public VersionSearch Lookalikes => new(connection, CurrentCatalog);

    public OperationTable? Operations => HasEntries ? new(connection) : null;

    public SyncTables? Sync => HasEntries ? new(connection) : null;

    /// <summary>Raised after a commit that has queued something for a synced folder.</summary>
    public Action? QueuedForSync { get; init; }

    public StampTable? Stamps => HasEntries ? new(connection) : null;

    public FormerPlaces? FormerPlaces => HasEntries ? new(connection) : null;

    public SharedTable Rows => new(connection);

    /// <summary>Null when the database's format has no search index that this release can use.</summary>
    public SearchTables? Search => format is >= 2 and <= Schema.Current ? new(connection) : null;

    private Catalog CurrentCatalog => field ??= new Catalog(connection, owners);

    /// <summary>
    /// The known files whose last known path this is. A write first stores what other programs have changed in their
    /// rows, so that it can build on that.
    /// </summary>
    public List<KnownFile> FilesAt(BytePath name) => KnownFile.Group(IsWrite ? Writer.At(name) : Catalog.At(name));

    /// <summary>Null unless the database <see cref="IsCurrent"/>.</summary>
    public LogIndex? LogIndexOf(SyncedFolder folder) => IsCurrent ? new(connection, folder.Id) : null;

    /// <summary>Null unless the database <see cref="IsCurrent"/>.</summary>
    public SyncQueues? QueuesOf(SyncedFolder folder) => IsCurrent ? new(connection, folder.Id) : null;

    /// <summary>The names within a tree that have entries.</summary>
    public List<BytePath> NamesWithin(BytePath root) => [.. Rows.NamesWithin(root).Union(Catalog.TaggedNames(root))];

    public void Commit()
    {
        Writer.Finish();
        connection.Execute("COMMIT");
        if (Writer.Outbox.IsUsed)
        {
            QueuedForSync?.Invoke();
        }
    }

    public void Dispose() => connection.Rollback();
}
