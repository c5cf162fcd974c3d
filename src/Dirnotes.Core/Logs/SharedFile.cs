using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Logs;

/// <summary>All that a folder's logs say of one file. The order in which lines are added makes no difference.</summary>
internal sealed class SharedFile(SharedFileId id)
{
    private readonly Dictionary<EntryId, Entry> entries = [];
    private readonly Dictionary<EntryId, EntryId[]> dropped = [];
    private readonly HashSet<EntryId> unstamped = [];
    private LogLine? first;

    public SharedFileId Id => id;

    /// <summary>The move that wins: the latest, and of concurrent ones the same on every machine.</summary>
    public MoveLine? LastMove { get; private set; }

    /// <summary>The path that it has until it moves.</summary>
    public BytePath FirstPath => first!.Path;

    /// <summary>Its path within the folder. Null when it has left.</summary>
    public BytePath? Place => LastMove is { HasLeft: true } ? null : LastMove?.Path ?? FirstPath;

    /// <summary>The other ids that the logs say it has.</summary>
    public List<SharedFileId> SameAs { get; } = [];

    /// <summary>
    /// The id of the file that this one really is, if a machine noted it as a new file. See <see cref="FollowTwin"/>.
    /// </summary>
    public SharedFileId? Twin { get; private set; }

    /// <summary>Its entries that were deleted on this machine.</summary>
    public List<Tombstone> Tombstones { get; init; } = [];

    private HashSet<EntryId> Buried => field ??= [.. Tombstones.Select(tombstone => tombstone.Entry)];

    /// <summary>Gives all the ids of one file the latest move of any of them.</summary>
    public static void ShareMoves(Dictionary<SharedFileId, SharedFile> all)
    {
        bool hasChanged = true;
        while (hasChanged)
        {
            hasChanged = false;
            foreach (SharedFile file in all.Values)
            {
                foreach (SharedFile other in file.SameAs.Select(all.GetValueOrDefault).OfType<SharedFile>())
                {
                    hasChanged |= file.Move(other.LastMove) | other.Move(file.LastMove);
                }
            }
        }
    }

    public void Add(LogLine line)
    {
        first = first is null || Precedes(line, first) ? line : first;
        switch (line)
        {
            case EntryLine written:
                entries.TryAdd(written.Entry.Id, written.Entry);
                if (!written.IsStamped)
                {
                    unstamped.Add(written.Entry.Id);
                }

                break;
            case DroppedLine stub:
                dropped[stub.Id] = stub.Parents;
                break;
            case SameLine same:
                SameAs.Add(same.Other);
                break;
            case MoveLine move:
                Move(move);
                break;
        }
    }

    /// <summary>
    /// One machine runs <c>mv a b</c>. Another gets <c>b</c> before the log, and notes it as a new file. That new file
    /// is the twin of the one that came to its place with its content, and goes wherever that goes.
    /// </summary>
    public void FollowTwin(ILookup<BytePath, MoveLine> arrivals, Dictionary<SharedFileId, SharedFile> all)
    {
        if (LastMove is null && first?.Sample is long sample)
        {
            Twin = arrivals[first.Path].Where(move => move.Sample == sample).MinBy(move => move.File.Value)?.File;
            LastMove = Twin is { } twin ? all[twin].LastMove : null;
        }
    }

    public bool IsBuried(EntryId entry) => Buried.Contains(entry);

    /// <summary>Whether an entry's value may have been carried here without a stamp that names the entry.</summary>
    public bool IsUnstamped(EntryId entry) => unstamped.Contains(entry);

    public bool HasTextOf(EntryId entry) => entries.ContainsKey(entry);

    /// <summary>Whether any log has the entry, or what is left of it.</summary>
    public bool Mentions(EntryId entry) => entries.ContainsKey(entry) || dropped.ContainsKey(entry);

    /// <summary>
    /// Its entries for this machine. One whose parent was deleted follows that parent's parents, unless we still have
    /// the parent.
    /// </summary>
    public IEnumerable<Entry> Entries(Field kind, History ours)
    {
        foreach (Entry entry in entries.Values)
        {
            if (entry.Field == kind && !IsBuried(entry.Id))
            {
                yield return dropped.Count == 0
                    ? entry
                    : entry with
                    {
                        Parents = Ancestry.Bridge(entry.Parents, parent => ParentsOfDeleted(parent, ours)),
                    };
            }
        }
    }

    private static bool Precedes(LogLine left, LogLine right) =>
        left.Path != right.Path ? left.Path.CompareTo(right.Path) < 0 : Age(left) < Age(right);

    private static long Age(LogLine line) => (line as EntryLine)?.Entry.Written.Utc.InMicroseconds ?? long.MaxValue;

    private static int Compare(MoveLine left, MoveLine right)
    {
        if (left.Step != right.Step)
        {
            return left.Step.CompareTo(right.Step);
        }

        // If one machine has moved a file and another has taken it out of the folder, it stays.
        return left.HasLeft != right.HasLeft ? right.HasLeft.CompareTo(left.HasLeft) : left.Path.CompareTo(right.Path);
    }

    /// <summary>Returns whether the move wins over the last one.</summary>
    private bool Move(MoveLine? move)
    {
        bool wins = move is not null && (LastMove is null || Compare(move, LastMove) > 0);
        LastMove = wins ? move : LastMove;
        return wins;
    }

    /// <summary>Null unless another machine has deleted the entry, and neither a log nor this machine has it.</summary>
    private EntryId[]? ParentsOfDeleted(EntryId entry, History ours) =>
        entries.ContainsKey(entry) || ours.Holds(entry) || IsBuried(entry) ? null : dropped.GetValueOrDefault(entry);
}
