using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Values;

/// <summary>What a <see cref="Stamp"/> says of one field.</summary>
/// <param name="Hash">The <see cref="Fingerprint"/> of the text that was written.</param>
/// <param name="Utc">The time of the newest entry.</param>
/// <param name="Heads">The entries that the text comes from, the newest last. Concurrent edits leave several.</param>
internal sealed record StampPart(long Hash, Instant Utc, EntryId[] Heads)
{
    /// <summary>Null for an empty history.</summary>
    public static StampPart? Of(History history) =>
        history.Newest is { } newest
            ? new(Fingerprint.Of(history.Note?.Text), newest.Written.Utc, history.Heads)
            : null;

    public static StampPart? Parse(string text) =>
        text.Split(' ', 3) is [var hash, var utc, { Length: >= 16 } heads]
        && HexNumber.Parse(hash) is long fingerprint
        && HexNumber.Parse(utc) is long time
        && new Moment(Instant.FromMicroseconds(time), 0) is { IsPossible: true } moment
            ? new(fingerprint, moment.Utc, EntryId.ParseAll(LosslessUtf8.Encode(heads)))
            : null;

    /// <summary>Whether a value is the one that was stamped. The stamp of a clearing fits a missing value.</summary>
    public bool Fits(Note? value) => Hash == Fingerprint.Of(value?.Text);

    public override string ToString() => $"{Hash:x} {Utc.InMicroseconds:x} {EntryId.Spell(Heads)}";
}

/// <summary>
/// The attribute that says which file this is, and which entries its note and its tags come from. <c>cp -a</c> and sync
/// tools copy the stamp along with the values, while an editor such as Dolphin changes a value alone.
/// </summary>
/// <param name="Uid">The <see cref="KnownFile.Uid"/>.</param>
/// <param name="IsSent">Whether its entries are in a synced folder's log.</param>
internal sealed record Stamp(long Uid, bool IsSent, StampPart? OfNote, StampPart? OfTags)
{
    public const string Name = "user.dirnotes";

    public StampPart? Of(Field kind) => kind == Field.Note ? OfNote : OfTags;

    /// <summary>The entries that it names, of both fields.</summary>
    public EntryId[] Heads => [.. OfNote?.Heads ?? [], .. OfTags?.Heads ?? []];

    /// <summary>Null for anything but what <see cref="Spell"/> writes, such as a later release's stamp.</summary>
    /// <param name="attribute">
    /// Stands for the attribute that holds notes. After a change of <c>xattr_tag</c>, the stamp says nothing of the new
    /// one.
    /// </param>
    public static Stamp? Parse(string? text, string attribute) =>
        text?.Split(';') is ["1", var uid, var origin, var noteIn, var note, var tags]
        && HexNumber.Parse(uid) is long id
            ? new(id, origin == "sent", noteIn == attribute ? StampPart.Parse(note) : null, StampPart.Parse(tags))
            : null;

    public string Spell(string attribute) => $"1;{Uid:x};{(IsSent ? "sent" : "")};{attribute};{OfNote};{OfTags}";
}
