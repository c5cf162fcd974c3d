using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>Why a sync has yet to finish with a shared file. The numbers are stored.</summary>
internal enum Pending
{
    /// <summary>Its lines have changed since a sync looked at it.</summary>
    Changed = 0,

    /// <summary>The sync tool has not brought the file yet.</summary>
    NotHere = 1,

    /// <summary>The file waits for something else, such as a move that has yet to reach this machine.</summary>
    Postponed = 2,
}

/// <summary>Whether an entry belongs in one folder's logs, and whether it has been sent.</summary>
internal enum Publication
{
    /// <summary>
    /// It was written outside the folder. It is sent only if it is the file's current note, or its current tags.
    /// </summary>
    Private,

    /// <summary>It was written in the folder, and no log has had it yet.</summary>
    Unsent,

    /// <summary>A log has had it. It is sent again if that log is lost.</summary>
    Sent,
}

/// <summary>
/// What a sync of one folder has yet to do: the names that have changed here, and the files that have changed in the
/// logs. It also knows which entries may be published.
/// </summary>
internal sealed class SyncQueues(Connection connection, SyncedFolderId folder)
{
    /// <summary>The names that are held back wait in the outgoing queue of this id, which no folder has.</summary>
    public SyncQueues Held => new(connection, new SyncedFolderId(-folder.Value));

    /// <summary>Whether the user has run <c>sync --all</c>. That is stored as an unsent entry with the id 0.</summary>
    public bool PublishesAll => PublicationOf(default) != Publication.Private;

    public void PublishAll() => Publish(default, isSent: false);

    /// <summary>Has the next sync look again at the names in a tree that were held back.</summary>
    public void RetryHeld(BytePath root) =>
        connection
            .Query($"UPDATE OR REPLACE dirnotes_outgoing SET folder = -folder WHERE folder = ? AND {NameRange.Within}")
            .With(-folder.Value)
            .WithTree(root)
            .Run();

    /// <summary>Makes an unsent entry one that is sent only while it is the file's current note or tags.</summary>
    public void Withdraw(EntryId entry) =>
        connection
            .Query("DELETE FROM dirnotes_published WHERE folder = ? AND entry = ? AND NOT is_sent")
            .With(folder.Value)
            .With(entry.Value)
            .Run();

    public void AddOutgoing(BytePath name) =>
        connection.Query("INSERT OR IGNORE INTO dirnotes_outgoing VALUES (?, ?)").With(folder.Value).With(name).Run();

    public void AddOutgoingWithin(BytePath root) =>
        connection
            .Query(
                "INSERT OR IGNORE INTO dirnotes_outgoing SELECT ?, name FROM dirnotes_versions WHERE "
                    + $"{NameRange.Within}"
            )
            .With(folder.Value)
            .WithTree(root)
            .Run();

    public List<BytePath> Outgoing(int most = int.MaxValue) =>
        connection
            .Query("SELECT name FROM dirnotes_outgoing WHERE folder = ? LIMIT ?")
            .With(folder.Value)
            .With(most)
            .All(row => row.Path(0));

    public void RemoveOutgoing(BytePath name) =>
        connection
            .Query("DELETE FROM dirnotes_outgoing WHERE folder = ? AND name = ?")
            .With(folder.Value)
            .With(name)
            .Run();

    /// <summary>The files that are pending for one reason, or with null for any.</summary>
    public List<SharedFileId> Incoming(Pending? reason, int most = int.MaxValue) =>
        connection
            .Query("SELECT shared FROM dirnotes_incoming WHERE folder = ? AND reason = ifnull(?, reason) LIMIT ?")
            .With(folder.Value)
            .With((long?)reason)
            .With(most)
            .All(row => new SharedFileId(row.Number(0)));

    public bool IsPending(SharedFileId file) =>
        connection
            .Query("SELECT 1 FROM dirnotes_incoming WHERE folder = ? AND shared = ?")
            .With(folder.Value)
            .With(file.Value)
            .First(_ => true);

    /// <param name="reason">Null when nothing is left to do for the file.</param>
    public void SetPending(SharedFileId file, Pending? reason)
    {
        Statement statement = reason is null
            ? connection.Query("DELETE FROM dirnotes_incoming WHERE folder = ? AND shared = ?")
            : connection.Query("INSERT OR REPLACE INTO dirnotes_incoming VALUES (?, ?, ?)");
        statement.With(folder.Value).With(file.Value);
        (reason is null ? statement : statement.With((long)reason)).Run();
    }

    /// <summary>Has the next sync look again at every file that is waiting.</summary>
    public void RetryWaiting() =>
        connection
            .Query("UPDATE dirnotes_incoming SET reason = 0 WHERE folder = ? AND reason != 0")
            .With(folder.Value)
            .Run();

    public Publication PublicationOf(EntryId entry) =>
        connection
            .Query("SELECT is_sent FROM dirnotes_published WHERE folder = ? AND entry = ?")
            .With(folder.Value)
            .With(entry.Value)
            .First<Publication?>(row => row.Number(0) != 0 ? Publication.Sent : Publication.Unsent)
        ?? Publication.Private;

    /// <summary>Records that an entry belongs in the folder's logs.</summary>
    public void Publish(EntryId entry, bool isSent) =>
        connection
            .Query("INSERT OR REPLACE INTO dirnotes_published VALUES (?, ?, ?)")
            .With(folder.Value)
            .With(entry.Value)
            .With(isSent ? 1 : 0)
            .Run();

    /// <summary>Records that every entry of every file in a tree belongs in the folder's logs.</summary>
    public void PublishWithin(BytePath root) =>
        connection
            .Query(
                $"""
                INSERT OR IGNORE INTO dirnotes_published SELECT ?, entry.id, 0
                FROM dirnotes_versions AS version CROSS JOIN dirnotes_entries AS entry ON entry.file = version.id
                WHERE {NameRange.Within}
                """
            )
            .With(folder.Value)
            .WithTree(root)
            .Run();

    /// <summary>Forgets all that was to be sent, when this machine leaves the folder.</summary>
    public void DropUnsent()
    {
        connection.Query("DELETE FROM dirnotes_outgoing WHERE abs(folder) = ?").With(folder.Value).Run();
        connection.Query("DELETE FROM dirnotes_published WHERE folder = ? AND NOT is_sent").With(folder.Value).Run();
    }
}
