using System.Collections.Concurrent;
using Dirnotes.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Tests.Browsing;

/// <summary>A browser's model on a few files, with a host that runs each job at once.</summary>
public abstract class BrowserTest : Scratch, IBrowserHost
{
    protected BrowserTest()
    {
        Ok(
            "mkdir sub; ln -s sub link; echo 1 > a; echo 123456 > b; echo 123 > c; touch .dot sub/inner; "
                + "touch -d @1 a b; touch -d @2 c"
        );
        Desk = new Desk(new Settings { Database = new BytePath(DatabaseFile) }, Variables.GetValueOrDefault, this);
        Browser = new Browser(Desk, new View(new BytePath(Work)));
        Browser.Reload();
    }

    private protected Desk Desk { get; }

    private protected Browser Browser { get; }

    /// <summary>Set to have jobs wait there.</summary>
    private protected List<Job>? Held { get; set; }

    protected BlockingCollection<Action> Posted { get; } = [];

    protected List<string> Questions { get; } = [];

    protected bool Answer { get; set; } = true;

    protected string Names => string.Join(' ', Browser.Rows.Select(row => row.Name));

    /// <summary>Of a, b and c, with a bar between.</summary>
    protected string Notes =>
        string.Join('|', "abc".Select(name => Sh($"getfattr --only-values -n user.xdg.comment {name}").Out));

    void IBrowserHost.Start(Job job)
    {
        Held?.Add(job);
        Complete(Held is null ? job : null);
    }

    void IBrowserHost.Post(Action action) => Posted.Add(action);

    void IBrowserHost.Confirm(string question, string verb, IReadOnlyList<Detail> details, Action<bool> answered)
    {
        Questions.AddRange([question, .. details.Select(detail => $"{detail.Title}: {detail.Text}")]);
        answered(Answer);
    }

    private protected static void Complete(Job? job)
    {
        job?.Work();
        job?.Finish();
    }

    protected override void Dispose(bool disposing)
    {
        Browser.Dispose();
        Desk.Dispose();
        base.Dispose(disposing);
    }

    protected void Go(string name) => Browser.Cursor = Browser.Rows.FindIndex(row => row.Name == name);

    /// <param name="names">With spaces between.</param>
    private protected Draft Begin(string names)
    {
        Browser.Selection.Clear();
        foreach (string name in names.Split(' '))
        {
            Go(name);
            if (names.Contains(' '))
            {
                Browser.Selection.Toggle(Browser.Current!);
            }
        }

        return Browser.BeginEdit();
    }

    protected void Note(string names, string text) => Desk.Editing.Save(Begin(names).WithNote(text));

    protected void Tag(string names, string tags) => Desk.Editing.Save(Begin(names).WithTags(tags));
}
