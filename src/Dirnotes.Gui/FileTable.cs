using Dirnotes.Core.Browsing;
using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>The table of files: it shows the model's rows, and hands clicks and selections back.</summary>
internal sealed class FileTable
{
    private const int Page = 64;
    private const int EllipsizeStart = 1;
    private const int EllipsizeMiddle = 2;
    private const int EllipsizeEnd = 3;

    private readonly Browser browser;
    private readonly ColumnView view;
    private readonly Widget menu;
    private readonly Widget empty;

    public FileTable(Layout layout, Browser browser)
    {
        (this.browser, menu, empty) = (browser, layout["context"], layout["empty"]);

        // In the order of SortKey.
        view = new ColumnView(layout, ["name", "size", "date", "note"])
        {
            Created = Prepare,
            Fill = Fill,
            SelectionChanged = TakeSelection,
            SortChosen = (descending, column) => browser.Show(browser.Wanted with { Sort = (SortKey)column, Reversed = descending != IsLargestFirst((SortKey)column) }),
        };
    }

    public ColumnView View => view;

    public Action? CursorMoved { get; set; }

    /// <param name="jump">Whether the cursor has gone somewhere else, so that the view must follow it.</param>
    /// <param name="focus">Whether the table should take the keyboard then.</param>
    public void Show(bool jump, bool focus)
    {
        View shown = browser.View;
        IEnumerable<int> selected = browser.Selection.Count == 0 ? [browser.Cursor] : Enumerable.Range(0, browser.Rows.Count).Where(i => browser.Selection.Contains(browser.Rows[i].Path));
        view.Show(browser.Rows.Count, selected, (int)shown.Sort, shown.Reversed != IsLargestFirst(shown.Sort));
        empty.Say(browser.Rows is [] or [{ IsParent: true }] ? shown is { Search: null, Filter: "" } ? "This folder is empty" : "Nothing found" : null);
        if (jump)
        {
            // Scrolling needs the new rows to have been laid out.
            view.Widget.Loop.Post(() =>
            {
                view.ScrollTo(browser.Cursor);
                if (focus)
                {
                    Focus();
                }
            });
        }
    }

    public void Focus() => view.Focus(browser.Cursor);

    public void ShowMenu()
    {
        view.ScrollTo(browser.Cursor);
        menu.PopUp(view.CellAt(browser.Cursor, 0)?.Box ?? view.Widget, 40, 28);
    }

    private static bool IsLargestFirst(SortKey key) => key is SortKey.Size or SortKey.Date;

    private static string Brief(Note? note) => note is null ? "(no note)" : TerminalText.EscapeLines(TextLayout.Clip(note.Text, 600));

    private void Prepare(Cell cell)
    {
        SortKey column = (SortKey)cell.Column;
        cell.Label.Set("xalign", column == SortKey.Size ? 1.0 : 0.0).Set("ellipsize", EllipsizeEnd).Class("dim-label", IsLargestFirst(column)).Class("figures", IsLargestFirst(column));
        if (column == SortKey.Note)
        {
            // Asking for little lets the column take whatever is left instead of pushing the table wider.
            cell.Label.Set("width-chars", 12).Set("max-width-chars", 12);
        }

        cell.Box.OnRightClick(click =>
        {
            if (!view.Selected.Contains(cell.Row))
            {
                view.Select([cell.Row]);
            }

            menu.PopUp(cell.Box, click.X, click.Y);
        });
    }

    private void Fill(Cell cell)
    {
        if (cell.Row >= browser.Rows.Count)
        {
            return;
        }

        Row row = browser.Visible(cell.Row / Page * Page, Page)[cell.Row % Page];
        SortKey column = (SortKey)cell.Column;
        cell.Label.Set("label", column switch { SortKey.Name => row.Name, SortKey.Size => row.Size, SortKey.Date => row.Date, _ => row.Excerpt(browser.View.Mode) });
        cell.Box.Set("tooltip-text", row.IsParent ? null : Tooltip(row));
        if (column == SortKey.Note)
        {
            cell.Box.Class("differs", row.IsMarked);
            if (row.IsMarked || cell.HasIcon)
            {
                cell.Icon.Set("icon-name", "dialog-warning-symbolic").Set("visible", row.IsMarked);
            }
        }
        else if (column == SortKey.Name)
        {
            cell.Label.Set("ellipsize", row.IsHit ? EllipsizeStart : EllipsizeMiddle);
            if (row.Opens || row.Kind == FileKind.Symlink)
            {
                cell.Icon.Set("icon-name", row.IsParent ? "go-up-symbolic" : row.Opens ? "folder-symbolic" : "insert-link-symbolic");
            }
            else
            {
                Desktop.ShowIcon(cell.Icon, row.Path);
            }
        }
    }

    private string Tooltip(Row row) => TerminalText.Escape(row.Path.ToString())
        + (browser.NoteOf(row)?.Signature is { } signature ? $"\n{TerminalText.Escape(signature)}" : "")
        + (row.IsMarked ? $"\n\nThe two homes differ.\nAttributes: {Brief(row.State.InAttributes)}\nDatabase: {Brief(row.State.InDatabase)}" : "");

    private void TakeSelection()
    {
        List<int> selected = view.Selected.FindAll(row => row < browser.Rows.Count);
        if (selected.Count == 0)
        {
            // Actions fall back on the current row, so it must be seen to be chosen.
            view.Select([browser.Cursor]);
            return;
        }

        browser.Cursor = selected.Contains(browser.Cursor) ? browser.Cursor : selected[0];
        browser.Selection.Clear();
        if (selected.Count > 1)
        {
            browser.Selection.UnionWith(selected.Select(row => browser.Rows[row].Path));
        }

        CursorMoved?.Invoke();
    }
}
