using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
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

/// <summary>All that a sync decides by.</summary>
/// <param name="Present">The files that exist at the places that the logs name, and that lie within the folder.</param>
internal sealed record SyncFacts(
    Dictionary<SharedFileId, SharedFile> Shared,
    List<LocalHistory> Local,
    List<FileBinding> Bindings,
    List<Tombstone> Tombstones,
    Dictionary<BytePath, DiskFile> Present
)
{
    /// <summary>Those of the bound files that are now outside the folder.</summary>
    public required HashSet<FileId> Outside { get; init; }

    /// <summary>For files that are missing here: one with their content, where some move of theirs led.</summary>
    public required Dictionary<SharedFileId, DiskFile> Strayed { get; init; }

    /// <summary>The moves in the logs, by where they lead.</summary>
    public required ILookup<BytePath, MoveLine> Arrivals { get; init; }
}

/// <summary>A history that is to go to the file at another place, or with null, to none.</summary>
internal sealed record Relocation(LocalHistory From, LocatedFile? To, FileBinding Binding);

/// <summary>The entries that the logs have for a file, of which some are new here.</summary>
internal sealed record Delivery(LocatedFile File, Field Field, List<Entry> Entries);

/// <summary>An entry that was recorded here from an attribute, and the logged entry that had written that attribute.</summary>
internal sealed record Replacement(LocalHistory Local, Entry Provisional, Entry Logged);

/// <summary>What a sync has to do. Relocations and replacements change the facts, so the rest is decided afresh after them.</summary>
/// <param name="Outgoing">Lines for our log.</param>
/// <param name="Bindings">Those that are new or have changed.</param>
/// <param name="Waiting">How many files the logs speak of that are not here.</param>
internal sealed record SyncPlan(
    List<Relocation> Relocations,
    List<Replacement> Replacements,
    List<Delivery> Incoming,
    List<LogLine> Outgoing,
    List<FileBinding> Bindings,
    int Waiting
)
{
    /// <summary>Lines that no machine would read. Only another program's row can hold so long a text.</summary>
    public List<LogLine> TooLong { get; } = [];

    public bool ChangesRecords => Relocations.Count + Replacements.Count + Incoming.Count > 0;

    public bool IsDue => ChangesRecords || Outgoing.Count > 0;
}
