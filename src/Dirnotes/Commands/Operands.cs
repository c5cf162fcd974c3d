using System.Text;
using Dirnotes.CommandLine;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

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
        if (filesFrom is null)
        {
            return paths;
        }

        BytePath file = new(filesFrom);
        byte[] bytes = OpenFile.ReadAll(file, mostMebibytes: 128);
        ReadOnlySpan<byte> list = nul == true ? bytes : ByteOrderMark.ToUtf8(bytes, file);
        bool endsInNul = nul ?? list.Contains((byte)0);
        if (!endsInNul && list.Contains((byte)0))
        {
            throw new Failure(
                file,
                "a path cannot hold a NUL; for a list from find -print0, add -0, and save UTF-16 with a BOM"
            );
        }

        foreach (
            Range range in list.Split(
                (byte)(
                    endsInNul ? '\0'
                    : list.Contains((byte)'\n') ? '\n'
                    : '\r'
                )
            )
        )
        {
            // A CR or a blank at the end of a line is part of the name only if such a file exists.
            ReadOnlySpan<byte> line = list[range];
            ReadOnlySpan<byte> trimmed = endsInNul ? line : line.TrimEnd(" \t\r"u8);
            line = trimmed.Length < line.Length && FileSystem.IsMissing(new BytePath(line)) ? trimmed : line;
            paths.AddRange(line.IsEmpty ? [] : [new BytePath(line)]);
        }

        return paths;
    }

    public static Encoding? EncodingNamed(this Invocation run, string? name) =>
        name is null
            ? null
            : CodePages.Named(name)
                ?? throw run.Misuse($"unknown encoding '{name}'; the usual ones are {CodePages.Usual}");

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
}
