using System.Runtime.InteropServices;
using System.Text;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Tui.Interop;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Tui;

/// <summary>The terminal while the browser has it: cells to draw in, and keys to wait for.</summary>
internal sealed class Screen : IDisposable
{
    private const int EscapeDelayMilliseconds = 30;
    private const int RepeatMilliseconds = 700;

    private readonly Tty tty;
    private readonly Curses curses;
    private readonly List<byte> input = [];
    private readonly bool isUnicode;
    private readonly List<Action> posted = [];
    private long? lastEscape;

    public Screen(Variables variables, Theme theme)
    {
        // A login that has lost its locale, as happens over ssh, nearly always still has a UTF-8 terminal, so C.UTF-8
        // is tried. Only an explicit LC_ALL=C or LC_ALL=POSIX is taken as a request for ASCII.
        string? locale = Host.AdoptLocale();
        locale =
            locale is null or "C" or "POSIX" && variables("LC_ALL") is not ("C" or "POSIX")
                ? Host.AdoptLocale("C.UTF-8")
                : locale;
        isUnicode = locale?.Replace("-", "").Contains("utf8", StringComparison.OrdinalIgnoreCase) == true;

        Theme = theme;
        tty = new Tty();
        curses = new Curses(variables("TERM"));
        if (theme.HasColour)
        {
            curses.UseColours(theme.Text, theme.Background);
        }

        TakeOver();
    }

    public Theme Theme { get; }

    public int Width { get; private set; }

    public int Height { get; private set; }

    /// <summary>Whether keys are waiting, so that drawing can wait too.</summary>
    public bool HasInput => KeyDecoder.Decode(CollectionsMarshal.AsSpan(input)) is not null;

    /// <summary>Whether the last key was an Esc that came soon after another, as from a finger that bounced.</summary>
    public bool IsEscapeRepeated { get; private set; }

    /// <summary>
    /// Queues an action, which <c>ReadKey</c> runs while it waits for a key. Any thread may call this.
    /// </summary>
    public void Post(Action action)
    {
        lock (posted)
        {
            if (!posted.Contains(action))
            {
                posted.Add(action);
                tty.Wake();
            }
        }
    }

    public void Erase() => curses.Erase();

    /// <summary>
    /// Draws escaped text, clipped to a width and padded to it. By default that is the rest of the row.
    /// </summary>
    public void Put(int row, int column, string text, Style style = default, int width = int.MaxValue)
    {
        width = Math.Min(width, Width - column);
        if (width > 0 && row >= 0 && row < Height)
        {
            text = TextLayout.Pad(TextLayout.Clip(text, width), width);
            curses.Put(row, column, isUnicode ? text : AsAscii(text), style);
        }
    }

    /// <summary>A rule across the screen, with a title in it.</summary>
    public void Rule(int row, string title)
    {
        Put(row, 0, new string('─', Width), Theme.Faint);
        Put(
            row,
            1,
            $" {title} ",
            Theme.Strong,
            title.Length == 0 ? 0 : Math.Min(Width - 2, TextLayout.Width(title) + 2)
        );
    }

    public void Present((int Row, int Column)? cursor = null) => curses.Present(cursor);

    /// <summary>Sleeps until a key comes. A change of size, or a posted action, gives <see cref="Key.None"/>.</summary>
    /// <exception cref="Terminated">A signal asked the browser to end, or the terminal has gone.</exception>
    public Key ReadKey()
    {
        while (true)
        {
            if (HandleSignal() || (input.Count == 0 && RunPosted()))
            {
                return Key.None;
            }

            (Key Key, int Length)? decoded = KeyDecoder.Decode(CollectionsMarshal.AsSpan(input));

            // An escape byte that nothing follows at once is the Esc key, not the start of a sequence. Longer
            // incomplete input is probably a paste, which may pause, so the wait for its end is longer.
            int patience =
                input.Count == 0 ? -1
                : input.Count > 5 ? 2000
                : EscapeDelayMilliseconds;
            if (decoded is null && (Fill(patience) || input.Count == 0))
            {
                continue;
            }

            (Key key, int length) = decoded ?? (input is [0x1B] ? new Key("Esc") : Key.None, input.Count);
            input.RemoveRange(0, length);
            NoteKey(isEscape: key.Name == "Esc");
            if (key.Name is not ("Ctrl+Z" or "Ctrl+L"))
            {
                return key;
            }

            Lend(key.Name == "Ctrl+Z" ? Tty.Stop : null);
            return Key.None;
        }
    }

    /// <summary>
    /// For long jobs: whether Esc or Ctrl-C was pressed, or a signal asked the browser to end. Other keys stay queued,
    /// unless Esc or Ctrl-C discards them.
    /// </summary>
    public bool WantsToCancel()
    {
        Fill(0);
        bool cancel = input.Contains(3) || input is [.., 0x1B];
        if (cancel)
        {
            input.Clear();
            NoteKey(isEscape: true);
        }

        return cancel || tty.IsEnding;
    }

    /// <summary>
    /// Restores the terminal's normal modes while an action runs, such as an external editor, and then takes the
    /// terminal over again.
    /// </summary>
    public void Lend(Action? borrower)
    {
        Tty.Leave();
        try
        {
            borrower?.Invoke();
        }
        finally
        {
            tty.ForgetKeyboardSignals();
            TakeOver();
        }
    }

    public void Dispose()
    {
        Tty.Leave();
        tty.Dispose();
    }

    private static string AsAscii(string text) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(
                text.EnumerateRunes()
                    .Select(rune =>
                        rune.Value switch
                        {
                            < 0x80 => rune.ToString(),
                            '─' => "-",
                            '│' => "|",
                            '…' => "~",
                            '↑' => "^",
                            '↓' => "v",
                            _ => new string('?', TextLayout.Width(rune)),
                        }
                    )
            );

    private void NoteKey(bool isEscape)
    {
        long now = Environment.TickCount64;
        IsEscapeRepeated = isEscape && now - lastEscape < RepeatMilliseconds;
        lastEscape = isEscape ? now : null;
    }

    private bool RunPosted()
    {
        List<Action> due;
        lock (posted)
        {
            due = [.. posted];
            posted.Clear();
        }

        due.ForEach(action => action());
        return due.Count > 0;
    }

    private void TakeOver()
    {
        Measure();
        curses.Present(null);
        Tty.Enter();
    }

    private void Measure()
    {
        (Width, Height) = OpenFile.StandardOutput.WindowSize() ?? (80, 24);
        curses.Resize(Width, Height);
    }

    private bool HandleSignal()
    {
        switch (tty.TakeSignal())
        {
            case null:
                return false;
            case PosixSignal.SIGWINCH:
                Measure();
                return true;
            case PosixSignal.SIGCONT:
                Curses.RestoreModes();
                Measure();
                return true;
            case PosixSignal.SIGTSTP:
                Lend(Tty.Stop);
                return true;
            case PosixSignal signal:
                throw new Terminated(
                    signal switch
                    {
                        PosixSignal.SIGHUP => 1,
                        PosixSignal.SIGINT => 2,
                        PosixSignal.SIGQUIT => 3,
                        _ => 15,
                    }
                );
        }
    }

    private bool Fill(int milliseconds)
    {
        if (!tty.Wait(milliseconds))
        {
            return false;
        }

        Span<byte> bytes = stackalloc byte[4096];
        nint count = Libc.read(0, bytes, bytes.Length);
        if (OsError.Of(count).Kind is Errno.Interrupted or Errno.TryAgain)
        {
            return false;
        }

        input.AddRange(count > 0 ? bytes[..(int)count] : throw new Terminated(1));
        return true;
    }
}

/// <summary>Unwinds every dialog when the browser must end.</summary>
internal sealed class Terminated(int signal) : OperationCanceledException
{
    public ExitStatus Status => (ExitStatus)(128 + signal);
}
