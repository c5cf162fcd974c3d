using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform;

namespace Dirnotes.Gui;

/// <summary>Picks where a draft is edited: in its row, in the side pane, or in a window of its own.</summary>
internal sealed class Editors(
    Browser browser,
    WindowHost host,
    FileTable table,
    RowEditor row,
    NotePane pane,
    WindowShape shape
)
{
    private EditorWindow? window;

    public bool IsEditing => row.IsOpen || pane.Form.HasFocus || pane.IsCaptioning;

    public void Edit()
    {
        Commit();
        Draft draft = browser.BeginEdit();
        if (!IsLine(draft) || !row.Begin(draft))
        {
            EditLong();
        }
    }

    public void EditLong() => EditInForm(atTags: false);

    public void EditTags() => EditInForm(atTags: true);

    public void ToggleCaptioning()
    {
        Commit();
        shape.SetCaptioning(!pane.IsCaptioning);
        if (pane.IsCaptioning)
        {
            Caption(browser.Cursor);
        }
        else
        {
            table.MoveTo(browser.Cursor);
        }
    }

    public bool TakesCaptionKey(KeyPress key)
    {
        bool takes = pane.IsCaptioning && (key.IsEnter || key.IsPageDown || key.IsPageUp);
        if (takes)
        {
            Caption(browser.Cursor + (key.IsPageUp ? -1 : 1));
        }

        return takes;
    }

    public void Commit()
    {
        row.End(keep: true);
        pane.Commit();
    }

    /// <summary>Saves and goes back to the table.</summary>
    public void Finish()
    {
        Commit();
        table.Focus();
        browser.DropLeftovers();
    }

    /// <summary>Saves what has been typed in the row, in the side pane and in the editor window.</summary>
    public void CommitAll()
    {
        Commit();
        if (window?.Dismiss() is { } draft)
        {
            window = null;
            host.Save(draft);
        }
    }

    /// <summary>Goes back to the table without saving. Returns whether an edit was going on.</summary>
    public bool Cancel()
    {
        if (!IsEditing)
        {
            return false;
        }

        row.End(keep: false);
        pane.Cancel();
        if (pane.IsCaptioning)
        {
            ToggleCaptioning();
        }

        Finish();
        return true;
    }

    /// <summary>
    /// Saves, and edits the next row's note with the same editor (row or pane) even if that note has several lines, so
    /// that the keys keep their meaning. On the last row, the edit ends.
    /// </summary>
    public void SaveAndNext()
    {
        bool isInPane = pane.Form.HasFocus;
        if (browser.Cursor >= browser.Rows.Count - 1)
        {
            Finish();
            return;
        }

        Commit();
        table.MoveTo(browser.Cursor + 1);
        if (isInPane || !row.Begin(browser.BeginEdit()))
        {
            EditLong();
        }
    }

    public void Resume()
    {
        Commit();
        Draft draft = browser.Desk.Editing.Resume();
        if (browser.Rows.FindIndex(each => draft.IsFor([each.Chosen])) is int index and >= 0)
        {
            table.MoveTo(index);
        }

        if (!IsLine(draft) || !row.Begin(draft))
        {
            Open(draft, atTags: false);
        }
    }

    public void Append()
    {
        Draft draft = browser.BeginEdit();
        Editing editing = browser.Desk.Editing;
        new Prompt("Append", $"Text to append to the note of {draft.Subject}", editing.Unappended?.Typed.Note ?? "")
        {
            Typed = text => editing.KeepUnappended(draft.Files, text),
        }.Show(host.Window, text => browser.Append(draft.Files, text));
    }

    public void Copy() => Desktop.Copy(host.Window, browser.CopyNote());

    public void Paste()
    {
        Draft draft = browser.BeginEdit();
        Desktop.Paste(host.Window, text =>
            host.Save(
                draft.WithNote(
                    Note.WithoutFinalNewline(text) is { Length: > 0 } note
                        ? note
                        : throw new Failure("the clipboard holds no text")
                )
            )
        );
    }

    private static bool IsLine(Draft draft) => draft.Typed.Note.Length <= 1000 && !draft.Typed.Note.Contains('\n');

    /// <summary>
    /// Saves, and goes to a row. The folders at the top are skipped. Beyond either end the picture stays, so that no
    /// further typing reaches the table as commands.
    /// </summary>
    private void Caption(int index)
    {
        Commit();
        table.View.Select(Math.Max(index, browser.Rows.FindIndex(each => !each.Opens)));
        EditLong();
    }

    private void EditInForm(bool atTags)
    {
        row.End(keep: true);
        if (pane.IsCaptioning || shape.TryShowPane())
        {
            pane.Show();
            (atTags ? (Action)pane.Form.FocusTags : pane.Form.FocusNote)();
        }
        else
        {
            pane.Commit();
            Open(browser.BeginEdit(), atTags);
        }
    }

    private void Open(Draft draft, bool atTags) => window = EditorWindow.Open(host, draft, atTags, () => window = null);
}
