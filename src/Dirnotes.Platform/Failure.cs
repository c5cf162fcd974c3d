using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform;

internal enum ExitStatus
{
    Success = 0,
    Failure = 1,
    Usage = 2,
    Interrupted = 130,

    // The statuses of the Python dirnotes-cli.
    BadCopyArguments = 3,
    JsonWhileWriting = 4,
    DisplayWhileWriting = 5,
    ZapOfAttributes = 7,
    NoFiles = 10,

    XattrUsage = 64,
}

/// <summary>Anything that a user is told about. The message names the file and the cause.</summary>
internal sealed class Failure(string message, ExitStatus status = ExitStatus.Failure) : Exception(message)
{
    public const string OutOfMemory = "out of memory";

    public Failure(BytePath path, string cause)
        : this($"{path}: {cause}") { }

    public Failure(BytePath path, OsError error)
        : this(path, error.Message)
    {
        Errno = error.Kind;
    }

    public ExitStatus Status => status;

    public Errno Errno { get; private init; }

    /// <summary>
    /// Whether the message is another tool's whole line, which scripts match, and so gets no name before it.
    /// </summary>
    public bool IsVerbatim { get; init; }

    /// <summary>More help, for a person at a terminal.</summary>
    public string? Hint { get; init; }

    /// <summary>Runs a step, and returns its failure or null.</summary>
    public static Failure? Of(Action step)
    {
        try
        {
            step();
            return null;
        }
        catch (Failure failure)
        {
            return failure;
        }
    }

    /// <summary>The same failure under the name that the user knows, not that of a temporary file.</summary>
    public Failure Renamed(BytePath temporary, BytePath known) =>
        new(Message.Replace(temporary.ToString(), known.ToString(), StringComparison.Ordinal), status)
        {
            Errno = Errno,
        };
}
