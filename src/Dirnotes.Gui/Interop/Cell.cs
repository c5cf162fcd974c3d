namespace Dirnotes.Gui.Interop;

/// <summary>
/// A cell that GTK shows one row after another in. It makes 200 rows of them before a long list appears, so each is
/// as few widgets as it can be, and its text is an inscription, which unlike a label is never measured.
/// </summary>
internal sealed class Cell
{
    /// <summary>Given a row's whole height, an inscription would wrap.</summary>
    private const int Centre = 3;

    private readonly nint item;
    private Widget? icon;
    private Widget? trailer;

    /// <param name="item">The GtkListItem to fill.</param>
    /// <param name="boxed">Whether to leave room for an icon or an editor beside the text.</param>
    public Cell(Widget item, int column, bool boxed)
    {
        (this.item, Column, Text) = (item.Handle, column, Widget.NewInscription(item.Loop));
        Widget = boxed ? Widget.NewBox(item.Loop, 8).Append(Text.Set("hexpand", true).Set("valign", Centre)) : Text;

        // In GTK 4.8 both a cell and its row answer a click, so Ctrl+click would select the row and drop it again.
        item.Set("child", Widget).Set("selectable", false).Set("activatable", false);
    }

    public int Column { get; }

    /// <summary>The row that it shows now, or -1.</summary>
    public int Row => (int)Gtk.gtk_list_item_get_position(item);

    public Widget Widget { get; }

    public Widget Text { get; }

    /// <summary>Made when it is first asked for.</summary>
    public Widget Icon => icon ??= Widget.Prepend(Widget.NewImage(Widget.Loop));

    public bool HasIcon => icon is not null;

    /// <summary>A box after the text, made when it is first asked for.</summary>
    public Widget Trailer
    {
        get
        {
            if (trailer is null)
            {
                trailer = Widget.NewBox(Widget.Loop, 4);
                Widget.Append(trailer.Value);
            }

            return trailer.Value;
        }
    }

    public bool HasTrailer => trailer is not null;

    /// <summary>A text beyond the Latin, Greek and Cyrillic scripts may need a taller line, which style.css gives it.</summary>
    public Widget ShowText(string text) =>
        Text.Set("text", text).Class("other-script", text.Any(c => c > '\u052F' && c != '…'));

    /// <summary>Puts an editor in place of the text and what follows it.</summary>
    public void Cover(Widget editor)
    {
        ShowContents(false);
        Widget.Append(editor);
    }

    public void Uncover(Widget editor)
    {
        Widget.Remove(editor);
        ShowContents(true);
    }

    private void ShowContents(bool visible)
    {
        Text.Set("visible", visible);
        trailer?.Set("visible", visible);
    }
}
