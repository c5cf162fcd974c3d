using System.Runtime.CompilerServices;
using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Gui;

/// <summary>What the table's cells and tooltips show of a row.</summary>
internal sealed class RowCells(Action<string> tagClicked)
{
    private const int CellPadding = 28;
    private const int EllipsizeStart = 1;
    private const int EllipsizeMiddle = 2;
    private const int EllipsizeEnd = 3;

    private readonly ConditionalWeakTable<Cell, Chips> chips = [];

    /// <summary>The width of the note's column in pixels, which decides how many tags a row shows.</summary>
    public int NoteWidth { get; set; }

    public static string Brief(Candidate candidate) =>
        $"{candidate.Label}: {(candidate.Note is { } note ? TerminalText.EscapeLines(TextLayout.Clip(note.Text, 600)) : "(no note)")}";

    public static Cell New(Widget item, int column)
    {
        bool isFigure = (SortKey)column is SortKey.Size or SortKey.Date;
        Cell cell = new(item, column, boxed: !isFigure);
        cell.Text.Set("text-overflow", EllipsizeEnd).Class("figures", isFigure);
        if ((SortKey)column == SortKey.Size)
        {
            cell.Text.Set("xalign", 1.0);
        }

        return cell;
    }

    public static void ShowIcon(Widget image, Row row)
    {
        string? name =
            row.IsParent ? "go-up-symbolic"
            : row.Opens ? "folder-symbolic"
            : row.Kind == FileKind.Symlink ? "insert-link-symbolic"
            : null;
        if (name is null)
        {
            Desktop.ShowIcon(image, row.Path);
        }
        else
        {
            image.Set("icon-name", name);
        }
    }

    public void Fill(Cell cell, Row row)
    {
        switch ((SortKey)cell.Column)
        {
            case SortKey.Name:
                cell.ShowText(row.Name).Set("text-overflow", row.ClipsAtStart ? EllipsizeStart : EllipsizeMiddle);
                ShowIcon(cell.Icon, row);
                break;
            case SortKey.Size:
                cell.Text.Set("text", NoteCount.Amount(row.NotesInside) ?? row.Size);
                break;
            case SortKey.Date:
                cell.Text.Set("text", row.Date);
                break;
            default:
                FillNote(cell, row);
                break;
        }
    }

    public static string Describe(Row row)
    {
        string?[] lines =
        [
            TerminalText.Escape(row.Path.ToString()),
            NoteCount.Phrase(row.NotesInside),
            TerminalText.Escape(row.Note?.Signature ?? ""),
            TagLabel.Of(row.File?.Tags.Shown),
            row.Dispute is { } dispute ? $"\n{dispute.Title}.\n{Brief(dispute.First)}\n{Brief(dispute.Second)}" : null,
        ];
        return string.Join('\n', lines.Where(line => !string.IsNullOrEmpty(line)));
    }

    private void FillNote(Cell cell, Row row)
    {
        string note = row.Excerpt;
        cell.ShowText(note);
        cell.Widget.Class("differs", row.IsMarked);
        if (row.IsMarked || cell.HasIcon)
        {
            cell.Icon.Set("icon-name", "dialog-warning-symbolic").Set("visible", row.IsMarked);
        }

        string[] tags = row.Tags;
        if (tags.Length > 0 || cell.HasTrailer)
        {
            // The tags get what the note does not need, and at least a quarter of the column.
            int room = Math.Max(NoteWidth - CellPadding - cell.Text.WidthOf(note), NoteWidth / 4);
            chips.GetValue(cell, _ => new Chips(cell.Trailer, tagClicked)).Show(tags, room);
        }
    }
}
