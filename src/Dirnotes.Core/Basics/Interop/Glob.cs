using System.Runtime.InteropServices;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Basics.Interop;

/// <summary>A shell's patterns, by libc. A <c>*</c> matches a slash too.</summary>
internal static partial class Glob
{
    public static bool Matches(string pattern, string text) =>
        fnmatch([.. LosslessUtf8.Encode(pattern), 0], [.. LosslessUtf8.Encode(text), 0], 0) == 0;

    [LibraryImport(Libc.Name)]
    private static partial int fnmatch(ReadOnlySpan<byte> pattern, ReadOnlySpan<byte> text, int flags);
}
