using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Search;

/// <summary>
/// The words under which tags are indexed, and the FTS5 expressions that look them up. Each kind begins with a sign
/// that no word of a note has. The index stores them, so a change here needs a migration that queues every tagged name
/// again.
/// </summary>
/// <remarks>
/// A value is indexed under a key of 20 digits in base 4 that sorts as the value does. A range of values is then a few
/// prefixes: the keys from 2100… upwards are those that begin with 21, 22, 23 or 3. Different values may share a key,
/// which only means that the index offers a few files too many.
/// </remarks>
internal static class TagIndex
{
    private const int Digits = 20;
    private const ulong GreatestKey = (1UL << (2 * Digits)) - 1;

    public static IEnumerable<string> WordsOf(string? tags)
    {
        foreach (string tag in TagSet.Names(tags))
        {
            FoldedText folded = new(tag);
            (string name, string? value) = TagValue.Split(folded.Text);
            IEnumerable<string> names = Outer(folded.Text).Concat(value is null ? [] : [name.TrimEnd()]);
            foreach (string word in names.Select(NameWord).Concat(folded.Words().Select(word => $"¤{word}")))
            {
                yield return word;
            }

            foreach (string word in value is null ? [] : ValueWords(name.TrimEnd(), new TagValue(value)))
            {
                yield return word;
            }
        }
    }

    /// <summary>
    /// A tag and the tags that it is nested in: <c>tax/2025</c> gives <c>tax/2025</c> and <c>tax</c>.
    /// </summary>
    public static IEnumerable<string> Outer(string tag)
    {
        for (int end = tag.Length; end >= 0; end = end == 0 ? -1 : tag.LastIndexOf('/', end - 1))
        {
            yield return tag[..end];
        }
    }

    /// <summary>
    /// An expression that finds a tag by name. For <c>tax</c>, it also finds <c>tax/2025</c> and <c>tax=4</c>.
    /// </summary>
    public static string Named(string folded) => $"\"{NameWord(folded)}\"";

    /// <summary>An expression that finds the tags which contain a word with the given prefix.</summary>
    public static string WithWord(string start) => $"\"¤{start}\"*";

    /// <summary>
    /// An expression that finds a name's values which may be at least the bound, or at most the bound. With both flags,
    /// it finds the values that may equal the bound.
    /// </summary>
    public static string InRange(string name, TagValue bound, bool isAtLeast, bool isAtMost)
    {
        (char kind, ulong first, ulong last) = bound switch
        {
            { Number: double number } => ('n', KeyOf(number), KeyOf(number)),
            { Date: { } period } => ('d', (ulong)period.Start, (ulong)period.End - 1),
            _ => ('t', KeyOf(bound.Text), KeyOf(bound.Text)),
        };
        List<string> prefixes = [];
        AddPrefixes(isAtLeast ? first : 0, isAtMost ? last : GreatestKey, start: 0, digits: 0, prefixes);
        return $"({string.Join(" OR ", prefixes.Select(prefix => $"\"{ValueWord(name, kind, prefix)}\"*"))})";
    }

    /// <summary>
    /// The name is hashed, because FTS5 would split a name with spaces or punctuation into several words.
    /// </summary>
    private static string NameWord(string folded) => $"§{Fingerprint.Of(folded):x}";

    private static string ValueWord(string name, char kind, string key) =>
        $"±{(uint)Fingerprint.Of(name):x8}{kind}{key}";

    /// <summary>
    /// A number or a date is also indexed as text, because a comparison whose bound is text treats every value as text.
    /// </summary>
    private static List<string> ValueWords(string name, TagValue value)
    {
        List<string> words = [ValueWord(name, 't', Spell(KeyOf(value.Text), Digits))];
        if (value.Number is double number)
        {
            words.Add(ValueWord(name, 'n', Spell(KeyOf(number), Digits)));
        }
        else if (value.Date is { } period)
        {
            words.Add(ValueWord(name, 'd', Spell((ulong)period.Start, Digits)));
        }

        return words;
    }

    /// <summary>
    /// A key that sorts as the number does. A double's bits sort that way once the sign bit of a positive number, or
    /// every bit of a negative number, is flipped.
    /// </summary>
    private static ulong KeyOf(double number)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(number == 0 ? 0 : number);
        return (number < 0 ? ~bits : bits | (1UL << 63)) >> (64 - (2 * Digits));
    }

    /// <summary>
    /// A key made of the first five characters, a byte each. A character that is not ASCII becomes 0x80, and the
    /// characters after it are ignored.
    /// </summary>
    private static ulong KeyOf(string text)
    {
        ulong key = 0;
        bool hasEnded = false;
        for (int i = 0; i < Digits / 4; i++)
        {
            char next = hasEnded || i >= text.Length ? '\0' : text[i];
            hasEnded |= !char.IsAscii(next);
            key = (key << 8) | Math.Min(next, 0x80UL);
        }

        return key;
    }

    /// <summary>The first digits of a key.</summary>
    private static string Spell(ulong key, int digits) =>
        string.Concat(Enumerable.Range(1, digits).Select(place => (char)('0' + ((key >> (2 * (Digits - place))) & 3))));

    /// <summary>
    /// Covers the part of a range that lies under one prefix, which is the first digits of <paramref name="start"/>.
    /// </summary>
    private static void AddPrefixes(ulong least, ulong most, ulong start, int digits, List<string> prefixes)
    {
        ulong size = 1UL << (2 * (Digits - digits));
        ulong end = start + size - 1;
        if (least <= start && end <= most)
        {
            prefixes.Add(Spell(start, digits));
        }
        else if (least <= end && start <= most)
        {
            for (ulong digit = 0; digit < 4; digit++)
            {
                AddPrefixes(least, most, start + (digit * size / 4), digits + 1, prefixes);
            }
        }
    }
}
