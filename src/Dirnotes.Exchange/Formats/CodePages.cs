using System.Text;

namespace Dirnotes.Exchange.Formats;

internal static class CodePages
{
    public const string Usual =
        "cp1252, cp1250 or cp1251 from Windows; cp437, cp850 or cp866 from DOS; macroman, shift-jis, gbk, big5 or euc-kr";

    /// <summary>
    /// An encoding by any of its usual names, that throws rather than put a ? for what it cannot convert.
    /// </summary>
    public static Encoding? Named(string name) =>
        name.ToLowerInvariant().Replace("-", "") switch
        {
            "utf8" => new UTF8Encoding(false, true),
            ("utf16" or "utf16le" or "utf16be") and string wide => new UnicodeEncoding(wide == "utf16be", false, true),
            "latin1" or "iso88591" => Named("1252"),
            "macroman" => Named("10000"),
            string plain when ushort.TryParse(plain.Replace("cp", ""), out ushort page) && page > 0 =>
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
