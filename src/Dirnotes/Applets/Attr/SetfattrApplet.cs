using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Applets.Attr;

/// <summary>setfattr of the attr tools.</summary>
[RegisterCommands]
internal sealed class SetfattrApplet(Invocation run)
{
    // The largest value, each byte as an octal escape, takes a quarter of this.
    private const int LongestLine = 1 << 20;

    private AttrErrors Errors => new(run.Name);

    /// <summary>set, remove and restore extended attributes</summary>
    /// <remarks>
    /// A value that begins with 0x is hex, and one that begins with 0s is base64. Any other is text, which may be in
    /// double quotes, and in which \\, \" and up to three octal digits after a backslash are escapes.
    /// </remarks>
    /// <param name="name">set this attribute</param>
    /// <param name="value">to this value; empty by default</param>
    /// <param name="remove">remove this attribute</param>
    /// <param name="noDereference">change a symlink itself</param>
    /// <param name="restore">set the attributes in a dump by getfattr -d; - is standard input</param>
    /// <param name="raw">take the value as it is, without decoding</param>
    [Command("setfattr")]
    [Syntax(
        "[-h] -n NAME [-v VALUE] PATH...",
        "[-h] -x NAME PATH...",
        "[-h] --restore=FILE",
        IsApplet = true,
        BriefUsage = ["{-n name} [-v value] [-h] file...", "{-x name} [-h] file..."],
        HelpLetters = "",
        VersionLetters = ""
    )]
    [Example("setfattr -n user.origin -v scanner scan.pdf", "set an attribute")]
    [Example("setfattr --restore=photos.attributes", "bring back what getfattr saved")]
    public void Run(
        [Value("n", "NAME", Group = "action", Repeat = Repeat.Refused)] string? name = null,
        [Value("v", "VALUE", Repeat = Repeat.Refused)] string? value = null,
        [Value("x", "NAME", Group = "action", Repeat = Repeat.Refused)] string? remove = null,
        [Flag("h")] bool noDereference = false,
        [Value("FILE", Repeat = Repeat.Collected)] string? restore = null,
        [Flag] bool raw = false
    ) =>
        run.Do(() =>
        {
            string? attribute = name ?? remove;
            string? wrong =
                value is not null && name is null ? "--value needs --name"
                : attribute is null && restore is null ? "say what to do: --name, --remove or --restore"
                : attribute is null && run.Operands.Count > 0 ? "--restore takes its paths from the dump"
                : attribute is not null && run.Operands.Count == 0 ? "missing file"
                : null;
            if (wrong is not null)
            {
                throw run.Misuse(wrong);
            }

            foreach (string dump in restore?.Split('\0') ?? [])
            {
                run.Attempt(() => Restore(new BytePath(dump), !noDereference, raw));
            }

            if (attribute is not null)
            {
                XattrName decoded = new(DumpFormat.Unescape(LosslessUtf8.Encode(attribute)));
                XattrOperation? operation = remove is not null
                    ? XattrOperation.Remove(decoded)
                    : Setting(decoded, LosslessUtf8.Encode(value), raw);
                run.Paths().ForEach(path => Apply(path, operation, !noDereference));
            }
        });

    /// <summary>Null when the value cannot be decoded.</summary>
    private static XattrOperation? Setting(XattrName name, ReadOnlySpan<byte> value, bool raw) =>
        Decode(value, raw) is { } bytes ? XattrOperation.Set(name, bytes) : null;

    private static byte[]? Decode(ReadOnlySpan<byte> value, bool raw) =>
        raw ? value.ToArray() : DumpFormat.ParseValue(value);

    private void Restore(BytePath dump, bool follow, bool raw)
    {
        using OpenFile file = OpenFile.OpenInput(dump);
        LineReader lines = new(file, LongestLine);
        BytePath? path = null;
        while (lines.Next(out ReadOnlySpan<byte> line))
        {
            line = (lines.Number == 1 && line.StartsWith("\uFEFF"u8) ? line[3..] : line).TrimEnd((byte)'\r');
            line = line.Trim(" \t"u8).IsEmpty ? [] : line;
            if (line.IsEmpty || (line.StartsWith(DumpFormat.Heading) && !line.Contains((byte)'\r')))
            {
                path = line.IsEmpty ? null : new BytePath(DumpFormat.Unescape(line[DumpFormat.Heading.Length..]));
                continue;
            }

            if (path is null)
            {
                throw Errors.NoHeading(dump, lines.Number);
            }

            int equals = line.IndexOf((byte)'=');
            XattrName name = new(DumpFormat.Unescape(equals < 0 ? line : line[..equals]));
            Apply(path, Setting(name, equals < 0 ? [] : line[(equals + 1)..], raw), follow, $"{dump}:{lines.Number}: ");
        }
    }

    private void Apply(BytePath path, XattrOperation? operation, bool follow, string? place = null)
    {
        if (operation is null)
        {
            run.Fail(AttrErrors.BadEncoding(place));
        }
        else if (path.Attributes(follow).Apply(operation) is { Succeeded: false } result)
        {
            run.Fail(Errors.OfChange(path, operation.Name, result, place));
        }
    }
}
