using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Watching;

/// <summary>The renames that a watcher has seen, in their order.</summary>
/// <param name="isBackup">
/// Whether a path is named as a backup of another. Such a rename is a part of a save, and is not followed.
/// </param>
internal sealed class Renames(Func<BytePath, BytePath, bool> isBackup)
{
    private readonly Dictionary<BytePath, List<Step>> byOrigin = [];
    private readonly HashSet<BytePath> departed = [];

    /// <summary>By inode, the files that were found in new directories, each as a step that leads there.</summary>
    private readonly Dictionary<ulong, Step> sighted = [];

    private int count;

    /// <summary>The paths that files have been renamed away from, whether or not the destination is known.</summary>
    public IReadOnlyCollection<BytePath> Origins => departed;

    /// <summary>By a file's path, the backup that it was last renamed to.</summary>
    public Dictionary<BytePath, BytePath> Backups { get; } = [];

    public void Add(BytePath from, BytePath to)
    {
        Depart(from);
        if (isBackup(to, from))
        {
            Backups[from] = to;
            return;
        }

        byOrigin.TryAdd(from, []);
        byOrigin[from].Add(new Step(count++, from, to));
    }

    public void Depart(BytePath from) => departed.Add(from);

    /// <summary>
    /// Records a file that was found in a directory too new to be watched. The watcher cannot see a rename into such a
    /// directory, so the file may be one that was renamed away from another path.
    /// </summary>
    public void Sight(ulong inode, BytePath path) => sighted.TryAdd(inode, new Step(count++, path, path));

    /// <summary>
    /// Where the file that had a path and an inode has gone, with its directories or by itself. Null if nowhere.
    /// </summary>
    public BytePath? Follow(BytePath path, ulong? inode)
    {
        BytePath now =
            inode is not null && sighted.TryGetValue(inode.Value, out Step? arrival)
                ? Follow(arrival.To, after: arrival.Number)
                : Follow(path, after: -1);
        return now == path ? null : now;
    }

    /// <summary>The renames that must be kept, because their destinations cannot be dealt with yet.</summary>
    public Renames Unfinished(Func<BytePath, bool> isPending)
    {
        Renames kept = new(isBackup);
        foreach (
            Step step in byOrigin
                .Values.SelectMany(steps => steps)
                .Where(step => isPending(Follow(step.To, after: step.Number)))
                .OrderBy(step => step.Number)
        )
        {
            kept.Add(step.From, step.To);
        }

        Backups.Where(pair => isPending(pair.Key)).ToList().ForEach(pair => kept.Add(pair.Key, pair.Value));
        return kept;
    }

    private BytePath Follow(BytePath path, int after)
    {
        for (Step? step = Next(path, after); step is not null; step = Next(path, step.Number))
        {
            path = path.Rebase(step.From, step.To);
        }

        return path;
    }

    private Step? Next(BytePath path, int after)
    {
        Step? own = byOrigin.GetValueOrDefault(path)?.Find(step => step.Number > after);
        Step? above = path.IsRoot || count == 0 ? null : Next(path.Parent, after);
        return own is null || above?.Number < own.Number ? above : own;
    }

    private sealed record Step(int Number, BytePath From, BytePath To);
}
