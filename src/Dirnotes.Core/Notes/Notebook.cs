using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;

namespace Dirnotes.Core.Notes;

/// <param name="Status">Null unless it was asked for.</param>
internal sealed record ListedFile(BytePath Path, FileKind Kind, NoteState State, FileStatus? Status)
{
    /// <summary>Whether to point out a disagreement. A file that cannot hold attributes has none.</summary>
    public bool IsMarked => State.Differs && AttributeHome.CanHold(Kind);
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
internal sealed class Notebook(Settings settings, Variables variables, IReporter reporter, TimeSpan? patience = null) : IDisposable
{
    /// <summary>A directory's own size, in bytes, at some thousands of files.</summary>
    private const int LargeDirectory = 64 * 1024;

    private string? lastComplaint;

    public Settings Settings => settings;

    public IReporter Reporter => reporter;

    public Database Database { get; } = patience is { } wait ? new(settings.Database) { Patience = wait } : new(settings.Database);

    public AttributeHome Attributes { get; } = new(settings.Attribute);

    /// <summary>Whether a read has had to do without the database.</summary>
    public bool MissedDatabase => lastComplaint is not null;

    public string Author => field ??= Host.UserName(variables);

    public NoteState Read(LocatedFile file) => Read([file], Details.Signature)[0];

    public List<NoteState> Read(IReadOnlyList<LocatedFile> files, Details details)
    {
        List<Note?> notes = [.. files.MapInParallel(file => Attributes.Read(file.Path, file.Status.Kind, details.HasFlag(Details.Signature)))];
        return Reading<List<NoteState>>(tables => [.. files.Select((file, i) => Compare(file.Key, file.Status.Kind, notes[i], tables?.History.Newest(file), () => tables?.Files.Find(file.Key)))]);
    }

    /// <summary>A directory's names and kinds alone, in code point order.</summary>
    public static List<TreeEntry> Entries(LocatedFile directory)
    {
        List<TreeEntry> entries = [.. new TreeWalker { MaxDepth = 1, Follow = FollowLinks.AtRoot }.Walk(directory.Path)
            .Where(entry => entry is { Depth: 0, Failure: { } failure } ? throw failure : entry.Depth == 1)];
        entries.Sort((left, right) => left.Path.CompareTo(right.Path));
        return entries;
    }

    public List<ListedFile> List(LocatedFile directory, Details details, bool hidden = true) => [.. Enumerate(directory, details, hidden)];

    /// <summary>A directory's files with their notes, in code point order. No lock is held while the caller takes its time over them.</summary>
    public IEnumerable<ListedFile> Enumerate(LocatedFile directory, Details details, bool hidden = true)
    {
        // Neither of these can be split up, but in a large directory they are worth running side by side.
        (List<TreeEntry> entries, List<NamedEntry> rows) = (null!, null!);
        OrderedParallel.Both(() => rows = Reading(tables => tables is null ? [] : NewestIn(directory, tables)), () => entries = Entries(directory), directory.Status.Size > LargeDirectory);
        foreach (Pairing pair in Pair(entries, rows, hidden).MapInParallel(pair => Inspect(pair, details)))
        {
            yield return pair is { File: { State.Differs: true } file, Row: { } row }
                ? file with { State = Compare(row.Name, file.Kind, file.State.InAttributes, row.Entry, () => Reading(tables => tables?.Files.Find(row.Name))) }
                : pair.File!;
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
    public NoteState Compare(BytePath key, FileKind kind, Note? inAttributes, HistoryEntry? newest, Func<FileRecord?> record)
    {
        NoteState state = new(inAttributes, newest?.Note);
        if (!state.Differs || newest is null)
        {
            return state;
        }

        bool marked = Attributes.IsAheadOf(key, kind, newest.Date);
        return (marked || inAttributes is not null) && record()?.Supersedes(inAttributes?.Text) == true
            ? state with { Ahead = Home.Database }
            : state with { Ahead = marked ? Home.Attributes : null };
    }

    public void Dispose() => Database.Dispose();

    private static List<NamedEntry> NewestIn(LocatedFile directory, Transaction tables) => directory.Alias is { } alias && tables.History.NewestIn(alias) is [_, ..] aliased
        ? [.. tables.History.NewestIn(directory.Key).Concat(aliased.Select(row => row with { Name = row.Name.Rebase(alias, directory.Key) })).OrderBy(row => row.Name)]
        : tables.History.NewestIn(directory.Key);

    /// <summary>Both lists are in byte order, so one pass pairs them.</summary>
    private static IEnumerable<Pairing> Pair(List<TreeEntry> entries, List<NamedEntry> rows, bool hidden)
    {
        int next = 0;
        foreach (TreeEntry entry in entries.Where(entry => hidden || entry.Path.Name[0] != '.'))
        {
            NamedEntry? newest = null;
            for (int order; next < rows.Count && (order = rows[next].Name.Name.SequenceCompareTo(entry.Path.Name)) <= 0; next++)
            {
                newest = order == 0 && HistoryEntry.Compare(rows[next].Entry, newest?.Entry) > 0 ? rows[next] : newest;
            }

            yield return new Pairing(entry, newest);
        }
    }

    private Pairing Inspect(Pairing pair, Details details)
    {
        (BytePath path, FileKind kind, bool signed) = (pair.Entry.Path, pair.Entry.Kind, details.HasFlag(Details.Signature));
        (Note? found, Note? stored) = (Attributes.Read(path, kind, signed), pair.Row?.Entry.Note);
        NoteState state = (found ?? stored) is null ? NoteState.None : new(!signed && found?.Text == stored?.Text ? stored : found, stored);
        pair.File = new ListedFile(path, kind, state, details.HasFlag(Details.Status) ? FileSystem.Find(path) : null);
        return pair;
    }

    /// <summary>Runs a read with the tables, or with null when there are none or they fail.</summary>
    private T Reading<T>(Func<Transaction?, T> read)
    {
        try
        {
            using Transaction? tables = Database.BeginRead();
            T result = read(tables);
            lastComplaint = null;
            return result;
        }
        catch (Failure failure)
        {
            if (lastComplaint != failure.Message)
            {
                lastComplaint = failure.Message;
                reporter.Warn($"reading attributes only: {failure.Message}");
            }

            return read(null);
        }
    }

    private sealed class Pairing(TreeEntry entry, NamedEntry? row)
    {
        public TreeEntry Entry => entry;

        public NamedEntry? Row => row;

        public ListedFile? File { get; set; }
    }
}
