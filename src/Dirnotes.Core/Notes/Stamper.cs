using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>What the stamps say about one field of a file in a synced folder.</summary>
/// <param name="Found">The stamp that it has now.</param>
internal sealed record StampReading(Stamp? Found)
{
    /// <summary>Whether the recorded inode has ever had a stamp.</summary>
    public bool WasStamped { get; init; }

    /// <summary>The stamp that the recorded inode had when it was last recorded.</summary>
    public Stamp? Last { get; init; }

    /// <summary>
    /// Whether the file has a stamp for its other field. It is looked up only where this field has none.
    /// </summary>
    public bool HasOtherStamp { get; init; }

    /// <summary>Whether this database wrote the stamp that was found.</summary>
    public bool IsOurs { get; init; }

    /// <summary>The versions that have had the stamp that was found.</summary>
    public IReadOnlyList<StampOwner> Owners { get; init; } = [];

    /// <summary>
    /// Whether one of the <see cref="Owners"/> is another file that is still in its place, with a stamp from its own
    /// history. The stamp on this file was then copied from that file.
    /// </summary>
    public bool HasOriginal { get; init; }
}

/// <summary>Reads and writes the stamps of files in synced folders, within one transaction.</summary>
/// <param name="tables">Null when there is no database.</param>
internal sealed class Stamper(Notebook notebook, Transaction? tables, DiskView disk)
{
    private long? writer;

    private long Writer => writer ??= notebook.Database.Signature;

    /// <summary>Null outside a synced folder.</summary>
    public StampReading? Read(PinnedFile pinned, Identity identity, Field kind)
    {
        if (!disk.IsSynced(identity.DiskFile))
        {
            return null;
        }

        StampReading reading = new(notebook.AttributesOf(kind).StampOf(pinned));
        if (tables?.Stamps is not { } stamps)
        {
            return reading;
        }

        if (identity.OwnVersion is { } version)
        {
            reading = reading with { WasStamped = stamps.HasAny(version.Id, kind, out Stamp? last), Last = last };
        }

        if (reading.Found is not { } found)
        {
            return reading with { HasOtherStamp = notebook.AttributesOf(kind.Other()).StampOf(pinned) is not null };
        }

        List<StampOwner> owners = stamps.OwnersOf(found.Newest.Id);
        return reading with
        {
            IsOurs = found.Writer == Writer,
            Owners = owners,
            HasOriginal = owners.Exists(owner => !identity.Includes(owner.Version) && IsOriginal(owner, pinned, found)),
        };
    }

    /// <summary>
    /// Gives a file in a synced folder the stamp that its history calls for, and records the stamp that it then has.
    /// </summary>
    /// <param name="held">
    /// The text that its attribute should hold. If another program has changed that, nothing is done.
    /// </param>
    /// <param name="isWritten">Whether this transaction has changed that text.</param>
    /// <returns>Whether it wrote to the file.</returns>
    public bool Update(DiskFile file, VersionId version, Field kind, History history, string? held, bool isWritten)
    {
        if (!disk.IsSynced(file))
        {
            return false;
        }

        AttributeHome home = notebook.AttributesOf(kind);
        using PinnedFile? pinned = notebook.Pin(file.File);
        if (pinned is null || home.Read(pinned) is not { IsReadable: true } attribute || attribute.Note?.Text != held)
        {
            return false;
        }

        Stamp? found = home.StampOf(pinned);
        Stamp? wanted = StampRules.Wanted(history, held, isWritten ? null : found, Writer);
        bool isChanged = wanted?.Spell() != found?.Spell();
        if (isChanged && !isWritten)
        {
            // Dolphin changes the text and keeps whatever author and date the file has. Only a stamp shows that this
            // author and date belong to an earlier entry, so they must be rewritten whenever the stamp changes.
            home.WriteSignature(pinned, wanted is null ? new Note("") : history.AsWritten);
        }

        bool isRefused = isChanged && !home.WriteStamp(pinned, wanted);
        Stamp? current = isRefused ? null : wanted;

        // An inode that had no room for its stamp is still recorded as stamped. Otherwise, if a sync tool stripped the
        // value from the inode, the note would seem to have been cleared.
        StampTable stamps = tables!.Stamps!;
        bool wasStamped = stamps.HasAny(version, kind, out Stamp? last);
        if (current?.Spell() != last?.Spell() || (wanted is not null && !wasStamped))
        {
            bool isOwn = current is not null && history.Holds(current.Newest.Id);
            stamps.Put(version, kind, current, isOwn ? current!.Newest.Id : null);
        }

        return isChanged && !isRefused;
    }

    /// <summary>
    /// Whether a file that has had a stamp is still in its place, so that another file with that stamp is its copy.
    /// </summary>
    private bool IsOriginal(StampOwner owner, PinnedFile copy, Stamp copied)
    {
        using PinnedFile? original = LocatedFile.At(owner.Name) is { } there ? notebook.Pin(there) : null;
        if (original is null || notebook.AttributesOf(copied.Newest.Field).StampOf(original) is not { } own)
        {
            return false;
        }

        // `setfattr -n user.xdg.tags -v todo a b` gives two unrelated files an entry with the same id and no author, so
        // for such an entry the contents must agree too.
        bool isRelated =
            copied.Newest.Author is not null || (copy.Sample() is long sample && sample == original.Sample());
        return isRelated && tables!.Stamps!.OwnersOf(own.Newest.Id).Exists(other => other.Name == owner.Name);
    }
}
