using Dirnotes.Core.Config;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Logs;
using Dirnotes.Core.LogTraffic;
using Dirnotes.Core.Storage;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Both homes of a user's notes, for as long as a command or a browser runs.</summary>
internal sealed class Notebook(Settings settings, Variables variables, IReporter reporter, TimeSpan? patience = null)
    : IDisposable
{
    private readonly Dictionary<BytePath, (long State, ReceivedFolder Logs)> received = [];
    private string? lastComplaint;

    public Settings Settings => settings;

    public Variables Variables => variables;

    public IReporter Reporter => reporter;

    public Database Database { get; } =
        new(settings.Database, reporter) { Patience = patience ?? TimeSpan.FromSeconds(10) };

    public AttributeHome Attributes { get; } = new(settings.Attribute);

    /// <summary>Whether any read has had to do without the database.</summary>
    public bool MissedDatabase { get; private set; }

    public string Author
    {
        get => field ??= Host.InvokingUser(variables);
        set;
    }

    /// <summary>
    /// Collects the files whose attributes could not be written. They are reported when the notebook is disposed.
    /// </summary>
    public DatabaseOnlyFiles DatabaseOnly { get; } = new(reporter);

    /// <summary>
    /// Fails if there is no path for a database. Commands that cannot work from attributes alone call this method.
    /// </summary>
    public void RequireDatabase() => _ = settings.Database ?? throw Database.Homeless();

    public NoteState Read(LocatedFile file) => new NoteReader(this).Describe(Views.Follow(file)).State;

    /// <summary>The one rule for what a tree contains: whether a walk goes into a directory beneath its root.</summary>
    public bool Enters(BytePath directory) =>
        !LeftOut.IsMachinery(directory)
        && !LeftOut.IsDiscarded(directory)
        && (
            !new LeftOut(settings.Exclude).Skips(directory)
            || Reading(NewDiskView(), [], lookup => lookup.Tables.Directories.HasAnyWithin(directory))
        );

    /// <summary>The ids of the known files that are recorded at a path or beneath it.</summary>
    public List<long> FilesWithin(BytePath root)
    {
        using NoteLookup lookup = BeginRead(NewDiskView());
        return lookup.Tables.Files.Within(root);
    }

    public DiskView NewDiskView() => new(Attributes, Database, variables) { Preferred = settings.Preferred };

    /// <summary>
    /// Begins a read. It first stores what other programs have changed in the <c>dirnotes</c> table and in the logs,
    /// unless that would mean waiting for a lock.
    /// </summary>
    /// <param name="roots">The synced folders that the read is about. Null for all.</param>
    public NoteLookup BeginRead(DiskView disk, IReadOnlyCollection<BytePath>? roots = null)
    {
        NoteLookup lookup = new(this, Database.BeginRead(), disk);
        try
        {
            if (lookup.Tables.IsStandIn)
            {
                CatchUp(lookup, roots ?? []);
                return lookup;
            }

            if (
                !lookup.Tables.Rows.HasNews
                && !FoldersAt(lookup, roots).Exists(folder => new Intake(lookup.Tables, folder, reporter).IsDue)
            )
            {
                return lookup;
            }
        }
        catch
        {
            lookup.Dispose();
            throw;
        }

        lookup.Dispose();
        if (Failure.Of(() => BeginWrite(disk, roots ?? [], TimeSpan.Zero).Dispose()) is { } failure)
        {
            Complain($"some changes by other programs or machines are waiting, and are not shown: {failure.Message}");
        }

        return new NoteLookup(this, Database.BeginRead(), disk);
    }

    /// <summary>
    /// Like <see cref="BeginRead"/>, but a database that cannot be read counts as empty, which is reported once.
    /// </summary>
    public T Reading<T>(DiskView disk, IReadOnlyCollection<BytePath> roots, Func<NoteLookup, T> read)
    {
        try
        {
            using NoteLookup lookup = BeginRead(disk, roots);
            return read(lookup);
        }
        catch (Failure failure)
        {
            MissedDatabase = true;
            Complain($"reading attributes only: {failure.Message}");
            using NoteLookup lookup = new(this, Database.Empty(), disk) { IsUnread = true };
            return read(lookup);
        }
    }

    /// <summary>
    /// Takes the writers' turn, stores what other programs and machines have changed, and begins a transaction.
    /// </summary>
    /// <param name="roots">The synced folders that the write is about, any of which may have been renamed.</param>
    public NoteLookup BeginWrite(DiskView disk, IEnumerable<BytePath> roots, TimeSpan? wait = null)
    {
        NoteLookup lookup = new(this, Database.BeginWrite(wait), disk);
        try
        {
            CatchUp(lookup, roots);
            return lookup;
        }
        catch
        {
            lookup.Dispose();
            throw;
        }
    }

    /// <summary>Told of a log that cannot be read. By default that is only a warning.</summary>
    public Action<Failure>? LogRefused { get; set; }

    /// <summary>
    /// The logs of a folder that this database has never joined. They are read again only once they have changed.
    /// </summary>
    public ReceivedFolder Received(BytePath root)
    {
        LogFolder folder = new(root);
        long state = folder
            .Logs()
            .Sum(log => (long)(uint)Fingerprint.OfNumbers(log.Status.Size, log.Status.Changed.InNanoseconds));
        if (!received.TryGetValue(root, out (long State, ReceivedFolder Logs) cached) || cached.State != state)
        {
            cached.Logs?.Dispose();
            received[root] = cached = (state, new ReceivedFolder(folder, reporter));
        }

        return cached.Logs;
    }

    /// <summary>Ends a command. A watcher calls it after each round, and goes on using the notebook.</summary>
    public void Dispose()
    {
        DatabaseOnly.Report();
        Database.Dispose();
        foreach ((_, ReceivedFolder logs) in received.Values)
        {
            logs.Dispose();
        }

        received.Clear();
    }

    /// <summary>
    /// The folders at some roots that the database has a row for. Null stands for all those that are here.
    /// </summary>
    private static List<SyncedFolder> FoldersAt(NoteLookup lookup, IEnumerable<BytePath>? roots) =>
        roots is null
            ? lookup.Tables.Folders.All.FindAll(lookup.Identifier.Membership.IsHere)
            : [.. roots.Select(lookup.Identifier.Membership.At).Where(folder => folder.Id != 0)];

    private void CatchUp(NoteLookup lookup, IEnumerable<BytePath> roots)
    {
        if (lookup.Tables.Rows.HasNews)
        {
            Identity? Identify(BytePath path) =>
                lookup.Disk.FileAt(path) is { } file
                    ? new Identifier(lookup.Tables, lookup.Disk, Received).Of(file)
                    : null;
            new Inbox(lookup.Tables, Identify).Empty(reporter);
            lookup.Tables.Checkpoint();
        }

        FoldersAt(lookup, roots);
        foreach (SyncedFolder folder in FoldersAt(lookup, null))
        {
            new Intake(lookup.Tables, folder, reporter).Run(
                lookup.Tables.IsStandIn ? folder.Owner : Database.Signature,
                LogRefused ?? (failure => Complain(failure.Message))
            );
        }

        lookup.Tables.Checkpoint();
    }

    private void Complain(string message)
    {
        if (lastComplaint != message)
        {
            reporter.Warn(lastComplaint = message);
        }
    }
}
