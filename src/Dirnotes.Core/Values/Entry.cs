using System.Globalization;
using System.IO.Hashing;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Values;

/// <summary>One change in a file's history. Other programs' rows may lack a text, an author or a date.</summary>
/// <param name="Id">The same on every machine, and in every copy of the file.</param>
/// <param name="Date">As it is shown: the writer's local time.</param>
/// <param name="Parents">The entries that its writer had before them.</param>
internal sealed record Entry(long Id, string? Text, string? Author, string? Date, Moment Written, long[] Parents)
{
    public Field Field { get; init; }

    /// <summary>The command that added it here. Null when another program made the change.</summary>
    public long? Operation { get; init; }

    /// <summary>Its date in the <c>dirnotes</c> table, which sorts by date alone and so may need a later one.</summary>
    public string? RowDate { get; init; } = Date;

    /// <summary>Null for a clearing.</summary>
    public Note? Note => string.IsNullOrEmpty(Text) ? null : new Note(Text, Author, Date);

    /// <summary>With an empty text for a clearing.</summary>
    public Note AsWritten => new(Text ?? "", Author, Date);

    /// <summary>
    /// The UTC to list it by. An <see cref="OutsideEdit"/> has a UTC that only orders it within its history, and a date
    /// that says when it was noticed.
    /// </summary>
    public long ListedUtc =>
        Author is null && Moment.Seconds(Date) is long seconds
            ? Math.Max(Written.Utc, (seconds - Written.Offset) * Moment.PerSecond)
            : Written.Utc;

    /// <summary>The id of an entry that came without one. Any machine arrives at the same.</summary>
    /// <param name="isTaken">A text can be written, replaced and written again within one second.</param>
    public static long IdFor(Note note, Predicate<long> isTaken, Field kind = Field.Note)
    {
        byte[] content = LosslessUtf8.Encode(
            $"{note.Date}\0{note.Author}\0{note.Text}{(kind == Field.Tags ? "\0" : "")}"
        );
        for (long repeat = 0; ; repeat++)
        {
            long id = (long)(XxHash3.HashToUInt64(content, seed: repeat) >> 1);
            if (!isTaken(id))
            {
                return id;
            }
        }
    }

    public static string Spell(long id) => $"{id:x16}";

    public static string Spell(long[] ids) => string.Join(' ', Array.ConvertAll(ids, Spell));

    /// <summary>Reads what <see cref="Spell(long[])"/> wrote: sixteen hex digits each, with spaces between.</summary>
    public static long[] ParseIds(ReadOnlySpan<byte> text)
    {
        long[] ids = new long[(text.Length + 1) / 17];
        for (int i = 0; i < ids.Length; i++)
        {
            _ = long.TryParse(text.Slice(i * 17, 16), NumberStyles.AllowHexSpecifier, null, out ids[i]);
        }

        return ids;
    }

    public static long? ParseId(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.AllowHexSpecifier, null, out long id) ? id : null;
}
