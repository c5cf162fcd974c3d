using Dirnotes.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;

namespace Dirnotes.Gui;

/// <summary>
/// A window as the model's host: it runs jobs and asks questions, and closes only when no text would be lost.
/// </summary>
internal sealed class WindowHost : IBrowserHost, IDisposable
{
    private bool isClosing;
    private int unsavedDrafts;

    public WindowHost(Widget window, Settings settings, Variables variables)
    {
        Layout.UseStyleSheet("style.css");
        Desktop.FollowColourScheme(window.Loop);
        Window = window;
        Desk = new Desk(settings, variables, this);
        Jobs = new JobRunner(window.Loop) { WritesDone = QuitWhenSafe };
        window.Loop.Failed = exception =>
            Desk.Fail(exception as Failure ?? new Failure($"internal error: {exception.Message}"));
    }

    /// <summary>
    /// Raised when the user has given up a draft, so that no field goes on showing its text as if it were saved.
    /// </summary>
    public event Action? DraftDropped;

    public Widget Window { get; }

    public Desk Desk { get; }

    public JobRunner Jobs { get; }

    public void Start(Job job) => Jobs.Start(job);

    public void Post(Action action) => Window.Loop.Post(action);

    /// <summary>Alt+C is taken by Cancel, so Clear has another mnemonic.</summary>
    public void Confirm(string question, string verb, IReadOnlyList<Detail> details, Action<bool> answered) =>
        new Dialog(verb, question, details, verb == "Clear" ? "C_lear" : $"_{verb}")
        {
            Destroys = verb is "Overwrite" or "Replace" or "Clear",
        }.Show(Window, answered);

    /// <summary>Text that could not be saved stays in a dialog until it is saved or given up.</summary>
    public void Save(Draft draft)
    {
        unsavedDrafts++;
        Desk.Editing.Save(draft, outcome =>
        {
            isClosing &= outcome == SaveOutcome.Saved;
            if (outcome == SaveOutcome.Failed)
            {
                OfferAnotherTry(draft);
                return;
            }

            if (outcome == SaveOutcome.Declined)
            {
                Cancel(draft);
            }

            unsavedDrafts--;
            QuitWhenSafe();
        });
    }

    public void Cancel(Draft draft)
    {
        Desk.Editing.Cancel(draft, KeyTable.DesktopKeys(Command.Resume)[0]);
        Window.Loop.Post(() => DraftDropped?.Invoke());
    }

    public void Close()
    {
        isClosing = true;
        QuitWhenSafe();
    }

    public void Dispose() => Desk.Dispose();

    private void OfferAnotherTry(Draft draft)
    {
        Detail typed = new("Your text", TerminalText.EscapeLines(TextLayout.Clip(draft.ChangedText, 64_000)));
        Dialog dialog = new(
            "Note not saved",
            TerminalText.Escape(Desk.Message!.Text),
            [typed],
            "_Try Again",
            "Set Asi_de"
        )
        {
            ClosingAgrees = true,
        };
        dialog.Show(Window, again =>
        {
            unsavedDrafts--;
            (again ? (Action<Draft>)Save : Cancel)(draft);
        });
    }

    private void QuitWhenSafe()
    {
        if (isClosing && !Jobs.IsWriting && unsavedDrafts == 0)
        {
            Window.Loop.Quit();
        }
    }
}
