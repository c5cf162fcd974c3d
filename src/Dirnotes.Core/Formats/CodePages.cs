using System.Text;
using Dirnotes.Core.Text;

namespace Dirnotes.Core.Formats;

internal static class CodePages
{
    /// <summary>An encoding by any of its usual names, that throws rather than put a ? for what it cannot convert.</summary>
    public static Encoding? Named(string name)
    {
        string plain = name.ToLowerInvariant().Replace("-", "").Replace("_", "");
        string prefix = Array.Find(["cp", "windows", "ibm"], each => plain.StartsWith(each, StringComparison.Ordinal))
            ?? "";
        string number = plain switch
        {
            "sjis" or "shiftjis" => "932",
            "latin1" or "iso88591" => "1252",
            "macroman" => "10000",
            _ => plain[prefix.Length..],
        };
        return plain switch
        {
            "utf8" => new UTF8Encoding(false, true),
            "utf16" or "utf16le" or "utf16be" => new UnicodeEncoding(plain == "utf16be", false, true),
            _ when ushort.TryParse(number, out ushort page) && page > 0 =>
                CodePagesEncodingProvider.Instance.GetEncoding(
                    page,
                    EncoderFallback.ExceptionFallback,
                    DecoderFallback.ExceptionFallback
                ),
            _ => CodePagesEncodingProvider.Instance.GetEncoding(
                name,
                EncoderFallback.ExceptionFallback,
                DecoderFallback.ExceptionFallback
            ),
        };
    }

    /// <summary>How a line reads in each likely encoding, for a person to recognise their own language.</summary>
    public static string Guesses(ReadOnlySpan<byte> line)
    {
        List<string> readings = [];
        int start = Math.Max(0, line.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) - 16);
        line = line[start..Math.Min(line.Length, start + 400)];
        foreach (string name in (string[])["cp1252", "cp1251", "cp437", "cp850", "cp866", "shift-jis"])
        {
            try
            {
                readings.Add($"in {name} \"{TextLayout.Clip(Named(name)!.GetString(line), 44)}\"");
            }
            catch (DecoderFallbackException)
            {
                // Then it is not that one.
            }
        }

        return string.Join(", ", readings);
    }
}
