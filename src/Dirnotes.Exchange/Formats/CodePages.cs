using System.Text;

namespace Dirnotes.Exchange.Formats;

internal static class CodePages
{
    /// <summary>
    /// An encoding by any of its usual names, that throws rather than put a ? for what it cannot convert.
    /// </summary>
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
            "gbk" or "gb2312" => "936",
            "euckr" => "949",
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
}
