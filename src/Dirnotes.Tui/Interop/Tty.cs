using System.Runtime.InteropServices;
using Dirnotes.Platform.Interop;

namespace Dirnotes.Tui.Interop;

/// <summary>
/// The terminal as a device: waiting for keys and signals, the modes that ncurses does not know, and job control.
/// </summary>
internal sealed unsafe partial class Tty : IDisposable
{
    private const int IllegalInstruction = 4;
    private const int Abort = 6;
    private const int RoomForSigaction = 256;

    /// <summary>
    /// The most urgent first. The first four end the browser, and the third to fifth can come from the keyboard. Unless
    /// SIGCONT is caught, the runtime answers it by putting back the modes that the terminal had at the start.
    /// </summary>
    private static readonly PosixSignal[] Caught =
    [
        PosixSignal.SIGTERM,
        PosixSignal.SIGHUP,
        PosixSignal.SIGINT,
        PosixSignal.SIGQUIT,
        PosixSignal.SIGTSTP,
        PosixSignal.SIGWINCH,
        PosixSignal.SIGCONT,
    ];

    private readonly bool[] pending = new bool[Caught.Length];
    private readonly List<PosixSignalRegistration> registrations = [];
    private readonly int[] wakeUp = new int[2];

    /// <summary>
    /// This must be constructed before ncurses starts, because ncurses installs no handler for a signal that already
    /// has one.
    /// </summary>
    public Tty()
    {
        _ = pipe2(wakeUp, IPlatform.Current.CloseOnExec);
        foreach ((int index, PosixSignal caught) in Caught.Index())
        {
            registrations.Add(PosixSignalRegistration.Create(caught, context =>
                {
                    context.Cancel = true;
                    pending[index] = true;
                    Wake();
                }));
        }

        _ = signal(Abort, (nint)(delegate* unmanaged<int, void>)&OnCrash);
        _ = signal(IllegalInstruction, (nint)(delegate* unmanaged<int, void>)&OnCrash);
    }

    public bool IsEnding => Array.IndexOf(pending, true) is >= 0 and < 4;

    /// <summary>Turns on mouse reports and bracketed paste.</summary>
    public static void Enter() => Send("\e[?1000h\e[?1006h\e[?2004h"u8);

    /// <summary>Gives the terminal back as it was.</summary>
    public static void Leave()
    {
        Send("\e[?2004l\e[?1006l\e[?1000l"u8);
        Curses.Leave();
    }

    /// <summary>Stops the job as Ctrl-Z would, and returns when it is continued.</summary>
    public static void Stop()
    {
        int stop = IPlatform.Current.StopSignal;
        byte* handler = stackalloc byte[RoomForSigaction];
        _ = sigaction(stop, null, handler);
        _ = signal(stop, 0);
        _ = kill(0, stop);
        _ = sigaction(stop, handler, null);
    }

    /// <summary>Ends a <see cref="Wait"/>. Any thread may call it.</summary>
    public void Wake() => Libc.write(wakeUp[1], [0], 1);

    public PosixSignal? TakeSignal()
    {
        int index = Array.IndexOf(pending, true);
        Array.Clear(pending, Math.Max(0, index), index < 0 ? 0 : 1);
        return index < 0 ? null : Caught[index];
    }

    /// <summary>A Ctrl-C or Ctrl-Z that was typed at another program was not meant for us.</summary>
    public void ForgetKeyboardSignals() => Array.Clear(pending, 2, 3);

    /// <summary>
    /// Sleeps until there is input or a signal, or the time is up; -1 means no limit. Returns true if standard input
    /// has data or has reached its end.
    /// </summary>
    public bool Wait(int milliseconds)
    {
        Span<Libc.PollRequest> requests =
        [
            new(0, Libc.PollRequest.Readable),
            new(wakeUp[0], Libc.PollRequest.Readable),
        ];
        if (Libc.poll(requests, 2, milliseconds) > 0 && requests[1].Happened != 0)
        {
            Libc.read(wakeUp[0], stackalloc byte[64], 64);
        }

        return requests[0].Happened != 0;
    }

    public void Dispose()
    {
        _ = signal(Abort, 0);
        _ = signal(IllegalInstruction, 0);
        registrations.ForEach(registration => registration.Dispose());
    }

    /// <summary>
    /// Restores the terminal on SIGABRT and SIGILL, which kill the process without running any finally block.
    /// </summary>
    [UnmanagedCallersOnly]
    private static void OnCrash(int number)
    {
        signal(number, 0);
        Leave();
        _ = kill(Environment.ProcessId, number);
    }

    [LibraryImport(Libc.Name)]
    private static partial int pipe2(Span<int> ends, int flags);

    [LibraryImport(Libc.Name)]
    private static partial nint signal(int number, nint handler);

    [LibraryImport(Libc.Name)]
    private static partial int sigaction(int number, byte* action, byte* previous);

    [LibraryImport(Libc.Name)]
    private static partial int kill(int process, int number);

    private static void Send(ReadOnlySpan<byte> bytes) => Libc.write(1, bytes, bytes.Length);
}
