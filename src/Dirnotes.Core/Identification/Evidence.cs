namespace Dirnotes.Core.Identification;

/// <summary>
/// Why a file on disk may be a known file. This is the ranking that the <see cref="Resolver"/> goes by: the strongest
/// comes first. docs/repair.md prints the same table, and a test keeps the two in step.
/// </summary>
internal enum Evidence
{
    /// <summary>Another machine's sync log says that the file has moved to this path.</summary>
    MoveInLog,

    /// <summary>It is the recorded inode, at the recorded path.</summary>
    InodeInPlace,

    /// <summary>
    /// The file was moved and then saved with a backup: <c>mv a c; sed -i.bak s/x/y/ c</c>. The recorded inode is
    /// <c>c.bak</c>.
    /// </summary>
    SavedAfterMove,

    /// <summary>It is the recorded inode, at another path: <c>mv a c</c>.</summary>
    InodeMoved,

    /// <summary>
    /// The same on FAT or FUSE. Those have no lasting inode numbers, so a hash of size and time stands in for one.
    /// </summary>
    MovedOnFat,

    /// <summary>
    /// The watcher saw the file move to this path, and it was saved afterwards: <c>mv a c; sed -i s/x/y/ c</c>.
    /// </summary>
    RenameSeen,

    /// <summary>
    /// A sync tool has brought it with the file's stamp and content, and another file to the old path.
    /// </summary>
    StampMoved,

    /// <summary>
    /// It is a copy in the trash. Some desktops trash a file of another drive by copying it into the home.
    /// </summary>
    CopyInTrash,

    /// <summary>It is a new inode at the recorded path, as after an editor's save: <c>sed -i s/x/y/ a</c>.</summary>
    SamePath,

    /// <summary>
    /// It is the recorded inode, but looks like the backup of a save or like a rotated log:
    /// <c>mv a.log a.log.1; touch a.log</c>. It ranks below <see cref="SamePath"/>, so the new file keeps the note.
    /// </summary>
    InodeAsBackup,

    /// <summary>
    /// Another program recorded a note for its path, and it has that note, or the recorded size and time.
    /// </summary>
    RowsFit,

    /// <summary>Another program recorded a note for a path nearby, and it has that note, size and time.</summary>
    RowsMoved,

    /// <summary>Another program recorded a note for its path, and nothing else is known.</summary>
    RowsAtPath,

    /// <summary>
    /// It is at a path that the file once had, with the content that it had there: <c>git checkout</c>.
    /// </summary>
    FormerPath,

    /// <summary>It has the file's content, at a path where one of two concurrent moves in the sync logs led.</summary>
    LosingMoveInLog,

    /// <summary>
    /// Its attributes hold the same text, author and date, and it has the same content: <c>cp -a a c; rm a</c>.
    /// </summary>
    SignedNoteAndContent,

    /// <summary>
    /// Its attributes hold the same text, author and date, though its content has changed since the copy.
    /// </summary>
    SignedNote,

    /// <summary>Its attributes hold the same text without an author and a date, and it has the same content.</summary>
    NoteAndContent,

    /// <summary>
    /// Its attributes hold the old text that the read-only original was stuck with, and it has the same content.
    /// </summary>
    OutdatedNoteAndContent,

    /// <summary>
    /// It has the same name in the directory that the file's directory has become: <c>cp -r d e; rm -r d</c>.
    /// </summary>
    SameNameInMovedDirectory,

    /// <summary>It has the same content, from 6 bytes to 64 KiB of it: <c>cp a c; rm a</c>.</summary>
    Content,

    /// <summary>It has the same name, and a content that is too short or too long to count alone.</summary>
    ContentAndName,

    /// <summary>
    /// Its own history begins with the lost file's note, which is what a move by the Python dirnotes leaves.
    /// </summary>
    FirstEntry,
}

internal static class EvidenceKinds
{
    /// <summary>
    /// Whether the file on disk is the version itself. By any other evidence it is the version's successor.
    /// </summary>
    public static bool IsSameInode(this Evidence evidence) =>
        evidence is Evidence.InodeInPlace or Evidence.InodeMoved or Evidence.MovedOnFat or Evidence.InodeAsBackup;

    /// <summary>
    /// Whether the claim holds even for a file that has a history already, so that the two histories become one. That
    /// is so where one file can be recorded twice: by another program, on another machine, or under two names by
    /// release 1.0.
    /// </summary>
    public static bool MayJoin(this Evidence evidence) =>
        evidence
            is Evidence.MoveInLog
                or Evidence.InodeInPlace
                or Evidence.InodeMoved
                or Evidence.RowsFit
                or Evidence.RowsMoved
                or Evidence.RowsAtPath
                or Evidence.LosingMoveInLog
                or Evidence.FirstEntry;

    /// <summary>
    /// Whether the claim says that the file is a copy. A better copy may lie anywhere that was not searched.
    /// </summary>
    public static bool IsCopy(this Evidence evidence) => evidence >= Evidence.SignedNoteAndContent;
}
