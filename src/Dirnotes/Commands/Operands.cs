using System.Text;
using Dirnotes.CommandLine;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands;

/// <summary>What the operands and options that several commands share stand for.</summary>
internal static class Operands
{
    /// <summary>
    /// The files that operands and --files-from name. An empty list in a file is fine; no file at all is a mistake.
    /// </summary>
    /// <param name="nul">Whether its paths end in NUL. Null to tell by looking.</param>
    public static List<BytePath> Files(this Invocation run, int skip = 0, string? filesFrom = null, bool? nul = false)
    {
        if (run.Operands.Count < skip + (filesFrom is null ? 1 : 0))
        {
            throw run.Misuse(run.Operands.Count < skip ? "missing text" : "missing file");
        }

        List<BytePath> paths = run.Paths(skip);
        using OpenFile? list = filesFrom is null ? null : OpenFile.OpenInput(new BytePath(filesFrom));
        LineReader? lines = list is null
            ? null
            : new(list, nul == true ? (byte)0 : (byte)'\n', longest: 64 * 1024)
            {
                MayBeWide = nul != true,
                MayEndInNul = nul is null,
            };
        while (lines is not null && lines.Next(out ReadOnlySpan<byte> line))
        {
            if (line.Contains((byte)0))
            {
                throw lines.Fail("a path cannot hold a NUL; for a list from find -print0, add -0");
            }

            if (!line.IsEmpty)
            {
                paths.Add(AsSaved(new BytePath(line), isText: nul != true));
            }
        }

        return paths;
    }

    public static Encoding? EncodingNamed(this Invocation run, string? name) =>
        name is null
            ? null
            : CodePages.Named(name)
                ?? throw run.Misuse($"unknown encoding '{name}'; try a name such as cp1252, cp866 or shift-jis");

    /// <summary>What --since stands for, if it was given.</summary>
    public static string? Bound(this Invocation run, string? since) =>
        since is null
            ? null
            : DateBound.Parse(since) ?? throw run.Misuse($"--since needs {DateBound.Wanted}, not '{since}'");

    /// <summary>The current directory, resolved, for showing paths from. Null when it is gone.</summary>
    public static BytePath? Here() =>
        FileSystem.TryResolve(BytePath.Current, out BytePath? resolved, out _) ? resolved : null;

    public static BytePath OneFile(this Invocation run) =>
        run.Files() is [BytePath only] ? only : throw run.Misuse("one file at a time");

    /// <summary>The one directory that a command may be given, or else the current one.</summary>
    public static BytePath Directory(this Invocation run) =>
        run.Paths() switch
        {
            [] => BytePath.Current,
            [BytePath only] => only,
            _ => throw run.Misuse("one directory at a time"),
        };

    /// <summary>
    /// A list saved on Windows has a BOM and CRs. They are part of a name only if such a file exists.
    /// </summary>
    private static BytePath AsSaved(BytePath path, bool isText) =>
        isText && path.Bytes is [.., (byte)'\r'] or [0xEF, 0xBB, 0xBF, ..] && FileSystem.IsMissing(path)
            ? new BytePath(path.ToString().TrimStart('\uFEFF').TrimEnd('\r'))
            : path;
}
