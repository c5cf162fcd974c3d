using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// The tables, for as long as a transaction lasts. Disposing it without a commit undoes the transaction.
/// </summary>
/// <param name="path">The database's file. Null for tables that only stand in for it.</param>
internal sealed class Tables(Connection connection, BytePath? path) : IDisposable
{
    private int changesAtStart = connection.TotalChanges;

    /// <summary>Set in a write.</summary>
    public WriteTurn? Turn { get; init; }

    public bool OwnsConnection { get; init; }

    /// <summary>Whether the tables are private to this process, so that changing them needs no lock.</summary>
    public bool IsStandIn => path is null;

    public FileTable Files => field ??= new(connection, this);

    public DirectoryTable Directories => field ??= new(connection);

    public FolderTable Folders => field ??= new(connection);

    public PythonTable Rows => new(connection);

    public OperationTable Operations => new(connection);

    public SearchTable Search => new(connection);

    /// <summary>The receipts of the last write, which the database may lack.</summary>
    public Receipt[] Receipts
    {
        get => field ??= path is null ? [] : WriteTurn.ReceiptsOf(path);
        private set;
    }

    /// <summary>
    /// Stores the files that were saved, and commits. A transaction without changes leaves the file alone.
    /// </summary>
    public void Commit()
    {
        bool hasChanges = Files.Saved.Count > 0 || connection.TotalChanges != changesAtStart;
        if (Turn is not null && hasChanges && Receipts.Length > 0)
        {
            Files.Confirm(Receipts);
            Turn.Leave([]);
            Receipts = [];
        }

        Files.Flush();
        Folders.Flush();
        connection.Execute("COMMIT");
    }

    /// <summary>Commits what has changed so far, if anything has, and goes on in a new transaction.</summary>
    public void Checkpoint()
    {
        Folders.Flush();
        if (connection.TotalChanges != changesAtStart)
        {
            Commit();
            connection.Execute("BEGIN IMMEDIATE");
            changesAtStart = connection.TotalChanges;
        }
    }

    /// <summary>Records how the attributes went, after the commit. A failure only loses the receipts.</summary>
    /// <param name="mayWait">Whether the receipts may wait for the next write.</param>
    public void Confirm(List<Receipt> receipts, bool mayWait)
    {
        if (mayWait && receipts.Count > 0)
        {
            Turn!.Leave(receipts);
        }
        else if (receipts.Count > 0)
        {
            Failure.Of(() =>
            {
                connection.Execute("BEGIN IMMEDIATE");
                Files.Confirm(receipts);
                connection.Execute("COMMIT");
            });
        }
    }

    public void Dispose()
    {
        connection.Rollback();
        Turn?.Dispose();
        if (OwnsConnection)
        {
            connection.Dispose();
        }
    }
}
