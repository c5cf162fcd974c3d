using Dirnotes.Core.Notes;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Browsing;

internal sealed record Ordering(SortKey Key, bool IsReversed = false)
{
    /// <summary>Sizes and dates begin with the largest.</summary>
    public bool IsDescending => IsReversed != (Key is SortKey.Size or SortKey.Date);

    public static Ordering Going(bool descending, SortKey key) =>
        new(key, descending != new Ordering(key).IsDescending);

    /// <summary>Asking for the same order again reverses it.</summary>
    public Ordering Then(SortKey key) => new(key, key == Key && !IsReversed);
}

/// <summary>What a browser is asked to show.</summary>
/// <param name="Directory">Absolute, and as the user reached it, so that going up from a symlink leads back.</param>
internal sealed record View(BytePath Directory)
{
    public Ordering OrderOfFiles { get; init; } = new(SortKey.Name);

    public Ordering OrderOfHits { get; init; } = new(SortKey.Date);

    public bool ShowHidden { get; init; }

    /// <summary>
    /// Hides the files that have a note. It stays on when the user changes directory, and does not apply to a search.
    /// </summary>
    public bool OnlyUnnoted { get; init; }

    public string Filter { get; init; } = "";

    /// <summary>
    /// Set to show the hits of a search of all notes instead of the directory. Empty for the most recent.
    /// </summary>
    public string? Search { get; init; }

    /// <summary>
    /// Limits a search that is still being typed, since one letter may match a million notes. Such a search asks the
    /// database alone.
    /// </summary>
    public int MostHits { get; init; } = int.MaxValue;

    public ExpressionContext Context { get; init; } = new();

    /// <summary>
    /// Null without a filter. A filter's words may stand anywhere in a name, a note or a tag, even inside a word.
    /// </summary>
    public Condition? FilterCondition =>
        Filter == "" ? null : Expression.ParseOrWords(Filter, Context with { MatchesInsideWords = true });

    public Ordering Order => Search is null ? OrderOfFiles : OrderOfHits;

    /// <summary>Whether a filter or a search is on.</summary>
    public bool IsNarrowed => Filter != "" || Search is not null;

    /// <summary>What must be read of every file before any can be shown. Null when names are enough.</summary>
    public Details? Needs
    {
        get
        {
            Details ofOrder = Order.Key is SortKey.Size or SortKey.Date ? Details.Status : Details.None;
            Details ofFilter = FilterCondition?.Needs | Details.Tags ?? Details.None;
            return Order.Key == SortKey.Name && Filter == "" && !OnlyUnnoted ? null : ofOrder | ofFilter;
        }
    }

    /// <summary>The view that starts on a directory, or on a file in its directory.</summary>
    public static (View View, BytePath? Focus) StartingAt(BytePath path)
    {
        BytePath? file = FileSystem.IsDirectory(path) ? null : Locator.One(path).Key;
        return (new View(file?.Parent ?? FileSystem.Resolve(path)) { ShowHidden = file?.Name[0] == '.' }, file);
    }

    public View In(Ordering order) =>
        Search is null ? this with { OrderOfFiles = order } : this with { OrderOfHits = order };
}
