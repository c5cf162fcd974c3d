using Dirnotes.Core.Browsing;
using Dirnotes.Core.Notes;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>Edits a one-line note in its row. Whatever ends the edit saves it, except Esc.</summary>
internal sealed class RowEditor
{
    private readonly Browser browser;
    private readonly FileTable table;
    private readonly Widget entry;
    private readonly Action<List<Row>, string> save;
    private Session? session;

    public RowEditor(Layout layout, Browser browser, FileTable table, Action<List<Row>, string> save)
    {
        (this.browser, this.table, this.save, entry) = (browser, table, save, layout["row-editor"]);
        entry.On("activate", () => End(keep: true, refocus: true));

        // Later, because GTK is still in the middle of moving the focus.
        layout["row-editor-focus"]
            .On("leave", () =>
            {
                Session? left = session;
                entry.Loop.Post(() => EndIf(left == session));
            });
        table.View.Unbound = cell => EndIf(cell == session?.Cell);
    }

    /// <summary>False when the note cannot be edited here: it has several lines, or its row is not on screen.</summary>
    public bool Begin(Row row)
    {
        End(keep: true);
        string text = browser.NoteOf(row)?.Text ?? "";
        if (
            text.Length > 1000
            || text.Contains('\n')
            || table.View.CellAt(browser.Cursor, (int)SortKey.Note) is not { } cell
        )
        {
            return false;
        }

        table.View.ScrollTo(browser.Cursor);
        cell.Text.Set("visible", false);
        cell.Widget.Append(entry.Set("text", text));
        session = new Session(row, cell, entry.Text());
        table.IsEditing = true;
        entry.FocusAtEnd();
        return true;
    }

    /// <summary>After a refresh, the edit goes on only if its file is still in that row.</summary>
    public void RowsReplaced() =>
        EndIf(
            session is { } open && browser.Rows.ElementAtOrDefault(open.Cell.Row)?.Path != open.Row.Path,
            refocus: true
        );

    /// <summary>Returns whether an edit was going on.</summary>
    public bool End(bool keep, bool refocus = false)
    {
        if (session is not { } ended)
        {
            return false;
        }

        session = null;
        table.IsEditing = false;
        string text = entry.Text();
        if (refocus)
        {
            table.Focus();
        }

        ended.Cell.Widget.Remove(entry);
        ended.Cell.Text.Set("visible", true);
        if (keep && text != ended.Before)
        {
            save([ended.Row], text);
        }

        return true;
    }

    private void EndIf(bool condition, bool refocus = false)
    {
        if (condition)
        {
            End(keep: true, refocus);
        }
    }

    private sealed class Session(Row row, Cell cell, string before)
    {
        public Row Row => row;

        public Cell Cell => cell;

        public string Before => before;
    }
}
