using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;

namespace Dirnotes.CommandLine;

/// <summary>A line on the terminal that appears once a job has proved to be long, and leaves no trace.</summary>
internal sealed class ProgressLine(Invocation run) : IDisposable
{
    private const int DelayMilliseconds = 400;
    private const int IntervalMilliseconds = 100;

    private long due = Environment.TickCount64 + DelayMilliseconds;

    public void Show(JobProgress progress)
    {
        if (Environment.TickCount64 >= due && run.ShowsProgress)
        {
            due = Environment.TickCount64 + IntervalMilliseconds;
            run.ShowStatusLine(
                TextLayout.Clip(
                    TerminalText.Escape(progress.ToString()),
                    (OpenFile.StandardError.WindowSize()?.Columns ?? 80) - 1
                )
            );
        }
    }

    public void Dispose() => run.ShowStatusLine("");
}
