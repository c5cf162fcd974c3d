namespace Dirnotes.Gui.Interop;

/// <summary>
/// A table cell, which GTK reuses for different rows. GTK makes cells for 200 rows before a long list appears, so a
/// cell has as few widgets as possible. Its text is a GtkInscription, which unlike a label never measures its text.
/// </summary>
internal sealed class Cell
{
    /// <summary>
    /// The text is centred vertically, because an inscription that fills the row's height would wrap.
    /// </summary>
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

    /// <summary>
    /// A text beyond the Latin, Greek and Cyrillic scripts may need a taller line, which style.css gives it.
    /// </summary>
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
