using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>The tables, for as long as a transaction lasts. Disposing it without a commit undoes it.</summary>
internal sealed class Transaction(Connection connection, RowClaims claims, int version, bool isWrite) : IDisposable
{
    public ICatalog Catalog => field ??= version == Schema.Current ? Known : new OldCatalog(connection, version);

    /// <summary>For a write, which has brought the database up to date.</summary>
    public Ledger Ledger => field ??= new Ledger(connection, Known, Stamps, FormerPlaces);

    /// <summary>Null in a database that has none yet.</summary>
    public OperationTable? Operations => version == Schema.Current ? new(connection) : null;

    public SyncTables Sync => new(connection);

    public StampTable Stamps => field ??= new(connection);

    public FormerPlaces FormerPlaces => field ??= new(connection);

    public SharedTable Rows => new(connection);

    /// <summary>Null in a database that has no index of the kind that we keep.</summary>
    public SearchTables? Search => version >= 2 && version <= Schema.Current ? new(connection) : null;

    /// <summary>Whether a write would not have to migrate it first.</summary>
    public bool IsCurrent => version == Schema.Current;

    public bool IsWrite => isWrite;

    /// <summary>Only for a database that <see cref="IsCurrent"/>.</summary>
    public Catalog Known => field ??= new Catalog(connection, claims);

    /// <summary>The records of a name. A write stores other programs' changes to them first, so that it can build on them.</summary>
    public List<KnownFile> RecordsAt(BytePath name) => isWrite ? Ledger.At(name) : Catalog.At(name);

    /// <summary>The names within a tree that have entries.</summary>
    public List<BytePath> NamesWithin(BytePath root) => [.. Rows.NamesWithin(root).Union(Catalog.TaggedNames(root))];

    public void Commit()
    {
        Ledger.Finish();
        connection.Execute("COMMIT");
    }

    public void Dispose() => connection.Rollback();
}
