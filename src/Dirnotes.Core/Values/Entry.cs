using System.IO.Hashing;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Values;

/// <summary>One change in a file's history. Other programs' rows may lack a text, an author or a date.</summary>
/// <param name="Date">As it is shown: the writer's local time.</param>
/// <param name="Parents">The entries that its writer had before them.</param>
internal sealed record Entry(EntryId Id, string? Text, string? Author, string? Date, Moment Written, EntryId[] Parents)
{
    public Field Field { get; init; }

    /// <summary>The command that added it here. Null when another program made the change.</summary>
    public OperationId? Operation { get; init; }

    /// <summary>Its date in the <c>dirnotes</c> table, which sorts by date alone and so may need a later one.</summary>
    public string? RowDate { get; init; } = Date;

    /// <summary>The <see cref="ContentOf"/> its file when it was written. Null when that is not known.</summary>
    public long? Content { get; init; }

    /// <summary>Null for a clearing.</summary>
    public Note? Note => string.IsNullOrEmpty(Text) ? null : new Note(Text, Author, Date);

    /// <summary>With an empty text for a clearing.</summary>
    public Note AsWritten => new(Text ?? "", Author, Date);

    /// <summary>
    /// The time to list it by. An <see cref="OutsideEdit"/> has a UTC that only orders it within its history, and a date
    /// that says when it was noticed.
    /// </summary>
    public Instant ListedAt =>
        Author is null && Moment.Seconds(Date) is long seconds
            ? Instant.Later(Written.Utc, Instant.FromSeconds(seconds - Written.Offset))
            : Written.Utc;

    /// <summary>A fingerprint of a file's size and sample. Null for a file that has content, but could not be read.</summary>
    public static long? ContentOf(long size, long? sample) =>
        size > 0 && sample is null ? null : Fingerprint.Of(size, sample ?? 0);

    /// <summary>The id of an entry that came without one. Any machine arrives at the same.</summary>
    /// <param name="isTaken">A text can be written, replaced and written again within one second.</param>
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
