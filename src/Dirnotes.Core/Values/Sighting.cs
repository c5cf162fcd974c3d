using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Values;

/// <summary>Where a file was last seen, and what it was like then.</summary>
internal sealed record Sighting(BytePath Path)
{
    public Volume? Volume { get; init; }

    /// <summary>Whether only another program, such as the Python dirnotes, has recorded the file.</summary>
    public bool IsOnlyAPath => Volume is null;

    /// <summary>The directory that the file was in.</summary>
    public FolderId? Folder { get; init; }

    /// <summary>The inode number, or on FAT a hash of the size and the modification time.</summary>
    public ulong? Inode { get; init; }

    public Instant? Birth { get; init; }

    public FileKind Kind { get; init; }

    public ulong Links { get; init; }

    public long? Size { get; init; }

    public Instant? Modified { get; init; }

    /// <summary>A hash of the content. Null when the file is empty, a directory, or unreadable.</summary>
    public long? Sample { get; init; }

    /// <summary>When the file was first recorded. Every later inode of the file is born after this.</summary>
    public Instant? Since { get; init; }

    /// <summary>
    /// Whether a file has the recorded size and modification time. The time is compared in whole seconds, because a
    /// copy may not keep the fraction.
    /// </summary>
    public bool Resembles(FileStatus file) => file.Size == Size && file.Modified.Seconds == Modified?.Seconds;

    /// <summary>Whether a file has exactly the recorded size and time.</summary>
    public bool IsUnchanged(FileStatus file) =>
        file.Size == Size && file.Modified.InNanoseconds == Modified?.InNanoseconds;
}

/// <summary>Where a synced folder's logs have a file: its winning move, or the path of its first line.</summary>
/// <param name="Folder">The id of the synced folder.</param>
/// <param name="Place">The path within the folder, with its accents in <see cref="Canonical.Form"/>.</param>
/// <param name="Step">Greater than that of every move that the mover had seen. 0 for a file that has not moved.</param>
/// <param name="HasLeft">Whether the file was taken out of the folder, overwritten or pruned.</param>
/// <param name="Sample">
/// The file's content at that time. For an overwritten file, that of the file in its place.
/// </param>
internal sealed record LoggedPlace(long Folder, BytePath Place, long Step, bool HasLeft, long? Sample)
{
    /// <summary>
    /// Whether this move wins over another, which comes out the same on every machine. If one machine has moved a file
    /// while another has taken it out of the folder, the file stays.
    /// </summary>
    public bool Beats(LoggedPlace other) =>
        Step != other.Step ? Step > other.Step
        : HasLeft != other.HasLeft ? other.HasLeft
        : Step > 0 && !HasLeft && Place.CompareTo(other.Place) > 0;
}
