using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Values;

/// <summary>
/// The entry for a change that a program such as Dolphin made to an attribute. Several machines may
/// notice the same change, so its id and its UTC depend on nothing but what the attributes hold.
/// </summary>
internal static class OutsideEdit
{
    /// <param name="parents">The entries whose value was edited. None for an attribute's first value.</param>
    /// <param name="parentsUtc">The UTC of the newest of those entries, if there are any.</param>
    public static Entry Of(EntryId[] parents, Instant? parentsUtc, Field kind, string text, Moment noticed)
    {
        EntryId[] sorted = [.. parents];
        Array.Sort(sorted);

        // The time of the edit is unknown, so the entry gets the earliest possible time, just after its parents. It
        // then loses to every other edit that followed those parents. A time without a fraction is skipped, because
        // History treats such a time as inexact and sorts it at the end of its second.
        Instant utc = (parentsUtc ?? Moment.Epoch.Utc).NextMicrosecond;
        if (utc.IsWholeSecond)
        {
            utc = utc.NextMicrosecond;
        }

        return new Entry(IdOf(sorted, kind, text), text, null, noticed.Date, noticed with { Utc = utc }, sorted)
        {
            Field = kind,
        };
    }

    /// <summary>
    /// Whether an entry was made by <see cref="Of"/>. Such an entry has the same id on all machines, and needs no
    /// matching by text.
    /// </summary>
    public static bool Is(Entry entry) =>
        entry.Author is null && entry.Id == IdOf(entry.Parents, entry.Field, entry.Text);

    private static EntryId IdOf(EntryId[] parents, Field kind, string? text) =>
        new(Fingerprint.Of($"{EntryId.Spell(parents)}\0{kind.Name()}\0{text}") & long.MaxValue);
}
