using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>
/// Applies the repairs that need no decision to the directory that a browser shows. It records Dolphin's edits and
/// renames, and restores the attributes that a save has dropped. It also finds the rows that have two notes. It runs in
/// the background, never waits for the database's lock, and ignores failures.
/// </summary>
internal sealed class AutoRepair : IDisposable
{
    /// <summary>
    /// A survey is costly, so a directory with more files than this is surveyed only if some file's attributes differ
    /// from the database. A rename alone is then recorded by the next write or repair, and reads find the note
    /// meanwhile.
    /// </summary>
    private const int MostFilesToSurveyAlways = 10_000;

    private readonly Browser browser;
    private Row? checkedDirectory;
    private HashSet<BytePath> disputed = [];
    private (Job Job, Thread Thread)? running;

    public AutoRepair(Browser browser)
    {
        this.browser = browser;
        browser.Loaded += OnLoaded;
    }

    /// <summary>Raised when <see cref="MarkedRows"/> may have changed.</summary>
    public event Action? Checked;

    /// <summary>
    /// How long a directory must have been quiet. A save may be half done, or the user may only be passing through.
    /// </summary>
    public TimeSpan Delay { get; init; } = TimeSpan.FromMilliseconds(700);

    /// <summary>The numbers of the rows that have a <see cref="Dispute"/>, whether or not they are on screen.</summary>
    public List<int> MarkedRows { get; private set; } = [];

    /// <summary>The first marked row after the cursor, going round at the end.</summary>
    public int? NextMarked()
    {
        if (MarkedRows.Count == 0)
        {
            return null;
        }

        return MarkedRows.FirstOrDefault(row => row > browser.Cursor, MarkedRows[0]);
    }

    public void Dispose()
    {
        running?.Job.Cancel();
        running?.Thread.Join();
    }

    /// <summary>Returns the files that only a person can decide about.</summary>
    private HashSet<BytePath> Check(Notebook notebook, BytePath directory, CancellationToken cancellation)
    {
        HashSet<BytePath> disputed = [];
        bool hasDifference = false;
        int count = 0;
        DirectoryListing listing = new(Locator.Directory(directory), DirectoryListing.ReadUnsorted(directory));
        foreach (
            ListedFile file in new NoteReader(notebook).List([listing], Details.Tags).SelectMany(page => page.Files)
        )
        {
            cancellation.ThrowIfCancellationRequested();
            if (count++ % (1 + (listing.Unsorted.Count / 4)) == 0)
            {
                browser.ReleaseMemory();
            }

            hasDifference |= file.IsMarked || file.Tags.HasNews;
            if (Dispute.Of(file.State, file.Rival) is not null)
            {
                disputed.Add(file.Path);
            }
        }

        if (hasDifference || count <= MostFilesToSurveyAlways)
        {
            Reporting.Nowhere.Attempt(() => Mend(notebook, Locator.Tree(directory), cancellation));
        }

        return disputed;
    }

    private static void Mend(Notebook notebook, BytePath directory, CancellationToken cancellation)
    {
        // Looking at a directory takes the writers' lock only if there is something to mend.
        Scope scope = new(directory) { IsShallow = true, Cancellation = cancellation };
        if (
            new Repairer(notebook, scope) { IsDryRun = true }
                .Run()
                .Findings.Exists(finding => finding.IsCertain)
        )
        {
            new Repairer(notebook, scope).Run();
        }
    }

    private void OnLoaded()
    {
        // `browser.Own` is a new object whenever the directory has been read from disk. A filter or a sort keeps the
        // old object, and so starts no check.
        if (browser.Own != checkedDirectory)
        {
            checkedDirectory = browser.Own;
            Start(browser.View);
        }

        FindMarkedRows();
    }

    private void Start(View view)
    {
        running?.Job.Cancel();
        running = null;
        if (view.Search is not null)
        {
            return;
        }

        Desk desk = browser.Desk;
        HashSet<BytePath>? found = null;
        Job check = new(reporter => new Notebook(desk.Settings, desk.Variables, reporter, TimeSpan.Zero), Work, Finish)
        {
            Title = "",
        };
        Thread thread = new(() =>
        {
            check.Work();
            if (!check.Cancellation.IsCancellationRequested)
            {
                desk.Host.Post(check.Finish);
            }
        })
        {
            IsBackground = true,
        };
        running = (check, thread);
        thread.Start();

        void Work(Job job, Notebook notebook)
        {
            if (!job.Cancellation.WaitHandle.WaitOne(Delay))
            {
                browser.ReleaseMemory();
                found = Check(notebook, view.Directory, job.Cancellation);
                browser.ReleaseMemory();
            }
        }

        void Finish(Job job)
        {
            if (job == running?.Job && found is not null)
            {
                disputed = found;
                FindMarkedRows();
            }
        }
    }

    private void FindMarkedRows()
    {
        List<int> marked = [];
        for (int i = 0; disputed.Count > 0 && i < browser.Rows.Count; i++)
        {
            // The row is asked too, because its dispute may have been settled since the check.
            if (disputed.Contains(browser.Rows[i].Path) && browser.Visible(i, 1)[0].IsMarked)
            {
                marked.Add(i);
            }
        }

        MarkedRows = marked;
        Checked?.Invoke();
    }
}
