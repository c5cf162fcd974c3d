using Dirnotes.Browsing;

namespace Dirnotes.Tui;

/// <summary>Which part of a long list is on screen, and how keys and the mouse move through it.</summary>
internal sealed class ListWindow
{
    private const int WheelRows = 3;

    private static readonly Binding[] Bindings = KeyTable.All;

    private int screenRow;

    public int Top { get; private set; }

    public int Height { get; private set; } = 1;

    public static Command? CommandOf(Key key) =>
        Array.Find(Bindings, binding => Array.IndexOf(binding.TerminalKeys, key.Name) >= 0)?.Command;

    /// <summary>Scrolls as little as it takes to show the cursor.</summary>
    public void Place(int row, int height, int cursor, int count)
    {
        (screenRow, Height) = (row, Math.Max(1, height));
        Top = Math.Clamp(Math.Clamp(Top, cursor - Height + 1, cursor), 0, Math.Max(0, count - Height));
    }

    /// <summary>Where a key puts the cursor, or null when it is no movement.</summary>
    public int? Move(Key key, int cursor, int count)
    {
        int? target = key.Name switch
        {
            "WheelUp" => cursor - WheelRows,
            "WheelDown" => cursor + WheelRows,
            "Click" => key.Row >= screenRow && key.Row < screenRow + Math.Min(Height, count - Top)
                ? Top + key.Row - screenRow
                : null,
            _ => CommandOf(key) switch
            {
                Command.Previous => cursor - 1,
                Command.Next => cursor + 1,
                Command.PageUp => cursor - Height,
                Command.PageDown => cursor + Height,
                Command.First => 0,
                Command.Last => count - 1,
                _ => null,
            },
        };
        return target is int row ? Math.Clamp(row, 0, Math.Max(0, count - 1)) : null;
    }
}
