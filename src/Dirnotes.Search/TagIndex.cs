using Dirnotes.Platform.Values;

namespace Dirnotes.Search;

/// <summary>
/// The words under which tags are indexed, and the FTS5 expressions that look them up. Each kind begins with a sign
/// that no word of a note has. The index stores them, so a change here needs a migration that queues every tagged name
/// again.
/// </summary>
/// <remarks>
/// A number is indexed under a key of 20 digits in base 4 that sorts as the number does. A range of numbers is then a
/// few prefixes: the keys from 2100… upwards are those that begin with 21, 22, 23 or 3. Different numbers may share a
/// key, which only means that the index offers a few files too many.
/// </remarks>
internal static class TagIndex
{
    private const int Digits = 20;

    public static IEnumerable<string> WordsOf(string tag)
    {
        FoldedText folded = new(tag);
        return
        [
            .. NamesOf(folded.Text).Select(NameWord),
            .. folded.Words().Select(word => $"¤{word}"),
            .. TagValue.Split(folded.Text) is (string name, string value) && new TagValue(value).Number is double number
                ? [NumberWord(name, KeyOf(number))]
                : Array.Empty<string>(),
        ];
    }

    /// <summary>
    /// A tag, the tags that it is nested in, and its name: <c>tax/2025</c> and <c>tax=4</c> both give <c>tax</c> too.
    /// </summary>
    public static IEnumerable<string> NamesOf(string tag) =>
        Enumerable
            .Range(0, tag.Length)
            .Where(i => tag[i] == '/')
            .Select(i => tag[..i])
            .Concat([tag, TagValue.Split(tag).Name]);

    /// <summary>An expression that finds the tags with one of their <see cref="NamesOf"/>.</summary>
    public static string Named(string folded) => $"\"{NameWord(folded)}\"";

    /// <summary>An expression that finds the tags which contain a word with the given prefix.</summary>
    public static string WithWord(string start) => $"\"¤{start}\"*";

    /// <summary>
    /// An expression that finds the numbers of a name which may stand in a relation such as <c>&lt;=</c> to a bound.
    /// </summary>
    public static string InRange(string name, double bound, string relation)
    {
        // A greater key shares some digits with the bound's, and then has a greater digit.
        string key = KeyOf(bound);
        IEnumerable<string> prefixes =
            from length in Enumerable.Range(0, Digits)
            from digit in "0123"
            where relation[0] == '>' ? digit > key[length] : relation[0] == '<' && digit < key[length]
            select key[..length] + digit;
        return $"({string.Join(" OR ", prefixes.Append(key).Select(prefix => $"\"{NumberWord(name, prefix)}\"*"))})";
    }

    /// <summary>
    /// The name is hashed, because FTS5 would split a name with spaces or punctuation into several words.
    /// </summary>
    private static string NameWord(string folded) => $"§{Fingerprint.Of(folded):x}";

    private static string NumberWord(string name, string key) => $"±{(uint)Fingerprint.Of(name):x8}n{key}";

    /// <summary>
    /// A double's bits sort as the number does once the sign bit of a positive number, or every bit of a negative
    /// number, is flipped.
    /// </summary>
    private static string KeyOf(double number)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(number == 0 ? 0 : number);
        bits = number < 0 ? ~bits : bits | (1UL << 63);
        return string.Concat(
            Enumerable.Range(1, Digits).Select(place => "0123"[(int)(bits >> (64 - (2 * place))) & 3])
        );
    }
}
