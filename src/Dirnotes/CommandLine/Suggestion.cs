using Dirnotes.Browsing;

namespace Dirnotes.CommandLine;

internal static class Suggestion
{
    /// <summary>The command that a word of other tools stands for here.</summary>
    public static string? ForSynonym(string word) =>
        word switch
        {
            "search" or "grep" or "query" => "find",
            "show" or "cat" or "print" => "get",
            "rm" or "remove" or "delete" or "del" or "unset" => "clear",
            "add" or "write" or "note" => "set",
            _ => null,
        };

    /// <summary>
    /// The candidate that a word is most likely a slip for: one that it begins, or that is a letter or two away.
    /// </summary>
    public static string? For(string word, IEnumerable<string> candidates)
    {
        // Dropping a letter from either word, or from both, undoes a missing, an added, a wrong or a swapped letter.
        static IEnumerable<string> Shortened(string text) => text.Select((_, i) => text.Remove(i, 1)).Append(text);
        word = word.ToLowerInvariant();
        return word.Length is 0 or > 40
            ? null
            : candidates.FirstOrDefault(candidate => candidate.StartsWith(word, StringComparison.Ordinal))
                ?? candidates.FirstOrDefault(candidate => Shortened(candidate).Intersect(Shortened(word)).Any());
    }
}
