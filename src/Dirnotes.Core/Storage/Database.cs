using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Storage;

/// <summary>
/// The notes database. It is opened on first use, created by the first write, and migrated by the first command that
/// meets an old format.
/// </summary>
internal sealed class Database(BytePath? path, IReporter reporter) : IDisposable
{
    private Connection? connection;
    private InodeId? opened;

    /// <summary>
    /// What reads use in place of a database that is missing, or that cannot be migrated where it is.
    /// </summary>
    private Connection? standIn;

    /// <summary>How long to wait for another program's lock.</summary>
    public required TimeSpan Patience { get; init; }

    /// <summary>The device that it lies on, once it is open.</summary>
    public ulong? Device => opened?.Device;

    /// <summary>
    /// The database file's modification time, or null if that time does not come from this machine's clock. No local
    /// file will get an earlier time from now on.
    /// </summary>
    public Instant? LastModified =>
        IPlatform.Current.UsesLocalClock(path!) ? FileSystem.Find(path!, follow: true)?.Modified : null;

    /// <summary>A fingerprint of this machine and of the database's path and inode, which no copy shares.</summary>
    public long Signature
    {
        get
        {
            using OpenFile? machine = OpenFile.TryOpen(new BytePath("/etc/machine-id"), OpenMode.Read, out _);
            FileStatus status = FileSystem.Status(path!, follow: true);
            return Fingerprint.OfNumbers(
                Fingerprint.Of([.. machine?.ReadToEnd(4096) ?? [], .. path!.Bytes]),
                Fingerprint.OfNumbers((long)status.Id.Inode, status.Birth?.InNanoseconds ?? 0)
            );
        }
    }

    public static Failure Homeless() =>
        new("there is no database, because there is no home directory; set HOME, or name a database in a config");

    /// <summary>Tables without any rows, for a read that has to do without the database.</summary>
    public static Tables Empty() => new(Migration.Blank(), path: null) { OwnsConnection = true };

    /// <summary>
    /// Whether a file is this database. Such a file must not be opened, because closing any descriptor for it would
    /// release SQLite's locks.
    /// </summary>
    public bool Is(LocatedFile file) => file.Status.Id == opened;

    /// <summary>A consistent view.</summary>
    public Tables BeginRead()
    {
        Connection? open = Connect();
        if (open is not null && standIn is null)
        {
            // A command that has just timed out on the lock should not wait the full time again for each later read.
            open.WaitForLocks(open.WasLockedOut ? TimeSpan.FromMilliseconds(200) : Patience);
            if (Begin(open, "BEGIN", out int? version))
            {
                return new Tables(open, path);
            }

            if (version is not null && Failure.Of(() => BeginWrite(TimeSpan.Zero).Dispose()) is null)
            {
                return BeginRead();
            }

            if (version is null)
            {
                return Empty();
            }

            standIn = Migration.InCopy(open, reporter);
        }

        standIn ??= Migration.Blank();
        standIn.Execute("BEGIN");
        return new Tables(standIn, path: null);
    }

    /// <summary>Takes the writers' turn, and begins a transaction. A missing database is created.</summary>
    public Tables BeginWrite(TimeSpan? patience = null)
    {
        Connection open = Connect() ?? Create(path ?? throw Homeless());
        DropStandIn();
        if (!Connection.IsWritable(path!))
        {
            throw Connection.ReadOnly(path!);
        }

        WriteTurn turn = WriteTurn.Take(path!, patience ?? Patience);
        try
        {
            // A commit deletes the journal. Unless that deletion is flushed to disk too, a power cut can bring the
            // journal back, and SQLite then rolls the commit back.
            open.WaitForLocks(patience ?? Patience);
            open.Execute("PRAGMA synchronous = EXTRA; PRAGMA cache_size = -16384");
            while (!Begin(open, "BEGIN IMMEDIATE", out _))
            {
                Migration.Run(open, reporter);
            }

            // Only readers can be in the way of the commit, and they are soon done.
            open.WaitForLocks(TimeSpan.FromSeconds(Math.Max(1, Patience.TotalSeconds)));
            return new Tables(open, path) { Turn = turn };
        }
        catch
        {
            turn.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        connection?.Dispose();
        (connection, opened) = (null, null);
        DropStandIn();
    }

    /// <summary>Begins a transaction if the database has the current format.</summary>
    private static bool Begin(Connection open, string statement, out int? version)
    {
        version = null;
        try
        {
            open.Execute(statement);
            version = Schema.VersionOf(open);
            return version == Schema.Current;
        }
        finally
        {
            if (version != Schema.Current)
            {
                open.Rollback();
            }
        }
    }

    private void DropStandIn()
    {
        standIn?.Dispose();
        standIn = null;
    }

    /// <summary>
    /// Null when the file is missing. A browser stays open for days, so a replaced file is opened afresh.
    /// </summary>
    private Connection? Connect()
    {
        FileStatus? status = null;
        OsError error = path is null ? default : FileSystem.TryStatus(path, out status, follow: true);
        if (status?.Id != opened)
        {
            Dispose();
        }

        opened = status?.Id;
        return status is not null ? connection ??= new Connection(path!)
            : error.Kind is Errno.None or Errno.NoEntry or Errno.NotDirectory ? null
            : throw new Failure(path!, $"the database cannot be opened: {error.Message}");
    }

    /// <summary>
    /// Creates the database file for its owner alone, because SQLite would make it readable by everyone. Notes are
    /// private until their owner says otherwise.
    /// </summary>
    private Connection Create(BytePath file)
    {
        Failure? failure = Failure.Of(() =>
        {
            FileSystem.MakeDirectories(file.Parent);
            OpenFile.Open(file, OpenMode.Write | OpenMode.CreateNew, FileSystem.PrivateFile).Dispose();
        });

        // Another process may just have created the file.
        return failure is { Errno: not Errno.Exists }
            ? throw new Failure($"the database cannot be created: {failure.Message}")
            : Connect() ?? throw new Failure(file, "the database cannot be created: the name is a symlink to nothing");
    }
}
