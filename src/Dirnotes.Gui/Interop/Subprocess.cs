using System.Runtime.InteropServices;
using Dirnotes.Xattr;

namespace Dirnotes.Gui.Interop;

/// <summary>Runs another program without a shell, and discards its output.</summary>
internal static unsafe class Subprocess
{
    private const int SilenceStandardOutput = 1 << 3;
    private const int SilenceStandardError = 1 << 5;

    /// <summary>Splits a command line at spaces outside quotes. Empty when its quotes do not match.</summary>
    public static List<string> Split(string commandLine)
    {
        List<string> words = [];
        if (GLib.g_shell_parse_argv(commandLine, out int count, out nint* parsed, 0) != 0)
        {
            for (int i = 0; i < count; i++)
            {
                words.Add(Marshal.PtrToStringUTF8(parsed[i])!);
            }

            GLib.g_strfreev(parsed);
        }

        return words;
    }

    /// <summary>Returns whether the program succeeded. It is killed when the time is up.</summary>
    public static bool Run(List<string> words, TimeSpan patience)
    {
        List<GCHandle> pinned = words.ConvertAll(word =>
            GCHandle.Alloc((byte[])[.. LosslessUtf8.Encode(word), 0], GCHandleType.Pinned)
        );
        nint[] arguments = [.. pinned.Select(word => word.AddrOfPinnedObject()), 0];
        using Owned process = new(GLib.g_subprocess_newv(arguments, SilenceStandardOutput | SilenceStandardError, 0));
        pinned.ForEach(word => word.Free());
        if (process.Handle == 0)
        {
            return false;
        }

        bool hasSucceeded = false;
        Thread waiter = new(() => hasSucceeded = GLib.g_subprocess_wait_check(process.Handle, 0, 0) != 0)
        {
            IsBackground = true,
        };
        waiter.Start();
        if (!waiter.Join(patience))
        {
            GLib.g_subprocess_force_exit(process.Handle);
            waiter.Join();
        }

        return hasSucceeded;
    }
}
