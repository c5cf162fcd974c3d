using System.Runtime.InteropServices;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;

namespace Dirnotes.Tui.Interop;

[Flags]
internal enum Emphasis
{
    None = 0,
    Underline = 1 << 17,
    Reverse = 1 << 18,
    Dim = 1 << 20,
    Bold = 1 << 21,
}

internal enum Color : short
{
    Default = -1,
    Red = 1,
    Green = 2,
    Yellow = 3,
    Blue = 4,
    Cyan = 6,
    White = 7,
}

internal readonly record struct Style(Color Color = Color.Default, Emphasis Emphasis = Emphasis.None);

/// <summary>ncursesw, loaded on first use, and used for drawing only.</summary>
internal sealed partial class Curses
{
    private const string Library = "ncursesw";

    private readonly nint window;
    private bool coloured;

    public Curses(string? terminalType)
    {
        nint library = SystemLibrary.Load(
            "libncursesw6 on Debian, ncurses on Arch",
            "libncursesw.so.9",
            "libncursesw.so",
            "libncursesw.so.6"
        );

        NativeLibrary.SetDllImportResolver(typeof(Curses).Assembly, (name, _, _) => name == Library ? library : 0);

        // If TERM has no terminfo entry on this machine, the terminal is probably a new one that also understands the
        // sequences of xterm or vt100.
        string type = Array.Find([terminalType ?? "", "xterm-256color", "xterm", "vt100"], name =>
            name != "" && setupterm(name, 1, out _) == 0 && tigetstr("cup") > 0
        )
            ?? throw new Failure(
                $"there is no terminfo entry for {terminalType ?? "TERM"}, nor for xterm or vt100 (package "
                    + "ncurses-base on Debian)"
            );
        if (newterm(type, fdopen(1, "w"), fdopen(0, "r")) == 0)
        {
            throw new Failure($"the terminal ({type}) could not be set up");
        }

        window = Marshal.ReadIntPtr(NativeLibrary.GetExport(library, "stdscr"));
        raw();
        noecho();
        nonl();
        typeahead(-1);
    }

    /// <summary>
    /// Sets up each text colour on the same background. If the terminal has no colours, styles keep only their
    /// emphasis.
    /// </summary>
    public void UseColours(Color text, Color background)
    {
        coloured =
            has_colors()
            && start_color() == 0
            && use_default_colors() == 0
            && assume_default_colors((int)text, (int)background) == 0;
        for (short color = 1; coloured && color <= (short)Color.White; color++)
        {
            init_pair(color, color, (short)background);
        }
    }

    public void Resize(int columns, int rows)
    {
        resizeterm(rows, columns);
        clearok(window, true);
    }

    public void Erase() => werase(window);

    public void Put(int row, int column, string text, Style style)
    {
        wattrset(window, (int)style.Emphasis | (coloured && style.Color != Color.Default ? (int)style.Color << 8 : 0));
        mvwaddstr(window, row, column, text);
    }

    /// <summary>
    /// Sends the changes to the terminal. After <see cref="Leave"/>, this call also makes ncurses take the terminal
    /// over again.
    /// </summary>
    public void Present((int Row, int Column)? cursor)
    {
        wmove(window, cursor?.Row ?? 0, cursor?.Column ?? 0);
        wrefresh(window);
        curs_set(cursor is null ? 0 : 1);
    }

    /// <summary>
    /// Restores the browser's terminal modes after a stop that cannot be caught (<c>kill -STOP</c>, then <c>fg</c>),
    /// during which the shell has set its own modes.
    /// </summary>
    public static void RestoreModes() => reset_prog_mode();

    public static void Leave() => endwin();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setupterm(string type, int descriptor, out int error);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint tigetstr(string capability);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint newterm(string type, nint output, nint input);

    // The functions that are declared void here do return a status. It is ignored, because it only says that the
    // terminal lacks the feature.
    [LibraryImport(Library)]
    private static partial void endwin();

    [LibraryImport(Library)]
    private static partial void reset_prog_mode();

    [LibraryImport(Library)]
    private static partial void raw();

    [LibraryImport(Library)]
    private static partial void noecho();

    [LibraryImport(Library)]
    private static partial void nonl();

    [LibraryImport(Library)]
    private static partial void typeahead(int descriptor);

    [LibraryImport(Library)]
    [return: MarshalAs(UnmanagedType.U1)]
    private static partial bool has_colors();

    [LibraryImport(Library)]
    private static partial int start_color();

    [LibraryImport(Library)]
    private static partial int use_default_colors();

    [LibraryImport(Library)]
    private static partial int assume_default_colors(int text, int background);

    [LibraryImport(Library)]
    private static partial void init_pair(short pair, short text, short background);

    [LibraryImport(Library)]
    private static partial void resizeterm(int rows, int columns);

    [LibraryImport(Library)]
    private static partial void clearok(nint window, [MarshalAs(UnmanagedType.U1)] bool clear);

    [LibraryImport(Library)]
    private static partial void werase(nint window);

    [LibraryImport(Library)]
    private static partial void wattrset(nint window, int attributes);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial void mvwaddstr(nint window, int row, int column, string text);

    [LibraryImport(Library)]
    private static partial void wmove(nint window, int row, int column);

    [LibraryImport(Library)]
    private static partial void wrefresh(nint window);

    [LibraryImport(Library)]
    private static partial void curs_set(int visibility);

    [LibraryImport(Libc.Name, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint fdopen(int descriptor, string mode);
}
