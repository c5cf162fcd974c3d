using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>All that a folder's logs say of one file. The order in which lines are added makes no difference.</summary>
internal sealed class SharedFile(SharedFileId id)
{
    private readonly Dictionary<EntryId, Entry> entries = [];
    private Dictionary<EntryId, EntryId[]>? dropped;
    private HashSet<EntryId>? unstamped;
    private LogLine? first;

    public SharedFileId Id => id;

    /// <summary>The move that wins: the latest, and of concurrent ones the same on every machine.</summary>
    public MoveLine? LastMove { get; private set; }

    /// <summary>Its path within the folder. Null when it has left.</summary>
    public BytePath? Place =>
        LastMove is null ? first?.Path
        : LastMove.HasLeft ? null
        : LastMove.Path;

    /// <summary>The id of the file that this one really is, if a machine noted it as a new file. See <see cref="FollowTwin"/>.</summary>
    public SharedFileId? Twin { get; private set; }

    /// <summary>The ids of the entries that were deleted on this machine.</summary>
    public HashSet<EntryId>? Buried { get; private set; }

    public void Add(LogLine line)
    {
        first = first is null || Precedes(line, first) ? line : first;
        switch (line)
        {
            case EntryLine { Entry: { } entry } written:
                entries.TryAdd(entry.Id, entry);
                if (!written.IsStamped)
                {
                    (unstamped ??= []).Add(entry.Id);
                }
                break;
            case DroppedLine stub:
                (dropped ??= [])[stub.Id] = stub.Parents;
                break;
            case MoveLine move when LastMove is null || Compare(move, LastMove) > 0:
                LastMove = move;
                break;
        }
    }

    /// <summary>
    /// A file that arrived under a new name before the news of its move was noted as a new one. Such a one goes wherever
    /// the file goes that came to its place with its content.
    /// </summary>
    public void FollowTwin(ILookup<BytePath, MoveLine> arrivals, Dictionary<SharedFileId, SharedFile> all)
    {
        if (LastMove is null && first?.Sample is long sample)
        {
            Twin = arrivals[first.Path].Where(move => move.Sample == sample).MinBy(move => move.File.Value)?.File;
            LastMove = Twin is { } twin ? all[twin].LastMove : null;
        }
    }

    public void Bury(Tombstone tombstone) => (Buried ??= []).Add(tombstone.Entry);

    /// <summary>Whether an entry's value may have been carried here without a stamp that names the entry.</summary>
    public bool IsUnstamped(EntryId entry) => unstamped?.Contains(entry) == true;

    /// <summary>Whether any log has the entry, or what is left of it.</summary>
    public bool Mentions(EntryId entry) => entries.ContainsKey(entry) || dropped?.ContainsKey(entry) == true;

    /// <summary>Its entries for this machine. One whose parent was deleted follows that parent's parents, unless we still have the parent.</summary>
    public IEnumerable<Entry> Entries(Field kind, History ours) =>
        entries
            .Values.Where(entry => entry.Field == kind && Buried?.Contains(entry.Id) != true)
            .Select(entry =>
                dropped is null
                    ? entry
                    : entry with
                    {
                        Parents = Ancestry.Bridge(entry.Parents, id => ParentsOfDeleted(id, ours)),
                    }
            );

    private static bool Precedes(LogLine left, LogLine right) =>
        left.Path != right.Path ? left.Path.CompareTo(right.Path) < 0 : Age(left) < Age(right);

    private static long Age(LogLine line) => (line as EntryLine)?.Entry.Written.Utc.InMicroseconds ?? long.MaxValue;

    private static int Compare(MoveLine left, MoveLine right) =>
        left.Step != right.Step ? left.Step.CompareTo(right.Step)
        : left.HasLeft != right.HasLeft ? right.HasLeft.CompareTo(left.HasLeft)
        : left.Path.CompareTo(right.Path);

    /// <summary>Null unless another machine has deleted the entry, and neither a log nor this machine has it.</summary>
    private EntryId[]? ParentsOfDeleted(EntryId entry, History ours) =>
        entries.ContainsKey(entry) || ours.Holds(entry) || Buried?.Contains(entry) == true
            ? null
            : dropped!.GetValueOrDefault(entry);
}
