using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <param name="Status">Null unless it was asked for.</param>
internal sealed record ListedFile(BytePath Path, FileKind Kind, NoteState State, FileStatus? Status)
{
    /// <summary>Whether to point out a disagreement. A file that cannot hold attributes has none.</summary>
    public bool IsMarked => State is { Differs: true, IsDatabaseUnread: false } && AttributeHome.CanHold(Kind);
}

/// <summary>What a listing needs beyond names and texts. Each costs calls for every file.</summary>
[Flags]
internal enum Details
{
    None = 0,
    Signature = 1,
    Status = 2,
}

/// <summary>Both homes, and reading from them. A read changes nothing, and outlives a broken database.</summary>
internal sealed class Notebook(Settings settings, Variables variables, IReporter reporter, TimeSpan? patience = null)
    : IDisposable
{
    /// <summary>A directory's own size, in bytes, at some thousands of files.</summary>
    private const int LargeDirectory = 64 * 1024;

    private string? lastComplaint;
    private bool lastReadFailed;

    public Settings Settings => settings;

    public IReporter Reporter => reporter;

    public Database Database { get; } =
        patience is { } wait ? new(settings.Database) { Patience = wait } : new(settings.Database);

    public AttributeHome Attributes { get; } = new(settings.Attribute);

    /// <summary>Whether any read has had to do without the database.</summary>
    public bool MissedDatabase { get; private set; }

    public string Author => field ??= Host.UserName(variables);

    /// <summary>Resolved. Null for a user without one.</summary>
    public BytePath? HomeDirectory =>
        field ??=
            Host.HomeDirectory(variables) is { } home && FileSystem.TryResolve(home, out BytePath? resolved, out _)
                ? resolved
                : null;

    public NoteState Read(LocatedFile file) => Read([file], Details.Signature)[0];

    public List<NoteState> Read(IReadOnlyList<LocatedFile> files, Details details)
    {
        List<Note?> notes =
        [
            .. files.MapInParallel(file =>
                Attributes.Read(file.Path, file.Status.Kind, details.HasFlag(Details.Signature))
            ),
        ];
        return Reading<List<NoteState>>(tables =>
            [
                .. files.Select(
                    (file, i) =>
                        Compare(file.Key, file.Status.Kind, notes[i], tables?.History.Newest(file), () =>
                            tables?.Files.Find(file.Key)
                        )
                ),
            ]
        );
    }

    public List<ListedFile> List(LocatedFile directory, Details details, bool hidden = true) =>
        [.. Enumerate(directory, details, hidden)];

    /// <summary>A directory's files with their notes, in code point order. No lock is held while the caller takes its time over them.</summary>
    public IEnumerable<ListedFile> Enumerate(LocatedFile directory, Details details, bool hidden = true)
    {
        // Neither of these can be split up, but in a large directory they are worth running side by side.
        DirectoryListing listing = null!;
        (NewestEntries own, NewestEntries aliased) = (null!, null!);
        OrderedParallel.Both(
            () => (own, aliased) = (NewestIn(directory.Key), NewestIn(directory.Alias)),
            () => listing = new DirectoryListing(directory.Path),
            worthAThread: directory.Status.Size > LargeDirectory
        );

        IEnumerable<Pairing> pairs = listing
            .Entries(hidden)
            .Select(entry => new Pairing(
                entry,
                HistoryEntry.Newer(own.Take(entry.Path.Name), aliased.Take(entry.Path.Name))
            ));
        foreach (Pairing pair in pairs.MapInParallel(pair => Inspect(pair, details)))
        {
            yield return pair.File!.State.Differs ? WithHomeAhead(pair.File, pair.Newest) : pair.File;
        }

        ListedFile WithHomeAhead(ListedFile file, HistoryEntry? newest)
        {
            BytePath key = directory.Key.Join(file.Path.Name);
            return file with
            {
                State = Compare(key, file.Kind, file.State.InAttributes, newest, () =>
                    Reading(tables => tables?.Files.Find(key))
                ),
            };
        }
    }

    /// <summary>Every entry for a file, newest first.</summary>
    public List<HistoryEntry> History(LocatedFile file) => History(file.Key, file.Alias);

    public List<HistoryEntry> History(BytePath key, BytePath? alias)
    {
        using Transaction? tables = Database.BeginRead();
        return tables?.History.Of(key, alias) ?? [];
    }

    /// <summary>The histories of many files, from one view of the database.</summary>
    public List<List<HistoryEntry>> Histories(IEnumerable<LocatedFile> files)
    {
        using Transaction? tables = Database.BeginRead();
        return [.. files.Select(file => tables?.History.Of(file.Key, file.Alias) ?? [])];
    }

    /// <summary>Sets what the homes hold side by side, and finds out whether one is known to be ahead.</summary>
    public NoteState Compare(
        BytePath key,
        FileKind kind,
        Note? inAttributes,
        HistoryEntry? newest,
        Func<FileRecord?> record
    )
    {
        NoteState state = new(inAttributes, newest?.Note) { IsDatabaseUnread = newest is null && lastReadFailed };
        if (!state.Differs || newest is null)
        {
            return state;
        }

        // Within one second only the record tells which home was written last.
        int markOrder = Attributes.AheadSince(key, kind) is { } since ? string.CompareOrdinal(since, newest.Date) : -1;
        bool superseded =
            markOrder <= 0
            && (markOrder == 0 || inAttributes is not null)
            && record()?.Supersedes(Attributes.Fingerprint(inAttributes?.Text)) == true;
        return state with
        {
            Ahead =
                superseded ? Home.Database
                : markOrder >= 0 ? Home.Attributes
                : null,
        };
    }

    public void Dispose() => Database.Dispose();

    private NewestEntries NewestIn(BytePath? directory) =>
        (directory is null ? null : Reading(tables => tables?.History.NewestIn(directory))) ?? new();

    private Pairing Inspect(Pairing pair, Details details)
    {
        (BytePath path, FileKind kind, Note? stored) = (pair.Entry.Path, pair.Entry.Kind, pair.Newest?.Note);
        Note? found = details.HasFlag(Details.Signature)
            ? Attributes.Read(path, kind, signed: true)
            : Attributes.Read(path, kind, likely: stored);
        NoteState state = (found ?? stored) is null ? NoteState.None : new(found == stored ? stored : found, stored);
        pair.File = new ListedFile(path, kind, state, details.HasFlag(Details.Status) ? FileSystem.Find(path) : null);
        return pair;
    }

    /// <summary>Runs a read with the tables, or with null when there are none or they fail.</summary>
    private T Reading<T>(Func<Transaction?, T> read)
    {
        try
        {
            lastReadFailed = false;
            using Transaction? tables = Database.BeginRead();
            T result = read(tables);
            lastComplaint = null;
            return result;
        }
        catch (Failure failure)
        {
            MissedDatabase = lastReadFailed = true;
            if (lastComplaint != failure.Message)
            {
                lastComplaint = failure.Message;
                reporter.Warn($"reading attributes only: {failure.Message}");
            }

            return read(null);
        }
    }

    private sealed class Pairing(TreeEntry entry, HistoryEntry? newest)
    {
        public TreeEntry Entry => entry;

        public HistoryEntry? Newest => newest;

        public ListedFile? File { get; set; }
    }
}
