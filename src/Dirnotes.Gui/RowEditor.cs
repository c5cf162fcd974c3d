using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>Edits a note in its row. Whatever ends the edit saves it, except Esc.</summary>
internal sealed class RowEditor
{
    private const int LongestNote = 10_000;

    /// <summary>
    /// How many rows below the edited row are scrolled into view. GTK sends no keys to a row that is off screen, so the
    /// rows that Tab may move to must be visible beforehand.
    /// </summary>
    private const int RowsAhead = 2;

    private readonly Browser browser;
    private readonly FileTable table;
    private readonly WindowHost host;
    private readonly Widget entry;
    private readonly Widget focusWatch;
    private Session? session;

    public RowEditor(Layout layout, Browser browser, FileTable table, WindowHost host)
    {
        (this.browser, this.table, this.host) = (browser, table, host);
        (entry, focusWatch) = (layout["row-editor"], layout["row-editor-focus"]);
        entry.On("activate", () => End(keep: true));

        // The action is posted, because GTK is still moving the focus during this signal.
        focusWatch.On("leave", () => entry.Loop.Post(() => LeaveIf(!HasFocus)));
        table.View.Unbound = cell => LeaveIf(cell == session?.Cell);
    }

    public bool IsOpen => session is not null;

    private bool HasFocus => focusWatch.Flag("contains-focus");

    private Cell? CellOfCursor => table.View.CellAt(browser.Cursor, (int)SortKey.Note);

    /// <summary>
    /// False when the draft cannot be edited here: it is not the visible current row's, changes tags, or is too long.
    /// </summary>
    public bool Begin(Draft draft)
    {
        if (
            draft.Typed.Note.Length > LongestNote
            || draft.ChangesTags
            || !table.View.Widget.IsOnScreen
            || !IsOfCursor(draft)
            || CellOfCursor is not { } cell
        )
        {
            return false;
        }

        table.View.ScrollTo(
            cell.Widget.IsOnScreen ? Math.Min(browser.Cursor + RowsAhead, browser.Rows.Count - 1) : browser.Cursor
        );
        Attach(new Session(draft, cell, entry.Set("text", draft.Typed.Note).Text()), caret: -1);

        // After a double click, GTK has yet to give the row the focus.
        entry.Loop.Post(() =>
        {
            if (IsOpen && !HasFocus)
            {
                entry.FocusAt();
            }
        });
        return true;
    }

    /// <summary>
    /// Keeps an open edit alive while the table's rows are replaced. If the edited file has moved to another row, the
    /// edit continues there. If that file is no longer the current row, or has no cell, the text is saved.
    /// </summary>
    public void Outlast(Action showRows)
    {
        if (session is not { } open || (open.Cell.Row == browser.Cursor && IsOfCursor(open.Draft)))
        {
            showRows();
            return;
        }

        int caret = entry.Caret;
        Draft typed = Detach(open, refocus: true);
        showRows();
        if (IsOfCursor(typed) && CellOfCursor is { } cell)
        {
            Attach(open with { Cell = cell }, caret);
        }
        else
        {
            host.Save(typed);
        }
    }

    public void End(bool keep)
    {
        if (session is { } open)
        {
            (keep ? (Action<Draft>)host.Save : host.Cancel)(Detach(open, refocus: true));
        }
    }

    private bool IsOfCursor(Draft draft) => browser.Current is { IsParent: false } row && draft.IsFor([row.Chosen]);

    private void LeaveIf(bool condition)
    {
        if (condition && session is { } open)
        {
            host.Save(Detach(open, refocus: false));
        }
    }

    private void Attach(Session open, int caret)
    {
        open.Cell.Cover(entry);
        (session, table.IsEditing) = (open, true);
        entry.FocusAt(caret);
    }

    private Draft Detach(Session open, bool refocus)
    {
        (session, table.IsEditing) = (null, false);
        string text = entry.Text();
        if (refocus)
        {
            table.Focus();
        }

        open.Cell.Uncover(entry);
        return text == open.Filled ? open.Draft : open.Draft.WithNote(text);
    }

    /// <param name="Filled">
    /// The text field's contents just after it was filled. They differ from the draft's note if GTK has replaced bytes
    /// that are not UTF-8.
    /// </param>
    private sealed record Session(Draft Draft, Cell Cell, string Filled);
}
