using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Where a repair looks.</summary>
internal sealed record Scope(BytePath Root)
{
    /// <summary>Whether to look only at the root and the files directly in it.</summary>
    public bool IsShallow { get; init; }

    public int Depth => IsShallow ? 1 : int.MaxValue;

    /// <summary>
    /// What the user excluded for this run. Unlike the directories that are skipped by default, such as <c>.git</c>,
    /// these paths are left out even if they have notes.
    /// </summary>
    public LeftOut Excluded { get; init; } = new([]);

    /// <summary>
    /// Whether to look for lost inodes in the skipped directories and in the user's home directory too. A pruning does
    /// so before it drops notes.
    /// </summary>
    public bool TracesEverywhere { get; init; }

    /// <summary>The only files and trees to look at, none within another. Null for all.</summary>
    public HashSet<BytePath>? Focus { get; init; }

    /// <summary>The trees to look at.</summary>
    public IReadOnlyCollection<BytePath> Roots => Focus ?? [Root];

    public Renames Renames { get; init; } = new();

    public Action<JobProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The paths that lie within none of the others, as a <see cref="Focus"/> needs them.</summary>
    public static HashSet<BytePath> Outermost(IEnumerable<BytePath> paths)
    {
        HashSet<BytePath> all = [.. paths];
        bool IsBeneathAnother(BytePath path) =>
            path.Parent != path && (all.Contains(path.Parent) || IsBeneathAnother(path.Parent));
        return [.. all.Where(path => !IsBeneathAnother(path))];
    }

    public bool Covers(BytePath path) =>
        path.IsWithin(Root) && (path == Root || (!Excluded.Matches(path) && Covers(path.Parent)));

    public bool IsInFocus(BytePath path) =>
        Focus is null || Focus.Contains(path) || (!path.IsRoot && IsInFocus(path.Parent));

    /// <summary>Whether a path is one of those that the repair is about.</summary>
    public bool Holds(BytePath? path) =>
        path is not null && Covers(path) && IsInFocus(path) && (!IsShallow || path == Root || path.Parent == Root);

    public bool Excludes(BytePath path) => path.IsWithin(Root) && !Covers(path);
}
