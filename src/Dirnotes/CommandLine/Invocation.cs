using System.Text;
using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.CommandLine;

/// <summary>
/// One run of one command: its operands, streams and environment, and the only place that prints a failure.
/// </summary>
internal sealed class Invocation(Variables variables) : IReporter, IServiceProvider
{
    private readonly Output errors = new(OpenFile.StandardError);

    /// <summary>When to show progress next. A job that is done by then shows none.</summary>
    private long progressDue = Environment.TickCount64 + 400;

    private bool isProgressShown;

    public Variables Variables => variables;

    public Output Out => field ??= new(OpenFile.StandardOutput) { Flushing = MakeWayForResults };

    /// <summary>What messages begin with: the name that the user typed.</summary>
    public string Name { get; set; } = "dirnotes";

    public bool NamesACommand => Name != "dirnotes";

    public Syntax? Syntax { get; set; }

    public List<string> Operands { get; set; } = [];

    public ExitStatus Status { get; set; }

    /// <summary>The width to wrap to: COLUMNS, else the terminal's, else 80.</summary>
    public int Columns =>
        ushort.TryParse(variables("COLUMNS"), out ushort set) && set > 0
            ? set
            : OpenFile.StandardOutput.WindowSize()?.Columns ?? 80;

    /// <summary>Whether a path leads to a regular file, and somebody is there to answer a question about it.</summary>
    public static bool MayAskAbout(BytePath path) =>
        FileSystem.Find(path, follow: true)?.Kind == FileKind.Regular && OpenFile.StandardInput.IsTerminal();

    public List<BytePath> Paths(int skip = 0) => Operands[skip..].ConvertAll(operand => new BytePath(operand));

    /// <summary>Finds the files whose notes some paths stand for, and reports those that are not there.</summary>
    public List<LocatedFile> Locate(IEnumerable<BytePath> paths) =>
        new Locator().LocateAll(paths, this).ConvertAll(Views.Follow);

    public Settings LoadSettings(string? config)
    {
        Settings settings = new ConfigLoader(variables).Load(config);
        Array.ForEach(settings.UnknownKeys, key =>
            Warn($"{settings.Source}: '{key}' is not a key of the config, and is ignored; see dirnotes.conf(5)")
        );
        return settings;
    }

    public Notebook OpenNotebook(string? config) => new Notebook(LoadSettings(config), variables, this);

    /// <param name="asGetopt">How getopt would say it, if that is what finds it.</param>
    public Failure Misuse(string message, string? asGetopt = null)
    {
        if (Syntax?.BriefUsage is not { } usage)
        {
            return new Failure(message, Syntax?.UsageStatus ?? ExitStatus.Usage);
        }

        string complaint = asGetopt is null ? "" : $"{Name}: {asGetopt}\n";
        string synopsis = string.Join("\n       ", Array.ConvertAll(usage, form => $"{Name} {form}"));
        return new Failure(
            $"{complaint}Usage: {synopsis}\nTry `{Name} --help' for more information.",
            Syntax.UsageStatus
        )
        {
            IsVerbatim = true,
            Hint = asGetopt is null ? message : null,
        };
    }

    /// <summary>Runs a handler's work. Left to itself, ConsoleAppFramework would print an exception's stack.</summary>
    public void Do(Action work)
    {
        try
        {
            try
            {
                work();
            }
            finally
            {
                Out.Flush();
            }
        }
        catch (Failure failure)
        {
            Fail(failure);
        }
        catch (OperationCanceledException)
        {
            Fail(new Failure("interrupted", ExitStatus.Interrupted));
        }
        catch (Exception exception)
        {
            string cause = exception switch
            {
                OutOfMemoryException => Failure.OutOfMemory,
                IOException => exception.Message,
                _ => $"internal error: {exception.Message}",
            };
            Fail(new Failure(cause));
        }
    }

    public void Warn(string message) => Tell($"{Name}: {TerminalText.Escape(message)}\n");

    public void Fail(Failure failure)
    {
        Status = failure.Status;
        if (failure.IsVerbatim)
        {
            Tell($"{(errors.IsTerminal ? TerminalText.Escape(failure.Message, keepLayout: true) : failure.Message)}\n");
        }
        else
        {
            Warn(failure.Message);
            Tell(failure.Status is ExitStatus.Usage or ExitStatus.XattrUsage ? $"Try '{Name} --help'.\n" : "");
        }

        if (failure.Hint is { } hint)
        {
            Remark(hint);
        }
    }

    public void Remark(string message)
    {
        if (errors.IsTerminal)
        {
            Warn(message);
        }
    }

    /// <summary>The line stays on the terminal until anything else is printed.</summary>
    public void ShowProgress(JobProgress progress)
    {
        if (Environment.TickCount64 >= progressDue && errors.IsTerminal)
        {
            progressDue = Environment.TickCount64 + 100;
            WriteError(
                TextLayout.Clip(
                    TerminalText.Escape($"{progress}"),
                    (OpenFile.StandardError.WindowSize()?.Columns ?? 80) - 1
                )
            );
            isProgressShown = true;
        }
    }

    /// <summary>Asks on stderr and reads one line of stdin. Null when stdin has ended.</summary>
    public bool? Confirm(string question)
    {
        Tell($"{Name}: {TerminalText.Escape(question)} [y/N] ");

        // A byte at a time, so that the next answer, or the next program's input, stays unread.
        StringBuilder answer = new();
        Span<byte> next = [0];
        bool ended;
        while (!(ended = OpenFile.StandardInput.Read(next) == 0) && next[0] != '\n' && answer.Length < 80)
        {
            answer.Append((char)next[0]);
        }

        Tell(ended || !OpenFile.StandardInput.IsTerminal() ? "\n" : "");
        return ended && answer.Length == 0 ? null : answer.ToString().Trim().ToLowerInvariant() is "y" or "yes";
    }

    object? IServiceProvider.GetService(Type serviceType) => this;

    /// <summary>Writes our own text to stderr as it is.</summary>
    public void Tell(string text)
    {
        // Results first, so that both streams read in order when they go to one place.
        Out.Flush();
        WriteError(text);
    }

    private void MakeWayForResults()
    {
        WriteError("");

        // Once a pager has results, a line of progress would land among them. On a terminal, it may follow whole lines
        // after a pause.
        if (!Out.Collected.IsEmpty && OpenFile.StandardOutput.FindStatus()?.Kind != FileKind.Regular)
        {
            progressDue = Out.IsTerminal && Out.Collected[^1] == '\n' ? Environment.TickCount64 + 400 : long.MaxValue;
        }
    }

    private void WriteError(string text)
    {
        try
        {
            errors.Write(isProgressShown ? "\r\e[K" : "").Write(text).Flush();
            isProgressShown = false;
        }
        catch (IOException)
        {
            // There is nowhere left to say so. The exit status still tells.
        }
    }
}
