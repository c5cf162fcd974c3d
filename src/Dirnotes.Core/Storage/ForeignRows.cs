using System.Runtime.InteropServices;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// What other programs' changes to the <c>dirnotes</c> table mean for the records of one name. Rows are matched to
/// entries by content, since a dump or a VACUUM renumbers them.
/// </summary>
internal static class ForeignRows
{
    /// <summary>The records with the entries that the rows call for: without deleted ones, and with added ones.</summary>
    public static List<KnownFile> Apply(BytePath name, List<KnownFile> records, List<SharedRow> rows, Claim? claim)
    {
        Entry?[] paired = Pair(rows, records.SelectMany(record => record.EntriesOf(Field.Note)));
        HashSet<Entry> kept = new(paired.OfType<Entry>(), ReferenceEqualityComparer.Instance);
        kept.UnionWith(records.SelectMany(record => record.EntriesOf(Field.Tags)));
        Dictionary<long, long[]> deleted = [];
        foreach (Entry entry in records.SelectMany(record => record.Entries).Where(entry => !kept.Contains(entry)))
        {
            deleted[entry.Id] = entry.Parents;
        }

        List<KnownFile> result = records.ConvertAll(record =>
            record with
            {
                OfNote = record.OfNote.Unsure,
                Entries = Surviving(record, kept, deleted),
            }
        );
        List<Entry> entries = EntriesFor(rows, paired);

        ulong? Claimant(int row) =>
            claim is not null && row >= claim.Row && paired[claim.Row] is null ? claim.Inode : null;
        foreach (
            IGrouping<int, int> added in Enumerable
                .Range(0, rows.Count)
                .Where(i => paired[i] is null)
                .GroupBy(i => OwnerOf(rows[i], records, Claimant(i)))
        )
        {
            KnownFile owner = added.Key >= 0 ? result[added.Key] : new KnownFile(UnstoredId(name, 0), name);
            owner = owner with { Entries = [.. owner.Entries, .. added.Select(i => entries[i])] };
            owner = owner.IsNameOnly ? Describe(owner, rows[added.Last()]) : owner;
            if (added.Key >= 0)
            {
                result[added.Key] = owner;
            }
            else
            {
                result.Add(owner);
            }
        }

        return result;
    }

    /// <summary>For each row, the entry that it stands for. Of equal ones, the newest are paired first.</summary>
    public static Entry?[] Pair(List<SharedRow> rows, IEnumerable<Entry> entries)
    {
        Dictionary<Content, List<Entry>> unpaired = [];
        foreach (Entry entry in entries.OrderBy(entry => entry.Written.Utc))
        {
            (
                CollectionsMarshal.GetValueRefOrAddDefault(
                    unpaired,
                    new(entry.Text, entry.Author, entry.RowDate),
                    out _
                ) ??= []
            ).Add(entry);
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

    /// <summary>An entry for each row. One that is new follows the row before it, as the Python tools read them.</summary>
    public static List<Entry> EntriesFor(List<SharedRow> rows, Entry?[]? paired = null)
    {
        HashSet<long> ids = [.. paired?.OfType<Entry>().Select(entry => entry.Id) ?? []];
        List<Entry> entries = new(rows.Count);
        foreach ((int index, SharedRow row) in rows.Index())
        {
            entries.Add(
                paired?[index]
                    ?? new Entry(
                        Entry.IdFor(new Note(row.Text ?? "", row.Author, row.Date), id => !ids.Add(id)),
                        row.Text,
                        row.Author,
                        row.Date,
                        LocalTime.Parse(row.Date) ?? default,
                        index > 0 ? [entries[^1].Id] : []
                    )
            );
        }

        return entries;
    }

    /// <summary>A record that has only a name, with what its newest row says about the file.</summary>
    public static KnownFile Describe(KnownFile record, SharedRow newest) =>
        record with
        {
            Size = newest.FileSize,
            Modified = newest.FileModified,
        };

    /// <summary>Negative, and the same each time that the record is worked out.</summary>
    public static long UnstoredId(BytePath name, int index) =>
        Fingerprint.Of(Fingerprint.Of(name.Bytes), index) | long.MinValue;

    /// <summary>The recorded file, if the row describes it. Otherwise the name may be another file's by now.</summary>
    private static int OwnerOf(SharedRow row, List<KnownFile> records, ulong? claimant)
    {
        bool IsDescribed(KnownFile record) =>
            row.FileSize is not null
            && (claimant is null || record.IsNameOnly || record.Inode == claimant)
            && row.FileSize == record.Size
            && row.FileModified / 1_000_000_000 == record.Modified / 1_000_000_000;

        int described = records.FindIndex(record => record.HasItsName && IsDescribed(record));
        return described >= 0 ? described : records.FindIndex(record => record.HasItsName && record.IsNameOnly);
    }

    /// <summary>An entry whose parent was deleted follows that parent's parents.</summary>
    private static List<Entry> Surviving(KnownFile record, HashSet<Entry> kept, Dictionary<long, long[]> deleted)
    {
        return
        [
            .. record
                .Entries.Where(kept.Contains)
                .Select(entry =>
                    entry.Parents.Any(deleted.ContainsKey)
                        ? entry with
                        {
                            Parents = Ancestry.Bridge(entry.Parents, deleted.GetValueOrDefault),
                        }
                        : entry
                ),
        ];
    }

    private sealed record Content(string? Text, string? Author, string? Date);
}
