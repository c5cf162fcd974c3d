using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;
using Dirnotes.Platform.Watching;

namespace Dirnotes.Core.Repair;

/// <summary>Where a repair looks, and what the user has told it.</summary>
internal sealed record Scope(BytePath Root)
{
    /// <summary>Whether to look only at the root and the files directly in it.</summary>
    public bool IsShallow { get; init; }

    /// <summary>
    /// What the user excluded for this run. Unlike the directories that are skipped by default, such as <c>.git</c>,
    /// these paths are left out even if they have notes.
    /// </summary>
    public LeftOut Excluded { get; init; } = new([]);

    /// <summary>Whether to look in the directories that are skipped by default too, as a pruning does first.</summary>
    public bool EntersAll { get; init; }

    /// <summary>The files and trees to look at, none within another.</summary>
    public IReadOnlyCollection<BytePath> Roots { get; init; } = [Root];

    /// <summary>A known file whose change time is earlier than this is taken to be in step.</summary>
    public Instant? UnchangedBefore { get; init; }

    /// <summary>The home that wins wherever the two hold different texts.</summary>
    public Home? Prefer { get; init; }

    public Renames? Renames { get; init; }

    public CancellationToken Cancellation { get; init; }

    public bool Excludes(BytePath? path) =>
        path is not null && path != Root && path.IsWithin(Root) && (Excluded.Matches(path) || Excludes(path.Parent));
}
