using System.Runtime.InteropServices;
using Dirnotes.Platform.Interop;

namespace Dirnotes.Gui.Interop;

/// <summary>GTK, loaded on first use, and its event loop.</summary>
internal sealed class MainLoop
{
    private const int AfterDrawing = 200;
    private const string Renderer = "GSK_RENDERER";

    private readonly nint loop = GLib.g_main_loop_new(0, 0);

    private MainLoop() { }

    /// <summary>Told of any exception in a callback.</summary>
    public Action<Exception>? Failed { get; set; }

    public static string? Display(Variables variables) => variables("WAYLAND_DISPLAY") ?? variables("DISPLAY");

    /// <summary>Starts GTK, or says why there can be no window.</summary>
    public static MainLoop? TryStart(Variables variables, out string? obstacle)
    {
        const string Packages = "package libgtk-4-1 on Debian, gtk4 on Arch and FreeBSD";
        string? display = Display(variables);
        obstacle =
            display is null
                ? "the desktop browser needs a display, and neither DISPLAY nor WAYLAND_DISPLAY is set; dirnotes-tui works in a terminal"
            : !NativeLibrary.TryLoad(Gtk.Library, out _)
                ? $"the desktop browser needs GTK 4, and {Gtk.Library} is not installed ({Packages})"
            : Gtk.gtk_get_minor_version() < 8 ? $"the desktop browser needs GTK 4.8 or later ({Packages})"
            : null;
        if (obstacle is not null)
        {
            return null;
        }

        // The name is the window's class, by which a desktop finds our icon.
        GLib.g_set_prgname("dirnotes");
        Host.IgnoreClosedPipe();
        obstacle = Gtk.gtk_init_check() == 0 ? $"the display {display} cannot be opened" : null;
        return obstacle is null ? new MainLoop() : null;
    }

    /// <summary>Shows the window and runs until <see cref="Quit"/>.</summary>
    public void Run(Widget window, Variables variables)
    {
        // The cairo renderer is used, because a table of text gains nothing from OpenGL, which takes a second to start
        // where it is emulated in software.
        bool ours = variables(Renderer) is null && GLib.g_setenv(Renderer, "cairo", 1) != 0;
        Gtk.gtk_window_present(window.Handle);
        if (ours)
        {
            GLib.g_unsetenv(Renderer);
        }

        GLib.g_main_loop_run(loop);
    }

    public void Quit() => GLib.g_main_loop_quit(loop);

    /// <summary>Runs an action on the loop's thread. Any thread may ask.</summary>
    public void Post(Action action, int milliseconds = 0) =>
        _ = GLib.g_timeout_add_full(
            AfterDrawing,
            (uint)milliseconds,
            Callback.DataFirst,
            Pin(action, again: false),
            Callback.Release
        );

    /// <summary>For SIGHUP, SIGINT and SIGTERM.</summary>
    public void OnTermination(Action action) =>
        Array.ForEach([1, 2, 15], signal =>
            _ = GLib.g_unix_signal_add_full(0, signal, Callback.DataFirst, Pin(action, again: true), Callback.Release)
        );

    internal void Report(Exception exception)
    {
        try
        {
            Failed?.Invoke(exception);
        }
        catch (Exception)
        {
            // Showing the failure has failed too. Native frames lie below, and nothing may be thrown through them.
        }
    }

    private nint Pin(Action action, bool again) => new Callback(this, _ =>
        {
            action();
            return again ? 1 : 0;
        }).Pin();
}
