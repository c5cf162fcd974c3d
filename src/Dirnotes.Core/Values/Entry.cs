using System.IO.Hashing;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Values;

/// <summary>
/// What a synced folder's logs have of an entry, and whether its text is here. The numbers are stored.
/// </summary>
[Flags]
internal enum EntryState
{
    /// <summary>The entry was written outside a joined folder. It is sent only while it is a head.</summary>
    Private = 0,

    /// <summary>The entry's text belongs in the logs.</summary>
    Public = 1,

    /// <summary>Some log has a line for the entry, with or without its text.</summary>
    Logged = 2,

    /// <summary>Only the entry's id and parents are here. A log may still bring the rest.</summary>
    Stub = 4,

    /// <summary>The entry is a stub because its text was deleted here, so the text must not come back.</summary>
    Pruned = 8 | Stub,
}

/// <summary>One change in a file's history. Other programs' rows may lack a text, an author or a date.</summary>
/// <param name="Date">As it is shown: the writer's local time.</param>
/// <param name="Parents">The heads of the history that the writer saw when writing this entry.</param>
internal sealed record Entry(EntryId Id, string? Text, string? Author, string? Date, Moment Written, EntryId[] Parents)
{
    public Field Field { get; init; }

    /// <summary>The command that added the entry to this database. Null when another program made the change.</summary>
    public long? Operation { get; init; }

    public EntryState State { get; init; }

    /// <summary>Set on a new entry whose row another program has already put in the <c>dirnotes</c> table.</summary>
    public bool HasRow { get; init; }

    /// <summary>
    /// The file's <see cref="ContentOf"/> fingerprint when the entry was written. Null when that is not known.
    /// </summary>
    public long? Content { get; init; }

    /// <summary>The note that this entry sets. Null when the entry clears the note.</summary>
    public Note? Note => string.IsNullOrEmpty(Text) ? null : new Note(Text, Author, Date);

    /// <summary>Like <see cref="Note"/>, but with an empty text when the entry clears the note.</summary>
    public Note AsWritten => new(Text ?? "", Author, Date);

    /// <summary>
    /// The time by which the entry is sorted in listings. The UTC of an <see cref="OutsideEdit"/> only orders the entry
    /// within its history, so its date, which says when the edit was noticed, is used instead.
    /// </summary>
    public Instant ListedAt =>
        Author is null && Moment.Seconds(Date) is long seconds
            ? Instant.Later(Written.Utc, Instant.FromSeconds(seconds - Written.Offset))
            : Written.Utc;

    public static Entry StubOf(EntryId id, EntryId[] parents, EntryState state = EntryState.Stub) =>
        new(id, null, null, null, Moment.Epoch, parents) { State = state };

    public bool Is(EntryState state) => (State & state) == state;

    public Entry AsPruned() => StubOf(Id, Parents, EntryState.Pruned | (State & EntryState.Logged));

    /// <summary>
    /// A fingerprint of a file's size and sample. Null for a file that has content, but could not be read.
    /// </summary>
    public static long? ContentOf(long size, long? sample) =>
        size > 0 && sample is null ? null : Fingerprint.OfNumbers(size, sample ?? 0);

    /// <summary>
    /// Derives an id for an entry that came without an id. Every machine derives the same id from the same note.
    /// </summary>
    /// <param name="isTaken">
    /// Says whether an id is in use already. Two entries can have the same text, author and date, because a text can be
    /// written, replaced and written again within one second.
    /// </param>
    public static EntryId IdFor(Note note, Predicate<EntryId> isTaken, Field kind = Field.Note)
    {
        byte[] content = LosslessUtf8.Encode(
            $"{note.Date}\0{note.Author}\0{note.Text}{(kind == Field.Tags ? "\0" : "")}"
        );
        for (long repeat = 0; ; repeat++)
        {
            EntryId id = new((long)(XxHash3.HashToUInt64(content, seed: repeat) >> 1));
            if (!isTaken(id))
            {
                return id;
            }
        }
    }
}
