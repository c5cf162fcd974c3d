using System.Runtime.InteropServices;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Interop;

/// <summary>
/// A POSIX extended regular expression, by libc and in the user's locale. Any thread may match with it.
/// </summary>
internal sealed unsafe partial class PosixRegex
{
    private const int Extended = 1;
    private const int AnyCase = 2;

    private const int RoomForRegex = 256;

    private readonly void* compiled = NativeMemory.AllocZeroed(RoomForRegex);

    private readonly bool isCompiled;

    public PosixRegex(string pattern, bool ignoreCase = false)
    {
        Host.AdoptLocale();
        if (
            regcomp(compiled, [.. LosslessUtf8.Encode(pattern), 0], Extended | (ignoreCase ? AnyCase : 0))
            is int code
                and not 0
        )
        {
            byte* message = stackalloc byte[256];
            regerror(code, compiled, message, 256);
            throw new Failure($"invalid regular expression \"{pattern}\"") { Hint = Host.Text(message) };
        }

        isCompiled = true;
    }

    ~PosixRegex()
    {
        if (isCompiled)
        {
            regfree(compiled);
        }

        NativeMemory.Free(compiled);
    }

    public bool IsMatch(XattrName name) => IsMatch(name.Terminated);

    public bool IsMatch(string text) => IsMatch([.. LosslessUtf8.Encode(text), 0]);

    private bool IsMatch(ReadOnlySpan<byte> terminated)
    {
        bool matches = regexec(compiled, terminated, 0, 0, 0) == 0;
        GC.KeepAlive(this);
        return matches;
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
