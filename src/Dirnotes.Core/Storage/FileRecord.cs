using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>What became of the newest note in the file's attributes. The numbers are stored.</summary>
internal enum AttributeAnswer
{
    Took = 0,

    /// <summary>They do not hold it, but may take it later: the file was read-only, say.</summary>
    Missed = 1,

    /// <summary>They turned it down though the file was writable, so asking again is no use.</summary>
    Refused = 2,
}

/// <summary>The file that a path's note was written for, so that it can be known again after a move or a copy.</summary>
/// <param name="Sample">A hash of its content. Null when it is empty, a directory, or unreadable.</param>
/// <param name="Since">When it first had a note, in nanoseconds. A copy that carries no attributes counts only if born since.</param>
/// <param name="Attribute">A fingerprint of the text that its attribute held, which tells later which home has changed.</param>
internal sealed record FileRecord(
    BytePath Name,
    FileId Id,
    long Birth,
    FileKind Kind,
    long Size,
    long Modified,
    long? Sample,
    Volume Volume,
    long Since,
    long Attribute,
    AttributeAnswer Answer
)
{
    /// <summary>Whether an attribute's text is one that a newer note could not replace.</summary>
    public bool Supersedes(long fingerprint) => Answer != AttributeAnswer.Took && Attribute == fingerprint;

    /// <summary>
    /// Inode numbers are used again, and device numbers change between boots, so the birth time decides.
    /// Where there is none, this is only a likelihood.
    /// </summary>
    public bool MayBe(FileStatus file) =>
        file.Id.Inode == Id.Inode
        && file.Kind == Kind
        && file.Birth == Birth
        && (Birth != 0 || file.Id.Device == Id.Device);

    public bool IsUnchanged(FileStatus file) =>
        MayBe(file) && file.Size == Size && file.Modified.InNanoseconds == Modified;
}
