using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// What a watcher has seen of files leaving their paths: the renames in their order, and the deletions.
/// </summary>
internal sealed class Renames
{
    private readonly Dictionary<BytePath, List<Step>> byOrigin = [];
    private readonly HashSet<BytePath> departed = [];
    private readonly HashSet<BytePath> unlinked = [];

    /// <summary>By inode, the files that were found in new directories, each as a step that leads there.</summary>
    private readonly Dictionary<ulong, Step> sighted = [];
    private int count;

    public void Add(BytePath from, BytePath to)
    {
        byOrigin.TryAdd(from, []);
        byOrigin[from].Add(new Step(count++, from, to));
    }

    /// <summary>
    /// Records that a file has been renamed away from a path, whether or not the destination is known.
    /// </summary>
    public void Depart(BytePath from) => departed.Add(from);

    /// <summary>The file at a path has been deleted, or another has been renamed over it.</summary>
    public void Unlink(BytePath path) => unlinked.Add(path);

    /// <summary>
    /// Records a file that was found in a directory too new to be watched. The watcher cannot see a rename into such a
    /// directory, so the file may be one that was renamed away from another path.
    /// </summary>
    public void Sight(ulong inode, BytePath path) => sighted.TryAdd(inode, new Step(count++, path, path));

    /// <summary>Whether the file that had a path has certainly not been renamed.</summary>
    public bool WasUnlinked(BytePath path) => unlinked.Contains(path) && !HasDeparted(path);

    /// <summary>
    /// Where the file that had a path has gone, with its directories or by itself. Null when none of them moved.
    /// </summary>
    public BytePath? Follow(BytePath path) => Follow(path, after: -1) is { } now && now != path ? now : null;

    /// <summary>
    /// Where a version's file has gone, by the renames or by a sighting of its inode in a new directory.
    /// </summary>
    public BytePath? Follow(FileVersion version)
    {
        if (version.Inode is ulong inode && sighted.TryGetValue(inode, out Step? arrival) && HasDeparted(version.Name))
        {
            return Follow(arrival.To, arrival.Number);
        }

        return Follow(version.Name);
    }

    /// <summary>The renames that must be kept, because their destinations have not been dealt with yet.</summary>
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
            kept.Depart(step.From);
            kept.Add(step.From, step.To);
        }

        return kept;
    }

    private bool HasDeparted(BytePath path) =>
        departed.Contains(path) || (!path.IsRoot && departed.Count > 0 && HasDeparted(path.Parent));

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
