using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Search;

namespace Dirnotes.Browsing;

/// <summary>What a browser or an editor works with: its host, its jobs, and the message that is on show.</summary>
internal sealed class Desk : IReporter, IDisposable
{
    public Desk(Settings settings, Variables variables, IBrowserHost host)
    {
        (Settings, Variables, Host) = (settings, variables, host);
        Glance = NewGlance();
        Editing = new Editing(this);
    }

    public event Action? MessageChanged;

    /// <summary>Raised when an action has ended that may have changed notes or files.</summary>
    public event Action? Written;

    public Settings Settings { get; private set; }

    public Variables Variables { get; }

    public IBrowserHost Host { get; }

    /// <summary>
    /// The notebook that reads the rows on screen. It waits only briefly for a lock, so that the browser stays
    /// responsive.
    /// </summary>
    public Notebook Glance { get; private set; }

    public Editing Editing { get; }

    /// <summary>
    /// The undo and redo stacks. Only a job that <see cref="Write"/> has started may use them, which keeps the steps in
    /// the order of the writes.
    /// </summary>
    public Steps Steps { get; } = new();

    public Message? Message
    {
        get;
        set
        {
            field = value;
            MessageChanged?.Invoke();
        }
    }

    public Job NewJob(string title, Action<Job, Notebook> work, Action<Job> finish, bool writes = false) =>
        new(reporter => new Notebook(Settings, Variables, reporter, TimeSpan.FromSeconds(writes ? 3 : 1)), work, finish)
        {
            Title = title,
            Writes = writes,
        };

    /// <param name="work">Returns what to tell the user, or null when it has not begun to change anything.</param>
    /// <param name="done">Told whether it went without a failure.</param>
    public void Write(string title, Func<Job, Notebook, string?> work, Action<bool>? done = null)
    {
        string? outcome = "";
        Host.Start(NewJob(title, (job, notebook) => outcome = work(job, notebook), Finish, writes: true));

        void Finish(Job job)
        {
            if (outcome is not null)
            {
                Written?.Invoke();
            }

            Message = job.Summary ?? (outcome is null ? null : new Message(outcome, IsError: false));
            done?.Invoke(!job.Failed);
        }
    }

    /// <summary>Hands over every tag that is in use, the most used first. After any trouble there are none.</summary>
    public void WithTags(Action<List<string>> use)
    {
        List<string> tags = [];
        void Read(Job job, Notebook notebook) =>
            tags = [
                .. NoteSearch
                    .Everywhere(notebook, here: null)
                    .TagLists()
                    .SelectMany(list => list)
                    .CountBy(tag => tag)
                    .OrderByDescending(tag => tag.Value)
                    .ThenBy(tag => tag.Key, StringComparer.Ordinal)
                    .Select(tag => tag.Key),
            ];

        Host.Start(NewJob("", Read, _ => use(tags)));
    }

    /// <summary>Changes which home is read first.</summary>
    public void SwitchMode()
    {
        Settings = Settings with { Preferred = Settings.Preferred.Other() };
        Glance.Dispose();
        Glance = NewGlance();
        Say($"Reading the {Settings.Preferred.Noun()} first");
        Written?.Invoke();
    }

    public void Say(string text) => Message = new Message(text, IsError: false);

    /// <summary>
    /// Shows a warning only if no message is showing, so that it never hides the result of the user's last action.
    /// </summary>
    public void Warn(string message) => Message ??= new Message(message, IsError: false);

    public void Fail(Failure failure) => Message = new Message(failure.Message, IsError: true);

    public void Dispose()
    {
        Glance.Dispose();
        new UnsavedTexts(Variables).Keep(Editing.Unsaved);
    }

    private Notebook NewGlance() => new(Settings, Variables, this, TimeSpan.FromMilliseconds(150));
}
