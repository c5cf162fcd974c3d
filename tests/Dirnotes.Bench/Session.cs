using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Dirnotes.Bench;

/// <summary>A program that keeps running while it is measured.</summary>
internal sealed partial class Session : IDisposable
{
    private readonly Process process;

    public Session(Command command)
    {
        ProcessStartInfo start = new(command.Arguments[0], command.Arguments[1..])
        {
            WorkingDirectory = command.Directory,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        start.Environment.Clear();
        Array.ForEach(command.Environment, pair => start.Environment[pair.Split('=', 2)[0]] = pair.Split('=', 2)[1]);
        process = Process.Start(start)!;
    }

    public int Id => process.Id;

    /// <summary>The one child, for a program that only wraps another.</summary>
    public int ChildId => int.Parse(File.ReadAllText($"/proc/{Id}/task/{Id}/children"));

    /// <summary>The processor time that its first thread has used.</summary>
    public double MainThreadMilliseconds =>
        double.Parse(File.ReadAllText($"/proc/{Id}/task/{Id}/schedstat").Split(' ')[0]) / 1e6;

    public static double Megabytes(int id, string field) =>
        double.Parse(
            File.ReadLines($"/proc/{id}/status")
                .First(line => line.StartsWith(field))
                .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)[1]
        ) / 1024;

    /// <summary>
    /// The processor time that a process has used. Its clock also counts the threads that have ended, which /proc no
    /// longer lists.
    /// </summary>
    public static double CpuMilliseconds(int id)
    {
        if (GetCpuClock(id, out int clock) != 0 || GetTime(clock, out TimeSpec time) != 0)
        {
            throw new InvalidOperationException($"process {id} has no processor clock");
        }

        return (time.Seconds * 1e3) + (time.Nanoseconds / 1e6);
    }

    public static double Time(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    public void ResetPeakMemory() => File.WriteAllText($"/proc/{Id}/clear_refs", "5");

    public void Send(string keys)
    {
        process.StandardInput.Write(keys);
        process.StandardInput.Flush();
    }

    /// <summary>Reads output until it holds a text, and returns it.</summary>
    public string Await(string text)
    {
        byte[] buffer = new byte[65536];
        string seen = "";
        while (!seen.Contains(text))
        {
            int count = process.StandardOutput.BaseStream.Read(buffer);
            seen +=
                count > 0
                    ? Encoding.Latin1.GetString(buffer, 0, count)
                    : throw new InvalidOperationException($"ended without '{text}': {seen}");
        }

        return seen;
    }

    /// <summary>Waits until it has not run for longer than a watcher waits for quiet.</summary>
    public void WaitUntilIdle()
    {
        double before;
        do
        {
            before = CpuMilliseconds(Id);
            Thread.Sleep(1200);
        } while (before != CpuMilliseconds(Id));
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "clock_getcpuclockid")]
    private static partial int GetCpuClock(int process, out int clock);

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int GetTime(int clock, out TimeSpec time);

    private readonly record struct TimeSpec(long Seconds, long Nanoseconds);
}
