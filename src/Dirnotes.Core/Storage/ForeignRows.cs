using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// What other programs' changes to the <c>dirnotes</c> table mean for the versions of one name. Rows are matched to
/// entries by content, since a dump or a VACUUM renumbers them.
/// </summary>
internal static class ForeignRows
{
    /// <summary>
    /// The versions with the entries that the rows call for: without deleted ones, and with added ones.
    /// </summary>
    /// <param name="isTaken">Whether an id is already in use, so that a new version cannot have it.</param>
    public static List<FileVersion> Apply(
        BytePath name,
        List<FileVersion> versions,
        List<SharedRow> rows,
        RowOwner? holder,
        Predicate<VersionId> isTaken
    )
    {
        Entry?[] paired = Pair(rows, versions.SelectMany(version => version.EntriesOf(Field.Note)));
        List<FileVersion> result = WithoutDeleted(versions, paired);
        List<Entry> entries = EntriesFor(rows, paired);
        for (int i = 0; i < rows.Count; i++)
        {
            if (paired[i] is not null)
            {
                continue;
            }

            // If a file's attribute holds the text of a new row, that file is taken to have been at the path when the
            // later rows were written too.
            bool isHolders = holder is not null && i >= holder.Row && paired[holder.Row] is null;
            int owner = IndexOfOwner(rows[i], result, isHolders ? holder!.Inode : null);
            if (owner < 0)
            {
                owner = result.Count;
                result.Add(NewVersion(name, rows[i], entries[i], isTaken));
            }

            FileVersion version = result[owner] with { Entries = [.. result[owner].Entries, entries[i]] };
            result[owner] = version.IsPathOnly ? Describe(version, rows[i]) : version;
        }

        return result;
    }

    /// <summary>
    /// For each row, the entry that the row stands for, or null. Among identical rows and entries, the newest are
    /// paired first.
    /// </summary>
    public static Entry?[] Pair(List<SharedRow> rows, IEnumerable<Entry> entries)
    {
        Dictionary<Content, List<Entry>> unpaired = [];
        foreach (Entry entry in entries.OrderBy(entry => entry.Written.Utc.InMicroseconds))
        {
            Content content = new(entry.Text, entry.Author, entry.RowDate);
            unpaired.TryAdd(content, []);
            unpaired[content].Add(entry);
        }

        Entry?[] paired = new Entry?[rows.Count];
        for (int i = rows.Count - 1; i >= 0; i--)
        {
            if (unpaired.GetValueOrDefault(new(rows[i].Text, rows[i].Author, rows[i].Date)) is [.., Entry entry] equal)
            {
                paired[i] = entry;
                equal.RemoveAt(equal.Count - 1);
            }
        }

        return paired;
    }

    /// <summary>
    /// An entry for each row. The entry for an unpaired row gets the previous row's entry as its parent, because the
    /// Python tools read the rows in that order.
    /// </summary>
    public static List<Entry> EntriesFor(List<SharedRow> rows, Entry?[]? paired = null)
    {
        HashSet<EntryId> ids = [.. paired?.OfType<Entry>().Select(entry => entry.Id) ?? []];
        List<Entry> entries = new(rows.Count);
        for (int i = 0; i < rows.Count; i++)
        {
            SharedRow row = rows[i];
            entries.Add(
                paired?[i]
                    ?? new Entry(
                        Entry.IdFor(new Note(row.Text ?? "", row.Author, row.Date), id => !ids.Add(id)),
                        row.Text,
                        row.Author,
                        row.Date,
                        LocalTime.Parse(row.Date) ?? Moment.Epoch,
                        i > 0 ? [entries[^1].Id] : []
                    )
            );
        }

        return entries;
    }

    /// <summary>Gives a path-only version the size and time that its newest row has for the file.</summary>
    public static FileVersion Describe(FileVersion version, SharedRow newest) =>
        version with
        {
            Size = newest.FileSize,
            Modified = newest.FileModified,
        };

    /// <summary>
    /// The id comes from the first row, so that a read, which stores nothing, arrives at the id under which the next
    /// write will store the version.
    /// </summary>
    private static FileVersion NewVersion(BytePath name, SharedRow first, Entry entry, Predicate<VersionId> isTaken)
    {
        long id = Fingerprint.Of(Fingerprint.Of(name.Bytes), Fingerprint.Of(first.Id, entry.Id.Value));
        while (isTaken(new VersionId(id)))
        {
            id++;
        }

        return new FileVersion(new VersionId(id), new FileId(id), name);
    }

    /// <summary>
    /// A row belongs to the recorded file if it has that file's size and time. Otherwise the path may be another file's
    /// by now, and the row goes to a path-only version. Returns -1 when there is neither.
    /// </summary>
    /// <param name="holder">The inode whose attributes hold the row's text, if that is known.</param>
    private static int IndexOfOwner(SharedRow row, List<FileVersion> versions, ulong? holder)
    {
        bool IsDescribed(FileVersion version) =>
            version is { State: VersionState.Current, IsPathOnly: false }
            && (holder is null || version.Inode == holder)
            && row.FileSize is not null
            && row.FileSize == version.Size
            && row.FileModified?.Seconds == version.Modified?.Seconds;

        int described = versions.FindIndex(IsDescribed);
        return described >= 0
            ? described
            : versions.FindIndex(version => version is { State: VersionState.Current, IsPathOnly: true });
    }

    /// <summary>
    /// Leaves out the entries whose rows are gone. An entry whose parent was deleted follows that parent's parents.
    /// </summary>
    private static List<FileVersion> WithoutDeleted(List<FileVersion> versions, Entry?[] paired)
    {
        HashSet<Entry> withRows = new(paired.OfType<Entry>(), ReferenceEqualityComparer.Instance);
        bool IsDeleted(Entry entry) => entry.Field == Field.Note && !withRows.Contains(entry);

        Dictionary<EntryId, EntryId[]> parentsOfDeleted = [];
        foreach (Entry entry in versions.SelectMany(version => version.Entries).Where(IsDeleted))
        {
            parentsOfDeleted[entry.Id] = entry.Parents;
        }

        Entry Bridged(Entry entry) =>
            Array.Exists(entry.Parents, parentsOfDeleted.ContainsKey)
                ? entry with
                {
                    Parents = Ancestry.Bridge(entry.Parents, parentsOfDeleted.GetValueOrDefault),
                }
                : entry;

        return versions.ConvertAll(version =>
            version with
            {
                OfNote = version.OfNote.Unsure,
                Entries = [.. version.Entries.Where(entry => !IsDeleted(entry)).Select(Bridged)],
            }
        );
    }

    private sealed record Content(string? Text, string? Author, string? Date);
}
