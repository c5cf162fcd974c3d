using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Browsing;

/// <summary>
/// A file browser without any drawing: where it is, its rows, the cursor and the selection. <see cref="Editing"/>,
/// <see cref="NoteActions"/> and <see cref="FileActions"/> change things.
/// </summary>
internal sealed class Browser : IDisposable
{
    private readonly Lookout lookout;
    private Contents contents;
    private Job? loading;

    /// <summary>Whether something has changed since the loading began.</summary>
    private bool isOutdated;

    /// <summary>Whether some rows are there only because they were being edited.</summary>
    private bool hasLeftovers;

    /// <summary>
    /// The files that <see cref="View.OnlyUnnoted"/> has shown so far. They stay until the user reloads, or else a key
    /// that follows a saved note would act on the next file.
    /// </summary>
    private HashSet<BytePath> shownAsUnnoted = [];

    public Browser(Desk desk, View view)
    {
        (Desk, View, Wanted) = (desk, view, view);
        contents = new Contents(new Row(view.Directory, FileKind.Directory), [], Known: null);
        lookout = new Lookout(desk.Settings.Database, () => desk.Host.Post(Reload));
        Trail = new Trail(new Place(view.Directory, view.Search));
        desk.Written += Reload;
        if (new UnsavedTexts(desk.Variables).TakeReminder() is { } reminder)
        {
            desk.Say(reminder);
        }
    }

    /// <summary>Raised when the rows have been replaced.</summary>
    public event Action? Loaded;

    public Desk Desk { get; }

    /// <summary>
    /// While this returns true, a reload keeps the rows that are being edited, even if they are deleted or no longer
    /// fit the view. Otherwise the user's typing could go to another file.
    /// </summary>
    public Func<bool> IsEditing { get; set; } = () => false;

    /// <summary>What the rows show.</summary>
    public View View { get; private set; }

    /// <summary>What they will show once loading is done. Changes build on this.</summary>
    public View Wanted { get; private set; }

    public List<Row> Rows { get; private set; } = [];

    /// <summary>The rows without <c>..</c>.</summary>
    public int FileCount => Rows.Count - (Rows is [{ IsParent: true }, ..] ? 1 : 0);

    /// <summary>The cursor's place among those, from 1. It is 0 on <c>..</c>.</summary>
    public int Position => FileCount == 0 ? 0 : Cursor + 1 - (Rows.Count - FileCount);

    /// <summary>The directory itself, for its own note.</summary>
    public Row Own => contents.Own;

    public int Cursor
    {
        get;
        set => field = Math.Clamp(value, 0, Math.Max(0, Rows.Count - 1));
    }

    public Row? Current => Rows.Count > 0 ? Visible(Cursor, 1)[0] : null;

    public Selection Selection { get; } = new();

    public Trail Trail { get; }

    /// <summary>What an action applies to: the selection, or else the current row.</summary>
    public List<Row> Targets =>
        Selection.Count > 0 ? Rows.FindAll(Selection.Contains)
        : Current is { IsParent: false } row ? [row]
        : [];

    /// <summary>The row that is described: the current one, or on <c>..</c> the directory itself.</summary>
    public Row Subject => Current is { IsParent: false } row ? row : Own;

    /// <summary>What an edit applies to: the targets, or else the directory itself.</summary>
    public List<Row> Subjects => Targets is [_, ..] targets ? targets : [Own];

    public Draft BeginEdit() => Desk.Editing.Begin(Subjects);

    /// <summary>
    /// Returns a range of rows, and reads their notes. No other row is read, so drawing costs the same in a directory
    /// of any size.
    /// </summary>
    public List<Row> Visible(int first, int count)
    {
        List<Row> rows = Rows.GetRange(first, Math.Min(count, Rows.Count - first));
        Row.Load(rows, Desk.Glance);
        return rows;
    }

    /// <summary>Newest first.</summary>
    public List<NoteVersion> HistoryOf(Row row)
    {
        History history = History.Empty;
        NoteReader reader = new(Desk.Glance);
        Desk.Attempt(() =>
            history = row.File?.Status is null
                ? reader.LastLostAt(row.Path)?.Notes ?? History.Empty
                : reader.HistoryOf(Views.Follow(Locator.One(row.Path)))
        );
        return NoteVersion.AllOf(history);
    }

    /// <summary>What <c>get -l</c> shows beside the note and the tags. Empty for a file that cannot be read.</summary>
    public List<Fact> FactsOf(Row row)
    {
        List<Fact> facts = [];
        if (!row.IsGone)
        {
            Reporting.Nowhere.Attempt(() =>
            {
                NotedFile file = new NoteReader(Desk.Glance).Read([Locator.One(row.Path)])[0];
                facts = FileFacts.Of(file.AsListed(Details.Change | Details.Tags), Desk.Glance);
            });
        }

        return facts;
    }

    /// <summary>Shows a view, reading from disk only what it must. When that fails, the old one stays.</summary>
    /// <param name="focus">The path to put the cursor on. By default it stays on its file.</param>
    /// <param name="early">From <see cref="Contents.ReadAhead"/>.</param>
    public void Show(View view, BytePath? focus = null, bool reread = false, Func<Contents?>? early = null)
    {
        view = view with { Context = ExpressionContext.Of(Desk.Glance, view.Directory) };
        bool moved = view.Directory != View.Directory || view.Search != View.Search;
        Contents? read = reread || moved || loading is not null || !contents.Suffices(view) ? null : contents;
        List<Row>? rows = null;
        loading?.Cancel();
        (Wanted, isOutdated) = (view, false);
        lookout.Watch(view.Directory);
        loading = Desk.NewJob("Loading", Work, Finish);
        Desk.Host.Start(loading);

        void Work(Job job, Notebook notebook)
        {
            if (read is null)
            {
                ReleaseMemory();
                read = early?.Invoke() ?? Contents.Read(view, notebook);
            }

            rows = read.Arrange(view, shownAsUnnoted);
        }

        void Finish(Job job)
        {
            // A newer request makes this result stale.
            if (job != loading)
            {
                return;
            }

            loading = null;
            if (rows is null)
            {
                Retreat();
            }
            else
            {
                Replace(view, read!, rows, focus, moved);
            }

            Desk.Message = job.Failed ? job.Summary : Desk.Message ?? job.Summary;
            if (isOutdated)
            {
                Reload();
            }
        }
    }

    /// <summary>
    /// Reads the rows again. A load in progress finishes first, because restarting it at each change would never end in
    /// a busy directory.
    /// </summary>
    public void Reload()
    {
        isOutdated = true;
        if (loading is not null)
        {
            return;
        }

        // The browser follows a rename of its directory, so that an open edit stays with its files. That is no move to
        // another place, which would end the selection.
        if (
            FileSystem.IsMissing(View.Directory)
            && Own.Chosen.CurrentPath(Desk.Glance) is var renamed
            && renamed != Own.Path
        )
        {
            (View, Wanted) = (View with { Directory = renamed }, Wanted with { Directory = renamed });
        }

        Show(Wanted, reread: true);
    }

    /// <summary>
    /// Removes the rows that were kept only because they were being edited. Call it when an edit ends or moves on.
    /// </summary>
    public void DropLeftovers()
    {
        if (hasLeftovers)
        {
            Reload();
        }
    }

    public void GoTo(BytePath directory, BytePath? focus = null)
    {
        bool jumpsToFile = focus is not null && focus != View.Directory;
        Show(
            Wanted with
            {
                Directory = directory,
                Filter = "",
                Search = null,
                OnlyUnnoted = Wanted.OnlyUnnoted && !jumpsToFile,
                ShowHidden = Wanted.ShowHidden || focus?.Name[0] == '.',
            },
            focus
        );
    }

    /// <param name="by">-1 for Back, and 1 for Forward.</param>
    public void Retrace(int by)
    {
        if (Trail.Step(by) is { } place)
        {
            Show(Wanted with { Directory = place.Directory, Search = place.Search, Filter = "" }, place.Focus);
        }
    }

    /// <param name="query">Empty for the most recent notes.</param>
    public void Search(string query, int mostHits = int.MaxValue) =>
        Show(Wanted with { Search = query.Trim(), Filter = "", MostHits = mostHits }, reread: true);

    /// <summary>Goes to a path that the user typed: a directory, or a file in its directory.</summary>
    public void GoToTyped(string text)
    {
        BytePath path = Typed(text);
        bool isFile = !FileSystem.IsDirectory(path) && !FileSystem.IsMissing(path);
        GoTo(isFile ? path.Parent : path, isFile ? path : null);
    }

    /// <summary>A typed path made absolute, with <c>~</c> for the home.</summary>
    public BytePath Typed(string text)
    {
        BytePath? home = text is "~" or ['~', '/', ..] ? Host.HomeDirectory(Desk.Variables) : null;
        return (home?.Join(text[1..]) ?? View.Directory.Combine(new BytePath(text))).Normalize();
    }

    public Completion CompletePath(string text) => Completion.OfPath(text, Typed);

    /// <summary>Leaves a search, or else goes to the parent and lands on the directory just left.</summary>
    public void Up() =>
        GoTo(View.Search is null ? View.Directory.Parent : View.Directory, View.Search is null ? View.Directory : null);

    /// <summary>Enters the current directory, or jumps to the current hit. False for a plain file.</summary>
    public bool Open()
    {
        switch (Current)
        {
            case { IsParent: true }:
                Up();
                return true;
            case { IsGone: true } gone:
                Desk.Fail(gone.Chosen.Missing);
                return true;
            case { IsHit: true } or { Opens: true }:
                GoTo(Current.IsHit ? Current.Path.Parent : Current.Path, Current.IsHit ? Current.Path : null);
                return true;
            default:
                return false;
        }
    }

    public void SortBy(SortKey key) => Show(Wanted.In(Wanted.Order.Then(key)));

    /// <summary>
    /// The reload that a user asks for, which also drops the rows that have got a note under
    /// <see cref="View.OnlyUnnoted"/>.
    /// </summary>
    public void Refresh()
    {
        shownAsUnnoted = [];
        Show(Wanted, reread: true);
    }

    public void ToggleUnnoted() => Show(Wanted with { OnlyUnnoted = !Wanted.OnlyUnnoted });

    public void ToggleHidden() => Show(Wanted with { ShowHidden = !Wanted.ShowHidden });

    /// <summary>Selects every row that is shown, or none when all are selected already.</summary>
    public void ToggleAll() => Selection.Set(Selection.Count == FileCount ? [] : Rows);

    /// <summary>The filter for the next of the current file's tags.</summary>
    public string NextTagFilter(string filter) =>
        Subject.Tags is [_, ..] tags
            ? TagFilter.After(filter, tags)
            : throw new Failure($"{Subject.Path.NameText} has no tags");

    /// <summary>The first row, from the cursor on and round to it again, whose name begins so.</summary>
    public int? Seek(string start)
    {
        for (int step = 0; step < Rows.Count; step++)
        {
            int index = (Cursor + step) % Rows.Count;
            if (
                !Rows[index].IsParent && Rows[index].Path.NameText.StartsWith(start, StringComparison.OrdinalIgnoreCase)
            )
            {
                return index;
            }
        }

        return null;
    }

    /// <summary>
    /// Each reading of 100,000 files leaves tens of megabytes of garbage, which the runtime would let pile up. Any
    /// thread may call this between such readings.
    /// </summary>
    public void ReleaseMemory()
    {
        const int ManyRows = 20_000;
        if (contents.All.Count > ManyRows)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    public void Dispose() => lookout.Dispose();

    /// <summary>After a failure the old view stays, unless its directory has gone.</summary>
    private void Retreat()
    {
        Wanted = View;
        Trail.StayHere();
        lookout.Watch(View.Directory);
        if (FileSystem.IsMissing(View.Directory, follow: true))
        {
            GoTo(new Folders().Nearest(View.Directory)?.Path ?? BytePath.Root);
        }
    }

    private void Replace(View view, Contents read, List<Row> rows, BytePath? focus, bool moved)
    {
        bool refiltered = view.Filter != View.Filter;
        bool hasNewWords = refiltered && view.Filter != "" && !Expression.HasTerm(view.Filter);
        bool startsOver = moved || Rows.Count == 0 || hasNewWords;
        focus ??= startsOver ? null : Rows[Cursor].Chosen.CurrentPath(Desk.Glance);
        if (moved)
        {
            Place left = new(View.Directory, View.Search, Rows.ElementAtOrDefault(Cursor)?.Path);
            Trail.Record(left, new Place(view.Directory, view.Search));
            Selection.Clear();
        }
        else if (read != contents)
        {
            Selection.FollowRenames(Desk.Glance.NewDiskView());
        }

        List<Row> leftovers = !moved && !refiltered && IsEditing() ? TargetsMissingFrom(rows, focus) : [];
        rows.InsertRange(Math.Min(Cursor, rows.Count), leftovers);
        (View, contents, Rows, hasLeftovers) = (view, read, rows, leftovers.Count > 0);
        shownAsUnnoted = view is { OnlyUnnoted: true, Search: null } ? [.. rows.Select(row => row.Path)] : [];
        int index = focus is null ? -1 : rows.FindIndex(row => row.Path == focus);
        Cursor =
            index >= 0 ? index
            : moved || refiltered ? 0
            : Cursor;
        Selection.KeepWithin(rows);
        Loaded?.Invoke();
    }

    /// <param name="current">Where the cursor's file is now.</param>
    private List<Row> TargetsMissingFrom(List<Row> rows, BytePath? current)
    {
        HashSet<BytePath?> listed = [.. rows.Select(row => row.Path)];
        return Targets.FindAll(row => !listed.Contains(Selection.Count > 0 ? row.Path : current));
    }
}
