using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>A known file that no file on disk was identified as, or that lies in the trash.</summary>
/// <param name="Path">Its last known place.</param>
internal sealed record LostFile(KnownFile Known, Presence Presence, BytePath Path)
{
    /// <summary>A file that was lost from elsewhere is only of interest if it has come into the tree.</summary>
    public bool IsInTree { get; init; }

    /// <summary>Whether another file is in its place.</summary>
    public bool IsReplaced { get; init; }

    /// <summary>The files that may be it, the likeliest first.</summary>
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    /// <summary>Whether it is surely gone from its place, and had a note or tags that were not cleared.</summary>
    public bool IsOrphan => Presence == Presence.Missing && Known.IsNoted;

    /// <summary>Its note, or if it has none, its tags.</summary>
    public Note? Note => Known.Notes.Note ?? Known.Tags.Note;

    /// <summary>Which of the two <see cref="Note"/> is.</summary>
    public Field Field => Known.Notes.Note is null && Known.Tags.Note is not null ? Field.Tags : Field.Note;
}

/// <summary>All that a repair decides by. Files that are in step, and that no lost one could be, are left out.</summary>
/// <param name="Files">With their final identities, and one path for each inode.</param>
/// <param name="FingerprintOf">As <see cref="Storage.AttributeHome.FingerprintOf"/>.</param>
internal sealed record RepairFacts(List<NotedFile> Files, List<LostFile> Lost, Func<string?, long> FingerprintOf)
{
    public List<MoveWithFolder> Moves { get; init; } = [];

    /// <summary>The accepted claims that take a file for a copy of a lost one.</summary>
    public List<Claim> Copies { get; init; } = [];

    /// <summary>For each file that is named as a backup, the file beside it whose backup it is.</summary>
    public Dictionary<BytePath, BytePath> Originals { get; init; } = [];

    /// <summary>The files whose homes differ, and whose attributes cannot be written.</summary>
    public HashSet<BytePath> ReadOnly { get; init; } = [];
}
