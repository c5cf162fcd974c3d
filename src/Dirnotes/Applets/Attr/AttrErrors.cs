using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Applets.Attr;

/// <summary>The error lines of the attr tools, which scripts match word for word.</summary>
internal sealed class AttrErrors(string program) : IAttributeErrors
{
    public static Failure BadEncoding(string? place = null) =>
        new("bad input encoding")
        {
            IsVerbatim = true,
            Hint = $"{place}the value is not the hex or base64 that its 0x or 0s announces",
        };

    public Failure OfFile(BytePath path, OsError error) =>
        Line($"{program}: {Quote(path.Bytes)}: {SystemWords.For(error)}");

    /// <summary>
    /// The error for a failed read. The original getfattr checks the file before its attributes, so a file that cannot
    /// be reached is reported without the attribute's name.
    /// </summary>
    public Failure OfAttribute(BytePath path, XattrName? name, XattrResult result)
    {
        OsError error = OsError.FromNumber(result.Errno);
        OsError lookup = result.Error is XattrError.Missing or XattrError.Unsupported
            ? default
            : FileSystem.TryStatus(path, out _, follow: true);
        return lookup.Failed ? OfFile(path, lookup)
            : name is null ? OfFile(path, error)
            : Line(
                $"{Quote(path.Bytes)}: {Quote(name.Bytes)}: {SystemWords.For(error)}",
                SystemWords.Hint(name, result)
            );
    }

    /// <param name="place">
    /// The file and line of the dump that asked for the change, as a prefix for the hint. Null outside a restore.
    /// </param>
    public Failure OfChange(BytePath path, XattrName name, XattrResult result, string? place) =>
        Line(
            OfFile(path, OsError.FromNumber(result.Errno)).Message,
            place is null
                ? SystemWords.Hint(name, result)
                : $"{place}{SystemWords.Hint(name, result) ?? $"{name} was not set"}"
        );

    public Failure NoHeading(BytePath dump, int line) =>
        Line(
            dump.Bytes is [(byte)'-']
                ? $"{program}: No filename found in line {line - 1} of standard input, aborting"
                : $"{program}: {dump}: No filename found in line {line - 1}, aborting",
            $"{dump}:{line}: expected a line '# file: PATH'; the rest was not restored"
        );

    private static Failure Line(string line, string? hint = null) => new(line) { IsVerbatim = true, Hint = hint };

    private static string Quote(ReadOnlySpan<byte> text) =>
        LosslessUtf8.Decode(text).Replace(@"\", @"\134").Replace("\n", @"\012").Replace("\r", @"\015");
}
