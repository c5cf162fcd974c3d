using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>The renames that a watcher has seen, in their order.</summary>
internal sealed class Renames
{
    private readonly Dictionary<BytePath, List<Step>> byOrigin = [];
    private int count;

    public void Add(BytePath from, BytePath to) =>
        (byOrigin.GetValueOrDefault(from) ?? (byOrigin[from] = [])).Add(new Step(count++, from, to));

    /// <summary>Where the file that had a path has gone, with its directories or by itself. Null when none of them moved.</summary>
    public BytePath? Follow(BytePath path)
    {
        BytePath now = path;
        for (Step? step = Next(now, after: -1); step is not null; step = Next(now, step.Number))
        {
            now = now.Rebase(step.From, step.To);
        }

        return now == path ? null : now;
    }

    /// <summary>Those that still matter, since where they lead has yet to be dealt with.</summary>
    public Renames Unfinished(Func<BytePath, bool> isPending)
    {
        Renames kept = new();
        foreach (
            Step step in byOrigin
                .Values.SelectMany(steps => steps)
                .Where(step => isPending(step.To))
                .OrderBy(step => step.Number)
        )
        {
            kept.Add(step.From, step.To);
        }

        return kept;
    }

    private Step? Next(BytePath path, int after)
    {
        Step? own = byOrigin.GetValueOrDefault(path)?.Find(step => step.Number > after);
        Step? above = path.IsRoot || count == 0 ? null : Next(path.Parent, after);
        return own is null || above?.Number < own.Number ? above : own;
    }

    private sealed record Step(int Number, BytePath From, BytePath To);
}
