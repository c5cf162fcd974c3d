namespace Dirnotes.Core.Values;

/// <summary>
/// The entry for a change that a program such as Dolphin made to an attribute in a synced folder. Several machines may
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

        // Nobody knows when the edit was made, so it gets the earliest time that it can have, and loses to every edit
        // that followed its parents. A history takes a whole second for an inexact time, and sorts it as the end of that
        // second, so that value is skipped.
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

    /// <summary>Whether an entry was made by <see cref="Of"/>. It then has one id on all machines, and needs no matching by text.</summary>
    public static bool Is(Entry entry) =>
        entry.Author is null && entry.Id == IdOf(entry.Parents, entry.Field, entry.Text);

    private static EntryId IdOf(EntryId[] parents, Field kind, string? text) =>
        new(Fingerprint.Of($"{EntryId.Spell(parents)}\0{kind.Name()}\0{text}") & long.MaxValue);
}
