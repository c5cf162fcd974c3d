using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Files;

/// <summary>Asks git what it ignores in a synced folder. Outside a work tree, no process is started.</summary>
/// <param name="root">The synced folder, resolved.</param>
internal sealed class GitIgnore(BytePath root)
{
    public const string FileName = ".gitignore";

    /// <summary>
    /// A received folder's <c>.git/config</c> may be anybody's. It can name a program that runs when git reads the
    /// index (core.fsmonitor), or when a partial clone fetches an object (core.sshCommand), so both are turned off.
    /// Naming the repository gives the same answer whoever owns it, and overrides core.worktree. The timeout ends a git
    /// that waits on a FIFO.
    /// </summary>
    private const string Git =
        "GIT_ALLOW_PROTOCOL=none GIT_NO_LAZY_FETCH=1 timeout 20 git --git-dir=.git --work-tree=. "
        + "-c core.fsmonitor= -c core.hooksPath=/dev/null";

    private readonly BytePath? top = MarkedTrees.GitWorkTrees().RootOf(root);
    private readonly BytePath logs = root.Join(MarkedTrees.LogDirectory);
    private HashSet<BytePath>? tracked;

    /// <summary>Set once git has said that it does not carry the logs.</summary>
    private bool leavesLogs;

    private BytePath AnyLog => logs.Join("0.jsonl");

    /// <summary>
    /// Whether the user has kept the logs out of git on purpose, as with <c>.dirnotes/*</c>, and not by a rule for all
    /// such files, as with <c>*.jsonl</c>.
    /// </summary>
    public bool SinglesOutLogs() =>
        top is not null && Matching([AnyLog, root.Join(AnyLog.Name)]) is { Count: 1 } only && only.Contains(AnyLog);

    /// <summary>The files that a commit would leave out although it has the logs. Null when git fails.</summary>
    public HashSet<BytePath>? LeftBehind(List<BytePath> files)
    {
        if (top is null || leavesLogs || files.Count == 0)
        {
            return [];
        }

        HashSet<BytePath>? ignored = Matching([AnyLog, .. files]);
        if (ignored is not { Count: > 0 })
        {
            return ignored;
        }

        // After `git add -f`, git carries a file, or a log, in spite of its rules.
        tracked ??= Ask("ls-files -z --cached --ignored --exclude-standard", []);
        if (tracked is null)
        {
            return null;
        }

        leavesLogs = ignored.Remove(AnyLog) && !tracked.Any(file => file.IsWithin(logs));
        ignored.ExceptWith(tracked);
        return leavesLogs ? [] : ignored;
    }

    /// <summary>With the index, check-ignore would compare every path with every tracked file.</summary>
    private HashSet<BytePath>? Matching(List<BytePath> files) => Ask("check-ignore -z --stdin --no-index", files);

    private HashSet<BytePath>? Ask(string arguments, List<BytePath> files)
    {
        // Without the "./", git would read a name that begins with a colon as a pathspec's magic.
        string input = string.Concat(files.Select(file => $"./{file.SeenFrom(top)}\0"));
        try
        {
            using TemporaryTree scratch = new();
            (int status, byte[] output) = scratch.Run(top!, $"{Git} {arguments}", input);

            // check-ignore exits with 1 when it finds no match.
            return status > 1
                ? null
                : [.. LosslessUtf8.Decode(output).Split('\0')[..^1].Select(path => top!.Join(path).Normalize())];
        }
        catch (Failure)
        {
            return null;
        }
    }
}
