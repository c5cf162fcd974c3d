using Dirnotes.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;

namespace Dirnotes.Gui;

/// <summary>A small window that edits one draft, and stays open until the draft is saved or cancelled.</summary>
internal sealed class EditorWindow : IDisposable
{
    private readonly Layout layout;
    private readonly WindowHost host;
    private readonly NoteForm form;
    private bool isSaving;

    private EditorWindow(Layout layout, WindowHost host, Draft draft)
    {
        (this.layout, this.host) = (layout, host);
        form = new NoteForm(Window.Loop, host.Desk, Save);
        form.Show(draft);
        layout["fields"].Append(form.Widget.Set("vexpand", true));
        Window.Set("title", $"Note for {draft.Subject}").On("close-request", Save);
        Actions actions = new(Window);
        actions.Add("Save", ["Ctrl+S", "Ctrl+Enter", "Ctrl+Q", "Ctrl+W"], Save);
        actions.Add("Cancel", ["Esc"], Cancel);
    }

    private Action? Ended { get; init; }

    private Widget Window => layout["window"];

    /// <summary>Runs the editor as the program's only window. If no window can be opened, returns the reason.</summary>
    public static string? TryRun(Settings settings, Variables variables, List<Row> rows)
    {
        if (MainLoop.TryStart(variables, out string? obstacle) is { } loop)
        {
            Layout layout = new(loop, "editor.ui");
            using WindowHost host = new(layout["window"], settings, variables);
            EditorWindow editor = new(layout, host, host.Desk.Editing.Begin(rows)) { Ended = host.Close };
            loop.OnTermination(editor.Save);
            editor.form.FocusNote();
            loop.Run(editor.Window, variables);
        }

        return obstacle;
    }

    /// <summary>Opens the editor as a modal window over the browser's window.</summary>
    public static EditorWindow Open(WindowHost host, Draft draft, bool atTags, Action ended)
    {
        Layout layout = new(host.Window.Loop, "editor.ui");
        EditorWindow editor = new(layout, host, draft) { Ended = ended };
        editor.Window.Set("transient-for", host.Window).Set("modal", true).Present();
        (atTags ? (Action)editor.form.FocusTags : editor.form.FocusNote)();
        return editor;
    }

    /// <summary>
    /// Closes the editor and returns the draft with what was typed. During a save, it leaves the editor open and
    /// returns null.
    /// </summary>
    public Draft? Dismiss()
    {
        if (isSaving)
        {
            return null;
        }

        Draft? draft = form.Draft;
        End();
        return draft;
    }

    public void Dispose()
    {
        Window.Destroy();
        form.Dispose();
        layout.Dispose();
    }

    private void Save()
    {
        if (isSaving)
        {
            return;
        }

        isSaving = true;
        Draft draft = form.Draft!;
        host.Desk.Editing.Save(draft, outcome =>
        {
            isSaving = false;
            layout["error"].Say(outcome == SaveOutcome.Failed ? TerminalText.Escape(host.Desk.Message!.Text) : null);
            if (outcome == SaveOutcome.Saved)
            {
                // More may have been typed meanwhile.
                form.Show(form.Draft! with { Start = draft.Typed });
                SaveOrEnd();
            }
        });
    }

    private void SaveOrEnd()
    {
        if (form.Draft!.IsChanged)
        {
            Save();
        }
        else
        {
            End();
        }
    }

    private void Cancel()
    {
        if (!isSaving)
        {
            host.Cancel(form.Draft!);
            End();
        }
    }

    private void End()
    {
        Ended?.Invoke();
        Dispose();
    }
}
