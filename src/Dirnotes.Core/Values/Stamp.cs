using System.Globalization;

namespace Dirnotes.Core.Values;

/// <summary>
/// An attribute that says which entries a field's value comes from. Only files in a synced folder have stamps. A sync
/// tool copies a stamp along with its value, while an editor such as Dolphin changes the value alone.
/// </summary>
/// <param name="TextHash">The <see cref="Fingerprint"/> of the text.</param>
/// <param name="Entries">The history's heads, the newest last. There are several after concurrent edits.</param>
/// <param name="Newest">
/// The newest entry without its text, so that it can be stored before its log line arrives.
/// </param>
/// <param name="Writer">The database that wrote the stamp.</param>
internal sealed record Stamp(long TextHash, EntryId[] Entries, Entry Newest, long Writer)
{
    private const string Version = "1";

    /// <summary>
    /// Whether the value is the text of one entry. Tags that were merged from several entries are not.
    /// </summary>
    public bool NamesOneEntry => Newest.Field == Field.Note || Entries.Length == 1;

    /// <param name="history">Not empty.</param>
    public static Stamp Of(History history, long writer) =>
        new(Fingerprint.Of(history.Note?.Text), history.Heads, history.Newest! with { Text = null }, writer);

    /// <summary>
    /// Reads what <see cref="Spell"/> wrote. Null for anything else, such as a later release's stamp.
    /// </summary>
    public static Stamp? Parse(string? text, Field kind)
    {
        if (
            text?.Split(';', 9)
                is not [Version, var value, var writer, var ids, var parents, var utc, var offset, var date, var author]
            || HexNumber.Parse(value) is not long fingerprint
            || HexNumber.Parse(writer) is not long database
            || ParseIds(ids) is not [.., EntryId newest] entries
            || ParseIds(parents) is not { } earlier
            || !long.TryParse(utc, CultureInfo.InvariantCulture, out long microseconds)
            || !int.TryParse(offset, CultureInfo.InvariantCulture, out int east)
            || !new Moment(Instant.FromMicroseconds(microseconds), east).IsPossible
        )
        {
            return null;
        }

        Entry entry = new(
            newest,
            null,
            NullIfEmpty(author),
            NullIfEmpty(date),
            new Moment(Instant.FromMicroseconds(microseconds), east),
            earlier
        )
        {
            Field = kind,
        };
        return new Stamp(fingerprint, entries, entry, database);
    }

    public string Spell() =>
        string.Join(
            ';',
            Version,
            HexNumber.Spell(TextHash),
            HexNumber.Spell(Writer),
            EntryId.Spell(Entries),
            EntryId.Spell(Newest.Parents),
            Newest.Written.Utc.InMicroseconds.ToString(CultureInfo.InvariantCulture),
            Newest.Written.Offset.ToString(CultureInfo.InvariantCulture),
            Newest.Date?.Replace(';', ' '),
            Newest.Author
        );

    /// <summary>Whether a text is the text that was stamped. The stamp of a cleared note fits a missing text.</summary>
    public bool Fits(string? text) => TextHash == Fingerprint.Of(text);

    public bool Names(EntryId[] entries) =>
        Entries.Length == entries.Length && Array.TrueForAll(entries, Entries.Contains);

    /// <summary>
    /// Whether the stamp's newest entry has not reached a history yet, and will be the newest entry there when it does.
    /// </summary>
    public bool IsAheadOf(History history) =>
        history.Newest is not { } newest
        || (
            !history.Holds(Newest.Id)
            && !history.Entries.Any(entry => entry.Parents.Contains(Newest.Id))
            && (Newest.Parents.Contains(newest.Id) || Newest.Written.Utc > newest.Written.Utc)
        );

    private static string? NullIfEmpty(string text) => text.Length == 0 ? null : text;

    private static EntryId[]? ParseIds(string text)
    {
        List<EntryId> ids = [];
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (EntryId.Parse(word) is not { } id)
            {
                return null;
            }

            ids.Add(id);
        }

        return [.. ids];
    }
}
