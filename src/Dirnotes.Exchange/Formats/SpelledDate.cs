using System.Globalization;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>The orders in which three numbers can be a date.</summary>
[Flags]
internal enum DateOrder
{
    None = 0,
    DayFirst = 1,
    MonthFirst = 2,
    YearFirst = 4,
    Any = DayFirst | MonthFirst | YearFirst,
}

/// <summary>
/// A date as a spreadsheet, a locale or a program spells it, before the order of its numbers is settled.
/// </summary>
internal sealed class SpelledDate
{
    /// <summary>
    /// How each month's names begin in English, German, French, Spanish, Italian, Portuguese, Dutch, Polish and
    /// Russian.
    /// </summary>
    private static readonly string[] Months =
    [
        "jan jän ene gen sty янв",
        "feb fév fev lut фев",
        "mar mär mrz maa mrt мар",
        "apr avr abr kwi апр",
        "may mai mag mei maj мая май",
        "jun juin giu cze июн",
        "jul juil lug lip июл",
        "aug aoû ago sie авг",
        "sep set wrz сен",
        "oct okt ott out paź окт",
        "nov lis ноя",
        "dec dez déc dic gru дек",
    ];

    /// <summary>Words that say nothing: weekdays, and what languages put between the numbers.</summary>
    private static readonly string[] Fillers = (
        "t at of de del à um uhr h г года st nd rd th er 年 月 日 時 时 分 秒 년 월 일 시 분 초 mon tue tues wed thu thur thurs "
        + "fri sat sun "
        + "monday tuesday wednesday thursday friday saturday sunday mo di mi do fr sa so montag dienstag mittwoch "
        + "donnerstag freitag samstag sonntag "
        + "lun mer jeu ven sam dim lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves "
        + "viernes sábado domingo"
    ).Split(' ');

    private readonly List<(int Value, int Digits)> numbers = [];
    private readonly List<int> time = [];
    private int? month;
    private int? offset;
    private bool? isAfternoon;
    private Moment? instant;

    /// <summary>
    /// Whether dots separate the numbers. An ambiguous date such as <c>3.4.2025</c> is read day first, unless the
    /// column or the user gives another order.
    /// </summary>
    public bool HasDots { get; private set; }

    /// <summary>Whether it is one date in any order, as when the year has four digits and comes first.</summary>
    public bool IsPlain => instant is not null || month is not null || numbers[0].Digits == 4;

    /// <summary>Null when it is no date.</summary>
    public static SpelledDate? Parse(string text)
    {
        SpelledDate date = new() { instant = Count(text.Trim()) };
        return date.instant is not null || date.Read(WithoutTuesday(text.Trim().ToLowerInvariant())) ? date : null;
    }

    /// <summary>In this machine's local time, as notes are dated. Null when there is no such date.</summary>
    public string? In(DateOrder order)
    {
        if (instant is { } exact)
        {
            return exact.Date;
        }

        (int a, int b, int c) = (numbers[0].Value, numbers[1].Value, month is null ? numbers[2].Value : 0);
        (int year, int inYear, int day) = (month, numbers[0].Digits, order) switch
        {
            (int named, 4, _) => (a, named, b),
            (int named, _, _) => (Year(1), named, a),
            (_, 4, _) => (a, b, c),
            (_, _, DateOrder.DayFirst) => (Year(2), b, a),
            (_, _, DateOrder.MonthFirst) => (Year(2), a, b),
            _ => (numbers[2].Digits > 2 ? 0 : Year(0), b, c),
        };
        int hour = time.ElementAtOrDefault(0);
        hour =
            isAfternoon is not bool pm ? hour
            : hour > 12 ? 99
            : (hour % 12) + (pm ? 12 : 0);
        string date =
            $"{year:D4}-{inYear:D2}-{day:D2} {hour:D2}:{time.ElementAtOrDefault(1):D2}:{time.ElementAtOrDefault(2):D2}";
        return Moment.Seconds(date) is not long seconds ? null
            : offset is int east ? LocalTime.Format(Instant.FromSeconds(seconds - east))
            : date;
    }

    /// <summary>A bare number: a spreadsheet's days since 1900, or seconds or milliseconds since 1970.</summary>
    private static Moment? Count(string text)
    {
        const int DaysTo1970 = 25_569;
        int digits = text.AsSpan().IndexOfAny('.', ',') is int point and >= 0 ? point : text.Length;
        bool beginsWithYear = text is ['1', '9', ..] or ['2', '0', ..];
        return !double.TryParse(
                text.Replace(',', '.'),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out double count
            )
                ? null
            : digits == 5 ? new Moment(Instant.FromSeconds((long)Math.Round((count - DaysTo1970) * 86_400)), 0)
            : digits is 9 or 10 ? LocalTime.At(Instant.FromSeconds((long)count))
            : digits == 13 || (digits == 12 && !beginsWithYear)
                ? LocalTime.At(Instant.FromMicroseconds((long)count * 1000))
            : null;
    }

    /// <summary>Before a date that is all numbers, "mar" is a French or Spanish Tuesday.</summary>
    private static string WithoutTuesday(string text)
    {
        static bool IsThreeNumbers(string word) =>
            word.TrimEnd(',').Split('/', '-', '.') is [_, _, _] parts
            && parts.All(part => part != "" && part.All(char.IsAsciiDigit));

        return
            text.Split(' ', 2) is [string first, string rest]
            && first.TrimEnd('.', ',') == "mar"
            && IsThreeNumbers(rest.Split(' ')[0])
            ? rest
            : text;
    }

    private static int? Zone(string word) =>
        word switch
        {
            "z" or "utc" or "gmt" or "ut" or "wet" => 0,
            "cet" or "mez" or "west" => 1,
            "cest" or "mesz" or "eet" => 2,
            "eest" or "msk" => 3,
            "jst" or "kst" => 9,
            "edt" => -4,
            "est" => -5,
            "mdt" => -6,
            "mst" or "pdt" => -7,
            "pst" => -8,
            _ => null,
        } * 3600;

    private static ReadOnlySpan<char> Digits(ReadOnlySpan<char> text) =>
        text[..(text.IndexOfAnyExceptInRange('0', '9') is int end and >= 0 ? end : text.Length)];

    private static int Value(ReadOnlySpan<char> digits) =>
        digits.Length > 9 ? int.MaxValue : int.Parse(digits, CultureInfo.InvariantCulture);

    /// <summary>Two digits are a year from 1969 to 2068, as strptime has it.</summary>
    private int Year(int index) =>
        numbers[index] switch
        {
            (int year, 2) => year + (year < 69 ? 2000 : 1900),
            (int year, 4) => year,
            _ => 0,
        };

    private bool HasDay => numbers.Count + (month is null ? 0 : 1) >= 3;

    private bool Read(string text)
    {
        text = text.Replace("a. m.", "am").Replace("p. m.", "pm").Replace("a.m.", "am").Replace("p.m.", "pm");
        for (int at = 0; at < text.Length; )
        {
            ReadOnlySpan<char> rest = text.AsSpan(at);
            int length = rest switch
            {
                ['+' or '-' or '−', >= '0' and <= '9', ..] when time.Count > 1 && HasDay => ReadOffset(rest),
                [>= '0' and <= '9', ..] => ReadNumber(rest),
                [char letter, ..] when char.IsLetter(letter) => ReadWord(rest),
                [
                    ' '
                    or '/'
                    or '-'
                    or '.'
                    or ','
                    or '('
                    or ')'
                    or '_'
                    or '\u00a0'
                    or '\u202f'
                    or '\u200e'
                    or '\u200f',
                    ..,
                ] => 1,
                _ => 0,
            };
            if (length == 0)
            {
                return false;
            }

            at += length;
        }

        return numbers.Count == (month is null ? 3 : 2)
            && time.Count <= 3
            && (time.Count != 1 || isAfternoon is not null);
    }

    private int ReadNumber(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> digits = Digits(text);
        ReadOnlySpan<char> after = text[digits.Length..];
        if (numbers.Count == 0 && digits.Length is 8 or 12 or 14)
        {
            numbers.AddRange([(Value(digits[..4]), 4), (Value(digits[4..6]), 2), (Value(digits[6..8]), 2)]);
            return 8;
        }

        // EXIF puts colons into the date too.
        bool mayBeExif = month is null && numbers is [(_, 4), ..];
        bool isTime = HasDay || (after is [':', ..] && digits.Length <= 2 && !mayBeExif);
        if (isTime)
        {
            return ReadTime(text);
        }

        HasDots |= after is ['.', ..];
        numbers.Add((Value(digits), digits.Length));
        return digits.Length + (after is [':', ..] ? 1 : 0);
    }

    private int ReadTime(ReadOnlySpan<char> text)
    {
        int at = 0;
        while (Digits(text[at..]) is { IsEmpty: false } digits)
        {
            // What follows the seconds is a fraction of one.
            for (
                int pair = 0;
                pair < digits.Length && !(time.Count == 3 && at > 0 && text[at - 1] is '.' or ',');
                pair += 2
            )
            {
                time.Add(Value(digits[pair..Math.Min(digits.Length, pair + 2)]));
            }

            at += digits.Length;
            at += text[at..] is [':' or '.' or ',', >= '0' and <= '9', ..] ? 1 : 0;
        }

        return at;
    }

    private int ReadOffset(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> digits = Digits(text[1..]);
        ReadOnlySpan<char> minutes =
            digits.Length == 4 ? digits[2..]
            : text[(1 + digits.Length)..] is [':', .. var rest] ? Digits(rest)
            : [];
        int hours = Value(digits.Length == 4 ? digits[..2] : digits);
        offset = ((hours * 3600) + (minutes.IsEmpty ? 0 : Value(minutes) * 60)) * (text[0] == '+' ? 1 : -1);
        return hours > 14 || minutes.Length is not (0 or 2)
            ? 0
            : 1 + digits.Length + (digits.Length == 4 || minutes.IsEmpty ? 0 : 3);
    }

    private int ReadWord(ReadOnlySpan<char> text)
    {
        int length = 1;
        bool isIdeograph = text[0] >= '\u3000';
        while (length < text.Length && char.IsLetter(text[length]) && !isIdeograph)
        {
            length++;
        }

        length = text is ['午' or '上' or '下' or '오', _, ..] ? 2 : length;
        string word = text[..length].ToString();
        int named = Array.FindIndex(Months, names =>
            Array.Exists(names.Split(' '), start => word.StartsWith(start, StringComparison.Ordinal))
        );
        if (word is "am" or "pm" or "午前" or "午後" or "上午" or "下午" or "오전" or "오후")
        {
            isAfternoon = word is "pm" or "午後" or "下午" or "오후";
        }
        else if (Zone(word) is int zone)
        {
            offset ??= zone;
        }
        else if (!Fillers.Contains(word))
        {
            // The last name of a month wins. In `mar. 4 févr. 2025`, `mar.` is Tuesday and not March.
            month = named >= 0 ? named + 1 : month;
            return named >= 0 ? length : 0;
        }

        return length;
    }
}
