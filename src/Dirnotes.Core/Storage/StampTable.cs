using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>A version whose inode has had a stamp that names an entry of its own history.</summary>
internal sealed record StampOwner(VersionId Version, BytePath Name);

/// <summary>The stamps that each inode has had.</summary>
internal sealed class StampTable(Connection connection)
{
    /// <summary>Whether a version's inode has ever had a stamp.</summary>
    /// <param name="last">The stamp that it had when it was last recorded, if it had one then.</param>
    public bool HasAny(VersionId version, Field kind, out Stamp? last)
    {
        string? text = connection
            .Query("SELECT stamp FROM dirnotes_stamps WHERE record = ? AND field = ? ORDER BY rowid DESC")
            .With(version.Value)
            .With((long)kind)
            .First(row => row.Text(0) ?? "");
        last = Stamp.Parse(text, kind);
        return text is not null;
    }

    public List<StampOwner> OwnersOf(EntryId entry) =>
        connection
            .Query("SELECT record, name FROM dirnotes_stamps JOIN dirnotes_versions ON id = record WHERE entry = ?")
            .With(entry.Value)
            .All(row => new StampOwner(new VersionId(row.Number(0)), row.Path(1)));

    /// <summary>Records the stamp that an inode has now, or with null, that it has none any more.</summary>
    /// <param name="ownEntry">The entry that the stamp names, if that is in the version's own history.</param>
    public void Put(VersionId version, Field kind, Stamp? stamp, EntryId? ownEntry)
    {
        // A unique index lets NULLs repeat, so the one row without an entry has to be replaced by hand.
        connection
            .Query("DELETE FROM dirnotes_stamps WHERE record = ? AND field = ? AND entry IS ?")
            .With(version.Value)
            .With((long)kind)
            .With(ownEntry?.Value)
            .Run();
        connection
            .Query("INSERT INTO dirnotes_stamps VALUES (?, ?, ?, ?)")
            .With(version.Value)
            .With((long)kind)
            .With(ownEntry?.Value)
            .With(stamp?.Spell())
            .Run();
    }

    public void Forget(VersionId version) =>
        connection.Query("DELETE FROM dirnotes_stamps WHERE record = ?").With(version.Value).Run();
}
