using System.Runtime.InteropServices;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Interop;

/// <summary>A POSIX extended regular expression, by libc and in the user's locale. Any thread may match with it.</summary>
internal sealed unsafe partial class PosixRegex : IDisposable
{
    private const int Extended = 1;

    // More than regex_t takes on any system.
    private readonly void* compiled = NativeMemory.AllocZeroed(256);

    public PosixRegex(string pattern)
    {
        Host.AdoptLocale();
        if (regcomp(compiled, [.. LosslessUtf8.Encode(pattern), 0], Extended) is int code and not 0)
        {
            byte* message = stackalloc byte[256];
            regerror(code, compiled, message, 256);
            NativeMemory.Free(compiled);
            throw new Failure($"invalid regular expression \"{pattern}\"") { Hint = Host.Text(message) };
        }
    }

    public bool IsMatch(XattrName name) => regexec(compiled, name.Terminated, 0, 0, 0) == 0;

    public void Dispose()
    {
        regfree(compiled);
        NativeMemory.Free(compiled);
    }

    [LibraryImport(Libc.Name)]
    private static partial int regcomp(void* compiled, ReadOnlySpan<byte> pattern, int flags);

    [LibraryImport(Libc.Name)]
    private static partial int regexec(
        void* compiled,
        ReadOnlySpan<byte> text,
        nint matchCount,
        nint matches,
        int flags
    );

    [LibraryImport(Libc.Name)]
    private static partial nint regerror(int code, void* compiled, byte* message, nint size);

    [LibraryImport(Libc.Name)]
    private static partial void regfree(void* compiled);
}
