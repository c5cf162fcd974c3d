using System.Globalization;
using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Interop;

/// <summary>Looks up an environment variable. An empty one counts as unset.</summary>
internal delegate string? Variables(string name);

/// <summary>This process and its user, with no byte lost to decoding.</summary>
internal static unsafe partial class Host
{
    private const int BrokenPipeSignal = 13;
    private const int DefaultHandler = 0;
    private const int IgnoringHandler = 1;
    private const int RoomForPasswd = 128;

    public static uint UserId => getuid();

    /// <summary>
    /// The command line, argv[0] included. The runtime turns bytes that are not UTF-8 into U+FFFD; this does not.
    /// </summary>
    public static string[] Arguments()
    {
        string[] decoded = Environment.GetCommandLineArgs();
        return Array.Exists(decoded, argument => argument.Contains('\uFFFD'))
            ? [.. IPlatform.Current.RawArguments(decoded.Length).ConvertAll(raw => LosslessUtf8.Decode(raw))]
            : decoded;
    }

    public static string? Variable(string name) => Text(getenv(name)) is { Length: > 0 } value ? value : null;

    /// <summary>The runtime ignores SIGPIPE. A filter should end quietly when its reader has gone.</summary>
    public static void EndOnClosedPipe() => signal(BrokenPipeSignal, DefaultHandler);

    /// <summary>
    /// Ignores SIGPIPE, so that the graphical browser keeps running when a socket or a log that it writes to is closed.
    /// </summary>
    public static void IgnoreClosedPipe() => signal(BrokenPipeSignal, IgnoringHandler);

    /// <summary>Lets libc know the user's character set. Few commands need it, and it reads several files.</summary>
    /// <returns>The name of the locale in force, or null when the one asked for is not installed.</returns>
    public static string? AdoptLocale(string name = "") => Text(setlocale(IPlatform.Current.LocaleCharacterType, name));

    /// <summary>
    /// Runs a command line with sh and returns its status as a shell would. While the command runs, Ctrl-C interrupts
    /// only the command.
    /// </summary>
    public static int RunShell(string command) =>
        system([.. LosslessUtf8.Encode(command), 0]) is int status && (status & 0x7F) != 0
            ? 128 + (status & 0x7F)
            : status >> 8;

    public static string UserName(Variables variables) =>
        Account(null)?.Name
        ?? variables("USER")
        ?? variables("LOGNAME")
        ?? UserId.ToString(CultureInfo.InvariantCulture);

    /// <summary>The person at the keyboard. Under sudo that is whoever ran sudo, and not root.</summary>
    public static string InvokingUser(Variables variables) => variables("SUDO_USER") ?? UserName(variables);

    public static BytePath? HomeDirectory(Variables variables) =>
        variables("HOME") is { } home ? new BytePath(home) : HomeOf(null);

    /// <summary>The directory that an XDG variable names, or else its default in the home directory.</summary>
    public static BytePath? XdgDirectory(Variables variables, string name, string inHome) =>
        variables(name) is ['/', ..] named ? new BytePath(named) : HomeDirectory(variables)?.Join(inHome);

    public static BytePath TemporaryDirectory(Variables variables) =>
        new(variables("TMPDIR") is ['/', ..] named ? named : "/tmp");

    /// <summary>
    /// A user's home directory according to the password database. A null user means the current user.
    /// </summary>
    public static BytePath? HomeOf(string? user) =>
        Account(user)?.Home is { Length: > 0 } home ? new BytePath(home) : null;

    internal static string? Text(byte* text) =>
        text is null ? null : LosslessUtf8.Decode(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text));

    private static (string? Name, string? Home)? Account(string? user)
    {
        const int StringsSize = 16 * 1024;
        byte* entry = stackalloc byte[RoomForPasswd];
        byte* strings = stackalloc byte[StringsSize];
        byte* found = null;
        _ = user is null
            ? getpwuid_r(UserId, entry, strings, StringsSize, &found)
            : getpwnam_r(user, entry, strings, StringsSize, &found);
        return found is null
            ? null
            : (Text(*(byte**)entry), Text(*(byte**)(entry + IPlatform.Current.PasswdHomeOffset)));
    }

    [LibraryImport(Libc.Name)]
    private static partial int system(ReadOnlySpan<byte> command);

    [LibraryImport(Libc.Name)]
    private static partial uint getuid();

    [LibraryImport(Libc.Name, StringMarshalling = StringMarshalling.Utf8)]
    private static partial byte* getenv(string name);

    [LibraryImport(Libc.Name, StringMarshalling = StringMarshalling.Utf8)]
    private static partial byte* setlocale(int category, string name);

    [LibraryImport(Libc.Name)]
    private static partial nint signal(int number, nint handler);

    [LibraryImport(Libc.Name)]
    private static partial int getpwuid_r(uint user, byte* entry, byte* strings, nint size, byte** found);

    [LibraryImport(Libc.Name, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int getpwnam_r(string user, byte* entry, byte* strings, nint size, byte** found);
}
