using System.Globalization;
using System.Text;
using Dirnotes.Platform.Text;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// Decodes a sample in each common encoding, and ranks the encodings by how much the result looks like natural
/// language.
/// </summary>
internal static class Legibility
{
    private const string Western = "éèàçêäöüßñáíóúãõåøæâôîû€’“”–—«»°£";
    private const string Central = "ąćęłńóśźżčďěňřšťůžáéíúýőűöüäăîşţ";
    private const string Cyrillic = "оеаинтсрвлкмдпуяызьбгі";
    private const string Kanji = "の日本人年大月中出会事時分行見上生国前後間自者地業新書表真写資料文定作用社名内";

    /// <summary>
    /// Each with the characters that its languages use most. Of two that read alike, the first is named.
    /// </summary>
    private static readonly (string Name, string Frequent)[] Candidates =
    [
        ("cp1252", Western),
        ("cp1251", Cyrillic),
        ("cp437", Western),
        ("cp850", Western),
        ("cp866", Cyrillic),
        ("koi8-r", Cyrillic),
        ("cp1250", Central),
        ("iso-8859-2", Central),
        ("cp852", Central),
        ("cp1253", "αοετινσςρηκπυμλάέίόή"),
        ("cp1254", "ıİşğçöüâ"),
        ("cp1255", "יוהאלמרבתשנםעדכק"),
        ("cp1256", "اليمونرتبةعدهفسك"),
        ("cp1257", "ąčęėįšųūžāēīļņķģõäöü"),
        ("cp874", "านรอกเงมยลวดทสตะปบัีิ่้"),
        ("macroman", Western),
        ("shift-jis", Kanji),
        ("euc-jp", Kanji),
        (
            "gb18030",
            "的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心本前开但因只从想实日文件图片照明档资料报告合版新旧备份项目录工公司月北京记笔注释测试重数据"
        ),
        (
            "big5",
            "的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子那得於著下自之年過發後作裡用道行所然家種事成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主樣理心本前開但因只從想實日文件圖片照明檔資料報告合版新舊備份項目錄工公司月北台記筆註釋測試重數據案"
        ),
        (
            "cp949",
            "이다는의에을를가하고지서한로은기사도리자대어시인나수일정아적부해있것들과보전으상제라만주요게스그문성소여장내국원중진메모파료계약회신설명입니습년월최종본"
        ),
    ];

    /// <summary>How a line reads in the likeliest encodings, for a person to recognise their own language.</summary>
    /// <param name="sample">More of the same text, to judge by.</param>
    public static string Preview(ReadOnlySpan<byte> line, byte[] sample)
    {
        const int Shown = 5;
        int start = Math.Max(0, line.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) - 16);
        byte[] shown = line[start..Math.Min(line.Length, start + 400)].ToArray();
        return string.Join(
            ", ",
            Rank(sample)
                .Select(name => (Name: name, Text: TextLayout.Clip(Decode(name, shown), 44)))
                .DistinctBy(reading => reading.Text)
                .Take(Shown)
                .Select(reading => $"in {reading.Name} \"{reading.Text}\"")
        );
    }

    /// <summary>The names of the encodings, the likeliest first.</summary>
    public static IEnumerable<string> Rank(byte[] sample) =>
        Candidates.OrderByDescending(each => Score(Decode(each.Name, sample), each.Frequent)).Select(each => each.Name);

    private static string Decode(string name, byte[] bytes)
    {
        Encoding lenient = (Encoding)CodePages.Named(name)!.Clone();
        lenient.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
        return lenient.GetString(bytes);
    }

    /// <summary>The mean over the characters that are not ASCII. Every candidate reads ASCII alike.</summary>
    private static double Score(string text, string frequent)
    {
        string padded = $"  {text} ";
        List<int> places = [.. Enumerable.Range(2, text.Length).Where(i => !char.IsAscii(padded[i]))];
        return places.Count == 0 ? 0 : places.Average(i => Score(padded.AsSpan(i - 2, 4), frequent));
    }

    /// <param name="around">Two characters before it, itself, and the one after.</param>
    private static double Score(ReadOnlySpan<char> around, string frequent)
    {
        (char before, char c, char after) = (around[1], around[2], around[3]);
        bool isFrequent =
            frequent.Contains(c)
            || frequent.Contains(char.ToLowerInvariant(c))
            || (frequent == Kanji && c is >= 'ぁ' and <= 'ー');
        bool isLetter = char.IsLetter(c) || char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark;
        if (c == '\uFFFD' || char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.PrivateUse)
        {
            return -4;
        }

        if (!isLetter)
        {
            return isFrequent || c is (>= '\u3000' and <= '\u3011') or (>= '\uFF01' and <= '\uFF1F') ? 0.5 : -1;
        }

        // Accented letters stand among plain ones, and those of other alphabets among their own.
        bool isLatin = c < '\u0250';
        bool isOutOfPlace = isLatin
            ? !char.IsAscii(before) && (!char.IsAscii(after) || !char.IsAscii(around[0]))
            : char.IsAsciiLetter(before) || char.IsAsciiLetter(after);
        bool breaksCase = char.IsUpper(c) && char.IsLower(before);
        return (isFrequent ? 1 : 0)
            - (isOutOfPlace ? 1.5 : 0)
            - (breaksCase ? 1.5 : 0)
            - (char.IsUpper(c) ? 0.3 : 0)
            + (isFrequent && c >= '\u3000' ? 0.5 : 0);
    }
}
