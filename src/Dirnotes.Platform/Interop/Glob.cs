using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Interop;

/// <summary>A shell's patterns, by libc. A <c>*</c> matches a slash too.</summary>
internal static partial class Glob
{
    public static bool Matches(string pattern, string text) =>
        fnmatch([.. LosslessUtf8.Encode(pattern), 0], [.. LosslessUtf8.Encode(text), 0], 0) == 0;

    /// <summary>Joins a pattern to a directory, escaping any wildcard characters in the directory's path.</summary>
    public static string Beneath(BytePath directory, string pattern)
    {
        string literal = string.Concat(
            directory.ToString().Select(c => c is '*' or '?' or '[' or '\\' ? $"\\{c}" : $"{c}")
        );
        return new BytePath(literal).Join(pattern).Normalize().ToString();
    }

    [LibraryImport(Libc.Name)]
    private static partial int fnmatch(ReadOnlySpan<byte> pattern, ReadOnlySpan<byte> text, int flags);
}
