using Dirnotes.Core.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>How a table divides a file's tags among its columns, so that each column changes only its own.</summary>
/// <param name="ValueNames">The names whose values have a cell of their own.</param>
/// <param name="Present">The cells that the table has: some of those names, and perhaps <see cref="Rest"/>.</param>
internal sealed record TagCells(string[] ValueNames, string[] Present)
{
    /// <summary>The cell that holds all the tags without a cell of their own. No tag can have this name.</summary>
    public const string Rest = "";

    public ILookup<string, string> Divide(string? tags) =>
        TagSet
            .Names(tags)
            .ToLookup(tag =>
                Array.Find(ValueNames, name => tag.StartsWith($"{name}=", StringComparison.OrdinalIgnoreCase)) ?? Rest
            );
}
