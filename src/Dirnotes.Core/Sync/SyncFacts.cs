using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>A known file in a synced folder, whether or not it is still there.</summary>
/// <param name="Place">Its path within the folder, now or when it was last seen.</param>
/// <param name="Identity">Of the file on disk that it is. Null when it is missing.</param>
internal sealed record LocalHistory(BytePath Place, KnownFile Known, Identity? Identity)
{
    public LocatedFile? File => Identity?.DiskFile.File;

    public FileId Id => Identity?.Id ?? Known.Id;

    /// <summary>Itself, and any that a repair has yet to join to it.</summary>
    public List<KnownFile> Files => Identity?.Files ?? [Known];

    public List<FileVersion> Versions => Identity?.Versions ?? Known.Versions;

    /// <summary>As it was last recorded.</summary>
    public long? Sample => Versions[^1].Sample;

    /// <summary>Whether another file has its name.</summary>
    public bool IsReplaced { get; init; }

    public History HistoryOf(Field kind) => Identity?.HistoryOf(kind) ?? Known.HistoryOf(kind);
}

/// <summary>All that a sync decides by, for some files and for every other file that they have to do with.</summary>
internal sealed class SyncFacts
{
    public Dictionary<SharedFileId, SharedFile> Shared { get; } = [];

    public List<LocalHistory> Local { get; } = [];

    public Dictionary<SharedFileId, FileBinding> Bindings { get; } = [];

    /// <summary>By place, the files that are on disk.</summary>
    public Dictionary<BytePath, NotedFile> Present { get; } = [];

    /// <summary>The known files that have moved out of the folder.</summary>
    public HashSet<FileId> Outside { get; } = [];

    /// <summary>The bound files that the database no longer has.</summary>
    public HashSet<FileId> Forgotten { get; } = [];

    /// <summary>For files that are missing here: one with their content, where some move of theirs led.</summary>
    public Dictionary<SharedFileId, DiskFile> Strayed { get; } = [];

    /// <summary>The moves in the logs that lead to a place, and not out of the folder.</summary>
    public List<MoveLine> Moves { get; } = [];

    /// <summary>Those moves, by where they lead. Ask only once they are all there.</summary>
    public ILookup<BytePath, MoveLine> Arrivals => field ??= Moves.ToLookup(move => move.Path);

    /// <summary>Of each local entry.</summary>
    public Dictionary<EntryId, Publication> Publications { get; } = [];

    /// <summary>The shared files that have more lines than are read.</summary>
    public HashSet<SharedFileId> Refused { get; } = [];

    /// <summary>By file, the logs that still hold the text of an entry that was deleted here.</summary>
    public List<(SharedFileId File, BytePath Log)> Unscrubbed { get; } = [];

    /// <summary>By path, the files here of which nothing may be sent.</summary>
    public Dictionary<BytePath, HeldFile> Held { get; } = [];

    /// <param name="queues">Null when this machine has never joined.</param>
    public SyncFacts HoldingBack(Withholding rules, SyncQueues? queues)
    {
        if (queues?.PublishesAll != true)
        {
            rules
                .Among(Local.Select(local => local.File).OfType<LocatedFile>())
                .ForEach(held => Held[held.Path] = held);
        }

        return this;
    }

    public Publication PublicationOf(Entry entry) => Publications.GetValueOrDefault(entry.Id, Publication.Private);
}

/// <summary>A history that is to go to the file at another place, or with null, to none.</summary>
internal sealed record Relocation(LocalHistory From, LocatedFile? To, FileBinding Binding);

/// <summary>The entries that the logs have for a file, of which some are new here.</summary>
internal sealed record Delivery(LocatedFile File, Field Field, List<Entry> Entries);

/// <summary>
/// An entry that was recorded here from an attribute, and the logged entry that had written that attribute.
/// </summary>
internal sealed record Replacement(LocalHistory Local, Entry Provisional, Entry Logged);

/// <summary>
/// What a sync has to do. What it takes in changes the facts, so what it sends is decided afresh afterwards.
/// </summary>
internal sealed class SyncPlan
{
    public List<Relocation> Relocations { get; init; } = [];

    public List<Replacement> Replacements { get; } = [];

    public List<Delivery> Incoming { get; } = [];

    /// <summary>Lines for our log.</summary>
    public List<LogLine> Outgoing { get; } = [];

    /// <summary>Those that are new or have changed.</summary>
    public List<FileBinding> Bindings { get; } = [];

    /// <summary>The entries that the logs will have, and that have yet to be recorded as sent.</summary>
    public List<EntryId> Logged { get; } = [];

    /// <summary>The files that a later sync has to look at again.</summary>
    public Dictionary<SharedFileId, Pending> Unfinished { get; } = [];

    /// <summary>The files that would have lines to send, if they were not held back.</summary>
    public List<(HeldFile File, LocalHistory Local)> Held { get; } = [];

    /// <summary>Lines that no machine would read. Only another program's row can hold so long a text.</summary>
    public List<LogLine> TooLong { get; } = [];

    /// <summary>
    /// How many of the outgoing entries are a file's note now, how many its tags, and how many are neither.
    /// </summary>
    public PublishedCount Count { get; } = new();

    public bool TakesIn => Relocations.Count + Replacements.Count + Incoming.Count > 0;

    public bool IsDue => TakesIn || Outgoing.Count > 0;
}

/// <summary>What kinds of entries a sync has sent.</summary>
internal sealed class PublishedCount
{
    public int Notes { get; set; }

    public int TagLists { get; set; }

    public int EarlierVersions { get; set; }
}
