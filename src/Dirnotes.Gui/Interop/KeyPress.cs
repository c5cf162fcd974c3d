using System.Text;

namespace Dirnotes.Gui.Interop;

/// <param name="Symbol">The key's X11 keysym.</param>
internal readonly record struct KeyPress(int Symbol, int Modifiers)
{
    private const int Shift = 1 << 0;
    private const int Control = 1 << 2;
    private const int ControlAltOrSuper = Control | (1 << 3) | (1 << 26);

    public bool IsTab => Symbol == 0xFF09;

    public bool IsBackTab => Symbol == 0xFE20;

    /// <summary>Down or Page Down, also on the keypad, without a modifier.</summary>
    public bool IsDownward => Symbol is 0xFF54 or 0xFF56 or 0xFF99 or 0xFF9B && (Modifiers & ControlAltOrSuper) == 0;

    /// <summary>Enter, also on the keypad, without Shift or another modifier.</summary>
    public bool IsEnter => Symbol is 0xFF0D or 0xFF8D && (Modifiers & (Shift | ControlAltOrSuper)) == 0;

    public bool IsPageUp => Symbol == 0xFF55;

    public bool IsPageDown => Symbol == 0xFF56;

    public bool IsUndo => IsControlAnd('z') && (Modifiers & Shift) == 0;

    public bool IsRedo => IsControlAnd('y') || (IsControlAnd('z') && !IsUndo);

    /// <summary>The arrows, Home, End and the page keys, and the same on the keypad.</summary>
    public bool IsMovement => Symbol is (>= 0xFF50 and <= 0xFF57) or (>= 0xFF95 and <= 0xFF9C);

    /// <summary>What it types, if anything.</summary>
    public string? Text =>
        (Modifiers & ControlAltOrSuper) == 0
        && Rune.TryCreate(Gtk.gdk_keyval_to_unicode((uint)Symbol), out Rune rune)
        && !Rune.IsControl(rune)
            ? rune.ToString()
            : null;

    private bool IsControlAnd(char letter) =>
        (Modifiers & ControlAltOrSuper) == Control && (Symbol == letter || Symbol == char.ToUpperInvariant(letter));
}
