using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Queues each change that a write transaction makes in a joined folder, so that the change and its queuing commit
/// together.
/// </summary>
internal sealed class Outbox(Connection connection)
{
    /// <summary>Whether this transaction has queued anything.</summary>
    public bool IsUsed { get; private set; }

    private List<SyncedFolder> Joined =>
        field ??= new SyncTables(connection).Folders().FindAll(folder => folder.State == Participation.Joined);

    public void Add(BytePath name)
    {
        foreach (SyncedFolder folder in Joined)
        {
            if (name.IsWithin(folder.Path))
            {
                IsUsed = true;
                new SyncQueues(connection, folder.Id).AddOutgoing(name);
            }
        }
    }

    /// <summary>Queues every name in a directory, and beneath it.</summary>
    public void AddWithin(BytePath directory)
    {
        foreach (SyncedFolder folder in Joined.FindAll(folder => directory.IsWithin(folder.Path)))
        {
            IsUsed = true;
            new SyncQueues(connection, folder.Id).AddOutgoingWithin(directory);
        }
    }

    /// <summary>
    /// Marks an entry for the log of each joined folder that contains a name. An entry without this mark is sent only
    /// while it is the file's current note or tags.
    /// </summary>
    public void Publish(BytePath name, Entry entry)
    {
        foreach (SyncedFolder folder in Joined)
        {
            if (name.IsWithin(folder.Path))
            {
                new SyncQueues(connection, folder.Id).Publish(entry.Id, isSent: false);
            }
        }
    }
}
