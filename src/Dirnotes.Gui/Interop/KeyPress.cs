using System.Text;

namespace Dirnotes.Gui.Interop;

/// <param name="Symbol">As X11 numbers them.</param>
internal readonly record struct KeyPress(int Symbol, int Modifiers)
{
    private const int ControlAltOrSuper = (1 << 2) | (1 << 3) | (1 << 26);

    public bool IsTab => Symbol == 0xFF09;

    public bool IsBackTab => Symbol == 0xFE20;

    /// <summary>The arrows, Home, End and the page keys, and the same on the keypad.</summary>
    public bool IsMovement => Symbol is (>= 0xFF50 and <= 0xFF57) or (>= 0xFF95 and <= 0xFF9C);

    /// <summary>What it types, if anything.</summary>
    public string? Text =>
        (Modifiers & ControlAltOrSuper) == 0
        && Rune.TryCreate(Gtk.gdk_keyval_to_unicode((uint)Symbol), out Rune rune)
        && !Rune.IsControl(rune)
            ? rune.ToString()
            : null;
}
