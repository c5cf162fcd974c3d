using System.Globalization;
using System.Text.Unicode;
using Dirnotes.CommandLine;
using Dirnotes.Xattr;

namespace Dirnotes.Applets.Xattr;

/// <summary>The output of xattr: Debian's by default, and that of macOS under <c>-x</c>.</summary>
internal sealed record XattrPrinter(bool ShowFile, bool Labelled, bool Hex, bool Expand)
{
    private const int RowLength = 16;

    public void PrintName(FileReport report, XattrName name) => Begin(report).Write(name.Bytes).Line();

    public void PrintValue(FileReport report, XattrName name, byte[] value)
    {
        value = Expand ? Zlib.Expand(value) : value;
        Output output = Begin(report);
        if (!Hex && !value.AsSpan().Contains((byte)0) && Utf8.IsValid(value))
        {
            (Labelled ? output.Write(name.Bytes).Write(": "u8) : output).Write(value).Line();
            return;
        }

        if (Labelled)
        {
            output.Write(name.Bytes).Line(":");
        }
        else if (ShowFile)
        {
            output.Line();
        }

        for (int offset = 0; offset < value.Length; offset += RowLength)
        {
            byte[] row = value[offset..Math.Min(value.Length, offset + RowLength)];
            string pairs = BitConverter.ToString(row).Replace('-', ' ');
            output.Line(
                !Hex
                    ? string.Create(
                        CultureInfo.InvariantCulture,
                        $"{offset:X4}   {pairs, -48}   {Printable(row).Replace('\\', '.')}"
                    )
                : Labelled
                    ? string.Create(CultureInfo.InvariantCulture, $"{offset:X8}  {pairs, -47}  |{Printable(row)}|")
                : pairs
            );
        }

        if (!Hex)
        {
            output.Line();
        }
        else if (Labelled)
        {
            output.Line(value.Length.ToString("X8", CultureInfo.InvariantCulture));
        }
    }

    private static string Printable(byte[] row) =>
        new(Array.ConvertAll(row, b => b is >= 0x20 and < 0x7F ? (char)b : '.'));

    private Output Begin(FileReport report) =>
        ShowFile ? report.Out.Write(report.Path.Bytes).Write(": "u8) : report.Out;
}
