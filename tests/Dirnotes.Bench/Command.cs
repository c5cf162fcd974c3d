using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Dirnotes.Bench;

/// <summary>
/// A program to time. It is started by posix_spawn: Process.Start adds a cost to both sides that would flatter
/// every ratio of short runs.
/// </summary>
internal sealed unsafe partial record Command(string Directory, string[] Environment, string[] Arguments)
{
    public string Output { get; init; } = "/dev/null";

    /// <summary>Where stderr goes, to be shown only after a failure.</summary>
    public static string Errors { get; } = Path.GetTempFileName();

    public int ExpectedStatus { get; init; }

    /// <summary>Runs before each measured run, untimed.</summary>
    public Action<Command>? Prepare { get; init; }

    public double Milliseconds()
    {
        const int WriteCreateTruncate = 0x241;
        Prepare?.Invoke(this);
        nint[] argv = [.. Arguments.Select(Marshal.StringToCoTaskMemUTF8), 0];
        nint[] envp = [.. Environment.Select(Marshal.StringToCoTaskMemUTF8), 0];
        byte* actions = stackalloc byte[256];
        _ = posix_spawn_file_actions_init(actions);
        _ = posix_spawn_file_actions_addchdir_np(actions, Directory);
        _ = posix_spawn_file_actions_addopen(actions, 1, Output, WriteCreateTruncate, 0b110_100_100);
        _ = posix_spawn_file_actions_addopen(actions, 2, Errors, WriteCreateTruncate, 0b110_100_100);

        long start = Stopwatch.GetTimestamp();
        int error = posix_spawn(out int pid, Arguments[0], actions, 0, argv, envp);
        int status = 0;
        while (error == 0 && waitpid(pid, out status, 0) < 0 && Marshal.GetLastPInvokeError() == 4) { }

        double elapsed = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        _ = posix_spawn_file_actions_destroy(actions);
        Array.ForEach([.. argv, .. envp], Marshal.FreeCoTaskMem);
        return error == 0 && status == ExpectedStatus << 8
            ? elapsed
            : throw new InvalidOperationException(
                $"{string.Join(' ', Arguments.Take(4))}: errno {error}, wait status "
                    + $"{status}\n{File.ReadAllText(Errors)}"
            );
    }

    public string Text()
    {
        string file = Path.GetTempFileName();
        (this with { Output = file }).Milliseconds();
        string text = File.ReadAllText(file);
        File.Delete(file);
        return text;
    }

    public double PeakMegabytes() => TimeAndMemory().Megabytes;

    /// <summary>Both from one run, for work that cannot be done twice.</summary>
    public (double Milliseconds, double Megabytes) TimeAndMemory()
    {
        (double milliseconds, double kilobytes) = ByGnuTime("%M");
        return (milliseconds, kilobytes / 1024);
    }

    public double PageFaults() => ByGnuTime("%R").Figure;

    /// <summary>
    /// GNU time starts the program, because a child of this process would report this process's own peak.
    /// </summary>
    private (double Milliseconds, double Figure) ByGnuTime(string format)
    {
        string file = Path.GetTempFileName();
        Command timed = this with { Arguments = ["/usr/bin/time", "-q", "-f", format, "-o", file, .. Arguments] };
        (double, double) result = (timed.Milliseconds(), double.Parse(File.ReadAllText(file)));
        File.Delete(file);
        return result;
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int posix_spawn(
        out int pid,
        string path,
        byte* actions,
        nint attributes,
        nint[] argv,
        nint[] envp
    );

    [LibraryImport("libc")]
    private static partial int posix_spawn_file_actions_init(byte* actions);

    [LibraryImport("libc")]
    private static partial int posix_spawn_file_actions_destroy(byte* actions);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int posix_spawn_file_actions_addchdir_np(byte* actions, string path);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int posix_spawn_file_actions_addopen(
        byte* actions,
        int descriptor,
        string path,
        int flags,
        int mode
    );

    [LibraryImport("libc", SetLastError = true)]
    private static partial int waitpid(int pid, out int status, int options);
}
