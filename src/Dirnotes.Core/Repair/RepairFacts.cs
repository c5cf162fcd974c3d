using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>A known file that no file on disk was identified as, or that lies in the trash.</summary>
/// <param name="Path">Its last known place.</param>
internal sealed record LostFile(KnownFile Known, Presence Presence, BytePath Path)
{
    /// <summary>
    /// Whether the file was lost from the tree that is being repaired. A file that was lost from elsewhere matters only
    /// if it has come into the tree.
    /// </summary>
    public bool IsInTree { get; init; }

    /// <summary>Whether another file is in its place.</summary>
    public bool IsReplaced { get; init; }

    /// <summary>The files on disk that may be the lost file, the likeliest first.</summary>
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    /// <summary>Whether it is surely gone from its place, and had a note or tags that were not cleared.</summary>
    public bool IsOrphan => Presence == Presence.Missing && Known.IsNoted;

    /// <summary>Its note, or if it has none, its tags.</summary>
    public Note? Note => Known.Notes.Note ?? Known.Tags.Note;

    /// <summary>Whether <see cref="Note"/> holds the file's note or its tags.</summary>
    public Field Field => Known.Notes.Note is null && Known.Tags.Note is not null ? Field.Tags : Field.Note;
}

/// <summary>
/// The facts from which a repair is planned. A file is left out if it needs no repair and cannot be one of the lost
/// files.
/// </summary>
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
