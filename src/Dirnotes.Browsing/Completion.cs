using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>What Tab makes of a text.</summary>
/// <param name="Kept">The part of the text before the word that is completed.</param>
/// <param name="Word">That word as it was typed.</param>
/// <param name="Choices">All that it may become.</param>
internal sealed record Completion(string Kept, string Word, List<string> Choices)
{
    private const string TagKey = "tag:";

    /// <summary>With as much as all the choices share.</summary>
    public string Text
    {
        get
        {
            string shared = Choices.Count == 0 ? "" : Choices.Aggregate(SharedStart);
            return Kept + (shared.Length >= Word.Length ? shared : Word);
        }
    }

    /// <param name="resolve">Makes a typed path absolute.</param>
    public static Completion OfPath(string typed, Func<string, BytePath> resolve)
    {
        string kept = typed == "~" ? "~/" : typed[..(typed.LastIndexOf('/') + 1)];
        string word = typed[Math.Min(kept.Length, typed.Length)..];
        List<TreeEntry> entries = [];
        Reporting.Nowhere.Attempt(() => entries = DirectoryListing.Read(resolve(kept), hidden: word is ['.', ..]));
        IEnumerable<string> names = entries
            .Where(entry => entry.Path.NameText.StartsWith(word, StringComparison.Ordinal))
            .Select(entry => entry.Path.NameText + (new Row(entry.Path, entry.Kind).Opens ? "/" : ""));
        return new Completion(kept, word, [.. names]);
    }

    /// <summary>Completes the last tag of a list with commas. Tags that the list already has are not offered.</summary>
    public static Completion OfTags(string typed, List<string> known)
    {
        string word = typed[(typed.LastIndexOf(',') + 1)..].TrimStart();
        string kept = typed[..^word.Length];
        return new Completion(kept, word, [.. Beginning(word, known).Except(TagSet.Names(kept))]);
    }

    public static bool EndsInTag(string search) => search.Split(' ')[^1].Contains(TagKey, StringComparison.Ordinal);

    /// <summary>Completes a <c>tag:</c> at the end of a search.</summary>
    public static Completion OfSearch(string typed, List<string> known)
    {
        int key = typed.LastIndexOf(TagKey, StringComparison.Ordinal);
        string word = key < 0 ? "" : typed[(key + TagKey.Length)..];
        List<string> choices = key < 0 ? [] : [.. Beginning(word.TrimStart('"'), known).Select(TagFilter.Quoted)];
        return new Completion(typed[..^word.Length], word, choices);
    }

    private static IEnumerable<string> Beginning(string word, List<string> tags) =>
        tags.Where(tag => tag.StartsWith(word, StringComparison.OrdinalIgnoreCase));

    private static string SharedStart(string first, string second)
    {
        int length = first.AsSpan().CommonPrefixLength(second);
        return first[..(length > 0 && char.IsHighSurrogate(first[length - 1]) ? length - 1 : length)];
    }
}
