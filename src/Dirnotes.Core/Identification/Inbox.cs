using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Identification;

/// <summary>Turns the changes that other programs have made to the <c>dirnotes</c> table into entries.</summary>
/// <param name="identify">Identifies the file at a path, if there is one.</param>
internal sealed class Inbox(Tables tables, Func<BytePath, Identity?> identify)
{
    private const int Page = 2_000;

    public void Empty(IReporter reporter)
    {
        // The first reading of the Python dirnotes's table has no known files to tell apart, and need not look at the
        // disk.
        bool hasKnownFiles = tables.Directories.HasAnyWithin(BytePath.Root);
        (long done, long total) = (0, tables.Rows.InboxLength);
        while (tables.Rows.TakeFromInbox(Page) is [_, ..] names)
        {
            names.Sort();
            names.ForEach(name => TakeIn(name, hasKnownFiles));
            tables.Files.Flush();
            done += names.Count;
            reporter.ShowProgress(new JobProgress("reading the dirnotes table", done, total));
        }
    }

    private void TakeIn(BytePath name, bool hasKnownFiles)
    {
        List<PythonRow> rows = name.IsAbsolute ? tables.Rows.At(name) : [];
        List<KnownFile> files = !hasKnownFiles
            ? []
            : tables.Files.At(name).FindAll(file => file.Stored!.ListedPath == name);
        Entry?[] paired = PythonTable.Pair(rows, files.SelectMany(file => file.Stored!.Notes.Entries));
        HashSet<Entry?> withRows = new(paired, ReferenceEqualityComparer.Instance);
        foreach (KnownFile file in files)
        {
            Drop([.. file.Stored!.Notes.Entries.Where(entry => !withRows.Contains(entry))], file);
        }

        Identity? present = hasKnownFiles && paired.Contains(null) ? identify(name) : null;
        KnownFile? recorded = files.Find(file => !file.Has(Marks.Displaced));
        KnownFile? atPath = present is { Known.Id: not 0 } ? present.Known : null;
        KnownFile? unknown = files.Find(file => !file.Has(Marks.Displaced) && file.Seen!.IsOnlyAPath);
        KnownFile OwnerOf(PythonRow row)
        {
            // A row has only a path, a size and a time. After `mv a c; touch a`, those tell which of the two it was
            // for.
            Sighting described = row.SightingAt(name);
            bool isForPresent = present is not null && described.Resembles(present.File.Status);
            bool isForRecorded =
                present is null
                || (described.Size, described.Modified?.Seconds)
                    == (recorded?.Seen!.Size, recorded?.Seen!.Modified?.Seconds);
            return (recorded is { HasHistory: false } || (!isForPresent && isForRecorded) ? recorded : null)
                ?? atPath
                ?? (unknown ??= new KnownFile { Uid = tables.Files.NewUid(), Seen = described });
        }

        foreach (IGrouping<KnownFile, PythonRow> added in rows.Where((_, i) => paired[i] is null).GroupBy(OwnerOf))
        {
            Add(added, added.Key, name);
        }
    }

    /// <summary>Each entry follows the one before it, because the Python tools read the rows in that order.</summary>
    private void Add(IEnumerable<PythonRow> rows, KnownFile file, BytePath name)
    {
        HashSet<EntryId> ids = [.. file.Entries.Select(entry => entry.Id)];
        List<Entry> entries = [.. file.Entries];
        (Entry? newest, EntryId[] heads) = (file.Notes.Newest, file.Notes.Heads);
        foreach (PythonRow row in rows)
        {
            // A row with an earlier date than the note is not the last row, and so takes its place in the past.
            Moment written = LocalTime.Parse(row.Date) ?? Moment.Epoch;
            bool isPast = string.CompareOrdinal(row.Date, newest?.Date) < 0;
            EntryId id = Entry.IdFor(new Note(row.Text ?? "", row.Author, row.Date), taken => !ids.Add(taken));
            entries.Add(new Entry(id, row.Text, row.Author, row.Date, written, isPast ? [] : heads) { HasRow = true });
            heads = isPast ? [.. heads, id] : [id];

            // The file has moved here, or the name leads through a symlink. Its rows stay together until a repair moves
            // them.
            if (file.Seen!.Path != name)
            {
                tables.Rows.Rename(row, file.Seen.Path);
            }
        }

        file.Entries = entries;
        file.Mark(Marks.Due, file.Logged is not null);
        tables.Files.Save(file);
    }

    /// <summary>
    /// Stubs make an attribute with a deleted text count as out of date. If no row is left, the file's history is gone
    /// altogether, and its attribute is a note like any other.
    /// </summary>
    private void Drop(List<Entry> deleted, KnownFile file)
    {
        if (deleted.Count > 0)
        {
            file.Replace(deleted.Select(entry => entry.AsPruned()));
            file.Entries = file is { Notes.Newest: null, Logged: null } ? [.. file.Tags.Entries] : file.Entries;
            tables.Files.Save(file);
        }
    }
}
