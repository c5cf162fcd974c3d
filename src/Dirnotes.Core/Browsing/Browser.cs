using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Browsing;

/// <summary>A file browser without any drawing: where it is, its rows, the cursor and the selection. <see cref="BrowserActions"/> changes things.</summary>
internal sealed class Browser : IReporter, IDisposable
{
    private readonly Variables variables;

    /// <summary>For the few rows on screen. It hardly waits for a lock, since a person is waiting for it.</summary>
    private readonly Notebook glance;

    private Contents contents;
    private Job? loading;

    public Browser(Settings settings, Variables variables, IBrowserHost host, View view)
    {
        (Settings, this.variables, Host, View, Wanted) = (settings, variables, host, view, view);
        glance = new Notebook(settings, variables, this, TimeSpan.FromMilliseconds(150));
        contents = new Contents(new Row(view.Directory, FileKind.Directory), [], IsLoaded: false);
    }

    /// <summary>Raised when the rows have been replaced.</summary>
    public event Action? Loaded;

    public event Action? MessageChanged;

    public Settings Settings { get; }

    public IBrowserHost Host { get; }

    /// <summary>What the rows show.</summary>
    public View View { get; private set; }

    /// <summary>What they will show once loading is done. Changes build on this.</summary>
    public View Wanted { get; private set; }

    public bool IsLoading => loading is not null;

    public List<Row> Rows { get; private set; } = [];

    /// <summary>The directory itself, for its own note.</summary>
    public Row Own => contents.Own;

    public int Cursor
    {
        get;
        set => field = Math.Clamp(value, 0, Math.Max(0, Rows.Count - 1));
    }

    public Row? Current => Rows.Count > 0 ? Visible(Cursor, 1)[0] : null;

    public HashSet<BytePath> Selection { get; } = [];

    /// <summary>What an action applies to: the selection, or else the current row.</summary>
    public List<Row> Targets =>
        Selection.Count > 0 ? Rows.FindAll(row => !row.IsParent && Selection.Contains(row.Path))
        : Current is { IsParent: false } row ? [row]
        : [];

    public Message? Message
    {
        get;
        set
        {
            field = value;
            MessageChanged?.Invoke();
        }
    }

    /// <summary>Some rows, with their notes read. Nothing else is, so a huge directory costs no more than a small one.</summary>
    public List<Row> Visible(int first, int count)
    {
        List<Row> rows = Rows.GetRange(first, Math.Min(count, Rows.Count - first));
        Row.Load(rows, glance);
        return rows;
    }

    public Note? NoteOf(Row row) => row.State.Shown(View.Mode);

    /// <summary>Newest first.</summary>
    public List<Entry> HistoryOf(Row row)
    {
        List<Entry> entries = [];
        NoteReader reader = new(glance);
        this.Attempt(() =>
            entries = [
                .. (
                    row.File?.Status is null
                        ? KnownFile.HistoryOf(reader.RecordsOfMissing(row.Path))
                        : reader.HistoryOf(Locator.One(row.Path))
                ).Entries.Reverse(),
            ]
        );
        return entries;
    }

    /// <summary>Shows a view, reading from disk only what it must. When that fails, the old one stays.</summary>
    /// <param name="focus">The path to put the cursor on. By default it stays on its file.</param>
    /// <param name="early">From <see cref="Contents.ReadAhead"/>.</param>
    public void Show(View view, BytePath? focus = null, bool reread = false, Func<Contents?>? early = null)
    {
        bool moved = view.Directory != View.Directory || view.Search != View.Search;
        Contents? read =
            reread || moved || loading is not null || (view.NeedsAll && !contents.IsLoaded) ? null : contents;
        List<Row>? rows = null;
        loading?.Cancel();
        Wanted = view;
        loading = NewJob(
            "Loading",
            (job, notebook) =>
                rows = (read ??= early?.Invoke() ?? Contents.Read(view, notebook, job.Progress)).Arrange(view),
            job =>
            {
                // A newer request makes this result stale.
                if (job != loading)
                {
                    return;
                }

                loading = null;
                if (rows is not null)
                {
                    Replace(view, read!, rows, focus, moved);
                }
                else if (FileSystem.IsMissing(View.Directory, follow: true))
                {
                    Show(View with { Directory = NearestAbove(View.Directory), Filter = "", Search = null });
                }

                Wanted = loading is null ? View : Wanted;
                Message = job.Failed ? job.Summary : Message ?? job.Summary;
            }
        );
        Host.Start(loading);
    }

    public void Reload() => Show(Wanted, reread: true);

    public void GoTo(BytePath directory, BytePath? focus = null) =>
        Show(
            Wanted with
            {
                Directory = directory,
                Filter = "",
                Search = null,
                ShowHidden = Wanted.ShowHidden || focus?.Name[0] == '.',
            },
            focus
        );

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
        BytePath? home = text is "~" or ['~', '/', ..] ? Interop.Host.HomeDirectory(variables) : null;
        return (home?.Join(text[1..]) ?? View.Directory.Combine(new BytePath(text))).Normalize();
    }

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
            case { IsHit: true, File.Status: null } gone:
                Fail(new Failure(gone.Path, "the file is missing; a repair may find it"));
                return true;
            case { IsHit: true } or { Opens: true }:
                GoTo(Current.IsHit ? Current.Path.Parent : Current.Path, Current.IsHit ? Current.Path : null);
                return true;
            default:
                return false;
        }
    }

    /// <summary>Asking for the same order again reverses it.</summary>
    public void SortBy(SortKey key) =>
        Show(Wanted with { Sort = key, Reversed = key == Wanted.Sort && !Wanted.Reversed });

    public void SwitchMode() => Show(Wanted with { Mode = Wanted.Mode.Other() });

    public void ToggleHidden() => Show(Wanted with { ShowHidden = !Wanted.ShowHidden });

    public void ToggleSelection()
    {
        if (Current is { IsParent: false } row && !Selection.Remove(row.Path))
        {
            Selection.Add(row.Path);
        }
    }

    public Job NewJob(string title, Action<Job, Notebook> work, Action<Job> finish, bool writes = false) =>
        new(reporter => new Notebook(Settings, variables, reporter, TimeSpan.FromSeconds(writes ? 3 : 1)), work, finish)
        {
            Title = title,
            Writes = writes,
        };

    /// <summary>What the last action came to matters more than trouble in reading.</summary>
    public void Warn(string message) => Message ??= new Message(message, IsError: false);

    public void Fail(Failure failure) => Message = new Message(failure.Message, IsError: true);

    public void Dispose() => glance.Dispose();

    private static BytePath NearestAbove(BytePath directory) =>
        FileSystem.IsMissing(directory.Parent, follow: true) ? NearestAbove(directory.Parent) : directory.Parent;

    private void Replace(View view, Contents read, List<Row> rows, BytePath? focus, bool moved)
    {
        bool refiltered = view.Filter != View.Filter;
        focus ??= moved || Rows.Count == 0 || (refiltered && view.Filter.Length > 0) ? null : Rows[Cursor].Path;
        (View, contents, Rows) = (view, read, rows);
        int index = focus is null ? -1 : rows.FindIndex(row => row.Path == focus);
        Cursor =
            index >= 0 ? index
            : moved || refiltered ? 0
            : Cursor;
        Selection.IntersectWith(moved || Selection.Count == 0 ? [] : rows.Select(row => row.Path));
        Loaded?.Invoke();
    }
}
