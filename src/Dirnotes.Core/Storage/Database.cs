using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Storage;

/// <summary>The notes database. It is opened on first use, and created and migrated only by a write.</summary>
internal sealed class Database(BytePath? path, Func<RowOwners> newRowOwners, IReporter reporter) : IDisposable
{
    private Connection? connection;
    private InodeId? opened;

    /// <summary>How long to wait for another program's lock.</summary>
    public required TimeSpan Patience { get; init; }

    public static Failure Homeless() =>
        new("there is no database, because there is no home directory; set HOME, or name a database in a config");

    /// <summary>
    /// Pauses between the batches of a long job. A waiting writer retries only every 100 ms, so a shorter pause might
    /// not let it in.
    /// </summary>
    public static void LetOthersWrite() => Thread.Sleep(110);

    /// <summary>The device that it lies on, once it is open.</summary>
    public ulong? Device => opened?.Device;

    /// <summary>
    /// The database file's modification time, or null if that time does not come from this machine's clock. No local
    /// file will get an earlier time from now on.
    /// </summary>
    public Instant? LastModified =>
        path is not null && IPlatform.Current.UsesLocalClock(path)
            ? FileSystem.Find(path, follow: true)?.Modified
            : null;

    /// <summary>
    /// Whether a commit has queued something for a synced folder. The code that sends the queue resets this flag.
    /// </summary>
    public bool HasUnsent { get; set; }

    /// <summary>
    /// A fingerprint of this machine and the database's path. A restored backup has the same, and a copy elsewhere does
    /// not.
    /// </summary>
    public long Location
    {
        get
        {
            using OpenFile? machine = OpenFile.TryOpen(new BytePath("/etc/machine-id"), OpenMode.Read, out _);
            return Fingerprint.Of([.. machine?.ReadToEnd(4096) ?? [], .. path!.Bytes]);
        }
    }

    /// <summary>
    /// A fingerprint of <see cref="Home"/> and this very inode, which no copy of the database shares. The file must
    /// exist.
    /// </summary>
    public long Signature
    {
        get
        {
            FileStatus status = FileSystem.Status(path!, follow: true);
            return Fingerprint.Of(Location, Fingerprint.Of((long)status.Id.Inode, status.Birth?.InNanoseconds ?? 0));
        }
    }

    /// <summary>
    /// Whether a file is this database. Such a file must not be opened, because closing any descriptor for it would
    /// release SQLite's locks.
    /// </summary>
    public bool Is(LocatedFile file) => file.Status.Id == opened;

    public long? SampleOf(LocatedFile file) => Is(file) ? null : ContentSample.Of(file);

    /// <summary>Whether a file has a size and a sample that were recorded. A missing sample matches no file.</summary>
    public bool HasContent(LocatedFile file, long? size, long? sample) =>
        sample is not null && file.Status.Size == size && SampleOf(file) == sample;

    /// <summary>A consistent view, or null when there is no database yet.</summary>
    public Transaction? BeginRead()
    {
        if (path is null || Connect(path) is not { } open)
        {
            return null;
        }

        // A command that has just timed out on the lock should not wait the full time again for each later read.
        open.WaitForLocks(open.WasLockedOut ? TimeSpan.FromMilliseconds(200) : Patience);
        return Begin(open, isWrite: false, () =>
            Schema.VersionOf(open) is int version && (version != 0 || !Schema.IsBlank(open)) ? version : null
        );
    }

    /// <summary>
    /// Begins a write transaction. SQLite allows one writer at a time, so its lock also serialises changes of
    /// attributes among dirnotes processes.
    /// </summary>
    public Transaction BeginWrite(TimeSpan? patience = null)
    {
        if (path is null)
        {
            throw Homeless();
        }

        Connection open = Connect(path) ?? Create(path);
        open.WaitForLocks(patience ?? Patience);

        // A commit deletes the journal. Unless that deletion is flushed to disk too, a power cut can bring the journal
        // back, and SQLite then rolls the commit back.
        open.Execute("PRAGMA synchronous = EXTRA");
        open.EnlargeCache();
        int? VersionIfCurrent()
        {
            int version = Schema.VersionOf(open);
            if (version is >= 0 and < Schema.Current)
            {
                return null;
            }

            Schema.RequireOurs(open, version);
            return version;
        }

        if (Begin(open, isWrite: true, VersionIfCurrent) is { } transaction)
        {
            return transaction;
        }

        Migration.Run(path, patience ?? Patience, newRowOwners(), reporter);
        return Begin(open, isWrite: true, VersionIfCurrent)
            ?? throw new Failure(path, "the database was replaced while it was upgraded");
    }

    public void Dispose()
    {
        connection?.Dispose();
        (connection, opened) = (null, null);
    }

    private Transaction? Begin(Connection open, bool isWrite, Func<int?> version)
    {
        Transaction? transaction = null;
        try
        {
            open.Execute(isWrite ? "BEGIN IMMEDIATE" : "BEGIN");
            if (version() is int known)
            {
                transaction = new Transaction(open, newRowOwners(), known, isWrite)
                {
                    QueuedForSync = () => HasUnsent = true,
                };
            }

            return transaction;
        }
        finally
        {
            if (transaction is null)
            {
                open.Rollback();
            }
        }
    }

    /// <summary>
    /// Null when the file is missing. A browser stays open for days, so a replaced file is opened afresh.
    /// </summary>
    private Connection? Connect(BytePath file)
    {
        OsError error = FileSystem.TryStatus(file, out FileStatus? status, follow: true);
        if (status?.Id != opened)
        {
            Dispose();
        }

        if (status is null)
        {
            return error.Kind is Errno.NoEntry or Errno.NotDirectory
                ? null
                : throw new Failure(file, $"the database cannot be opened: {error.Message}");
        }

        opened = status.Id;
        return connection ??= new Connection(file);
    }

    /// <summary>
    /// Creates the database file for its owner alone, because SQLite would make it readable by everyone. Notes are
    /// private until their owner says otherwise.
    /// </summary>
    private Connection Create(BytePath file)
    {
        try
        {
            FileSystem.MakeDirectories(file.Parent);
            OpenFile.Open(file, OpenMode.Write | OpenMode.CreateNew, FileSystem.PrivateFile).Dispose();
        }
        catch (Failure failure) when (failure.Errno != Errno.Exists)
        {
            throw new Failure($"the database cannot be created: {failure.Message}");
        }
        catch (Failure)
        {
            // Another process has just created the file.
        }

        return Connect(file)
            ?? throw new Failure(file, "the database cannot be created: the name is a symlink to nothing");
    }
}
