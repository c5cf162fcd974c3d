using System.Runtime.InteropServices;
using System.Text;
using Dirnotes.Platform.Text;

namespace Dirnotes.Platform.Interop;

/// <summary>
/// A regular expression that ignores case, by PCRE2, which is loaded on first use. Unlike libc's, it can be stopped
/// when a text costs too much. Any thread may match with it.
/// </summary>
internal sealed unsafe partial class Pcre
{
    private const string Library = "libpcre2-8.so.0";
    private const int MostMilliseconds = 500;
    private const uint MostKibibytes = 64 * 1024;

    private const uint AutoCallout = 0x4;
    private const uint Caseless = 0x8;
    private const uint DollarOnlyAtEnd = 0x10;
    private const uint DotMatchesAll = 0x20;
    private const uint UnicodeClasses = 0x20000;
    private const uint Utf = 0x80000;
    private const int NoMatch = -1;
    private const int CalloutError = -37;

    private readonly string pattern;
    private readonly nint compiled;

    /// <exception cref="FormatException">The pattern is wrong or too large. The message says why.</exception>
    public Pcre(string pattern)
    {
        const uint Options = AutoCallout | Caseless | DollarOnlyAtEnd | DotMatchesAll | UnicodeClasses | Utf;
        SystemLibrary.Load("libpcre2-8-0 on Debian, pcre2 on Arch and FreeBSD", Library);
        this.pattern = pattern;
        compiled = pcre2_compile_8(pattern, Encoding.UTF8.GetByteCount(pattern), Options, out int error, out _, 0);
        if (compiled == 0)
        {
            byte* message = stackalloc byte[256];
            pcre2_get_error_message_8(error, message, 256);
            throw new FormatException(Host.Text(message));
        }
    }

    ~Pcre() => pcre2_code_free_8(compiled);

    /// <exception cref="Failure">The text costs too much time or memory.</exception>
    public bool IsMatch(string text)
    {
        (nint context, nint data) = (pcre2_match_context_create_8(0), pcre2_match_data_create_8(1, 0));
        pcre2_set_heap_limit_8(context, MostKibibytes);
        pcre2_set_callout_8(context, &CheckDeadline, Environment.TickCount64 + MostMilliseconds);
        int result = pcre2_match_8(compiled, text, Encoding.UTF8.GetByteCount(text), 0, 0, data, context);
        pcre2_match_data_free_8(data);
        pcre2_match_context_free_8(context);
        return result >= NoMatch
            ? result != NoMatch
            : throw new Failure(
                $"the regex /{pattern}/ is too costly for a text of {Wording.Count(text.Length, "character")}; use a simpler one",
                ExitStatus.Usage
            );
    }

    /// <summary>
    /// PCRE2 calls this before each item of the pattern. Its own limit on steps begins anew at each place in the text,
    /// and so would let <c>[ab]*a[ab]{30}c</c> run for minutes on a megabyte.
    /// </summary>
    [UnmanagedCallersOnly]
    private static int CheckDeadline(nint block, long deadline) =>
        Environment.TickCount64 < deadline ? 0 : CalloutError;

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint pcre2_compile_8(
        string pattern,
        nint length,
        uint options,
        out int error,
        out nint offset,
        nint context
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int pcre2_match_8(
        nint code,
        string text,
        nint length,
        nint start,
        uint options,
        nint data,
        nint context
    );

    [LibraryImport(Library)]
    private static partial void pcre2_get_error_message_8(int error, byte* message, nint size);

    [LibraryImport(Library)]
    private static partial nint pcre2_match_context_create_8(nint general);

    [LibraryImport(Library)]
    private static partial nint pcre2_match_data_create_8(uint pairs, nint general);

    [LibraryImport(Library)]
    private static partial void pcre2_set_heap_limit_8(nint context, uint kibibytes);

    [LibraryImport(Library)]
    private static partial void pcre2_set_callout_8(
        nint context,
        delegate* unmanaged<nint, long, int> callout,
        long data
    );

    [LibraryImport(Library)]
    private static partial void pcre2_match_data_free_8(nint data);

    [LibraryImport(Library)]
    private static partial void pcre2_match_context_free_8(nint context);

    [LibraryImport(Library)]
    private static partial void pcre2_code_free_8(nint code);
}
