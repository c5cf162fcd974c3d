using Dirnotes.Core.Identification;
using Dirnotes.Core.LogTraffic;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Gives a history to the file that a person names: to settle a doubt, or to reverse a guess.</summary>
internal sealed class Reassignment(Batch batch)
{
    private int entries;

    private NoteLookup Lookup => batch.Lookup;

    /// <summary>
    /// Returns how many entries have moved. For a directory, the histories of the files that are missing from it move
    /// too.
    /// </summary>
    /// <param name="to">It need not exist if the history was taken from there by mistake.</param>
    public static int Run(Notebook notebook, BytePath from, BytePath to)
    {
        LocatedFile?[] both =
        [
            FileSystem.IsMissing(from) ? null : Locator.One(from),
            FileSystem.IsMissing(to) ? null : Locator.One(to),
        ];
        DiskView disk = notebook.NewDiskView();
        Sending sent = new();
        int entries = 0;
        new BatchJob(notebook, disk, sent).Run(
            [.. both],
            files => files.OfType<LocatedFile>(),
            (files, batch) =>
            {
                Reassignment reassignment = new(batch);
                List<NotedFile?> found = [.. batch.Lookup.Examine(files)];
                reassignment.Move(from, found[0], to, found[1]);
                batch.Tables.Operations.Add(Upkeep.Repair);
                entries = reassignment.entries;
            }
        );
        sent.Tell(notebook.Reporter, disk);
        if (both[1] is null)
        {
            notebook.Reporter.Warn($"{to}: there is no such file, so its note is an orphan");
        }

        return entries;
    }

    private void Move(BytePath from, NotedFile? source, BytePath to, NotedFile? target)
    {
        if (target is null)
        {
            KnownFile lender =
                (source is null ? null : LostAt(to, source)) is { } lost && lost.Has(Marks.Lent)
                    ? lost
                    : throw new Failure(to, "No such file or directory");
            KnownFile lent = TakeFrom(from, source);
            entries = lent.Entries.Count;
            lender.Merge(lent.UnloggedEntries());
            lender.Mark(Marks.Lent, false);
            batch.Tables.Files.Save(lender);
            batch.Tables.Files.Delete(lent);
            batch.Attach(Bare(source!));
            return;
        }

        bool hasMovedFiles = target.File.Status.IsDirectory && MoveBeneath(Locator.Tree(from), target.File.Key);
        if (LostAt(from, source) is { } known)
        {
            Give(known, target);
        }
        else if (!hasMovedFiles)
        {
            KnownFile whole = TakeFrom(from, source);
            if (source!.Identity.File.IsSameFile(target.Identity.File))
            {
                throw new Failure(from, "has its history already");
            }

            // A file that was taken for a save, and has been written to since, gives up only a copy of what it
            // inherited.
            List<Entry> inherited = whole
                .CopyOfHistory()
                .FindAll(entry => !(entry.Written.Latest >= source.Identity.File.Birth));
            bool keepsOwn = inherited.Count > 0 && inherited.Count < whole.CopyOfHistory().Count;
            Give(keepsOwn ? new KnownFile { Entries = inherited } : whole, target);
            batch.Attach(keepsOwn ? source.Identity : Bare(source));
        }
    }

    /// <summary>
    /// Moves the histories of the files that are missing from one directory, and have a namesake in another.
    /// </summary>
    private bool MoveBeneath(BytePath from, BytePath to)
    {
        foreach (
            KnownFile known in batch
                .Tables.Files.Get(batch.Tables.Files.Within(from))
                .Where(known => known is { HasHistory: true, ListedPath: not null } && known.ListedPath != from)
        )
        {
            if (
                Lookup.Disk.FileAt(known.Seen!.Path.Rebase(from, to)) is { } file
                && (known.Seen.IsOnlyAPath || file.Status.IsDirectory == (known.Seen.Kind == FileKind.Directory))
                && Lookup.Follow(known).Presence == Presence.Missing
            )
            {
                Give(known, Lookup.Examine(file));
            }
        }

        return entries > 0;
    }

    /// <summary>
    /// Of the known files that had a path, the one that was written to last. The file that is there now is left out.
    /// </summary>
    private KnownFile? LostAt(BytePath path, NotedFile? present)
    {
        BytePath[] spellings = [FileSystem.Resolve(BytePath.Current).Combine(path).Normalize(), Locator.Tree(path)];
        return KnownFile.LastWrittenOf(
            spellings.SelectMany(batch.Tables.Files.At).Where(known => known != present?.Known)
        );
    }

    private static KnownFile TakeFrom(BytePath path, NotedFile? source)
    {
        Array.ForEach(source?.Fields ?? [], Batch.Record);
        return source is { Known.HasHistory: true } ? source.Known : throw new Failure(path, "has no history");
    }

    /// <summary>
    /// The target's own history joins the one that it gets, with any note that only its attributes hold.
    /// </summary>
    private void Give(KnownFile known, NotedFile target)
    {
        entries += known.Notes.Entries.Count + known.Tags.Entries.Count;
        foreach (
            NotedFile each in target.Fields.Where(each =>
                each.State.InAttributes is { } held && !known.HistoryOf(each.Field).Holds(held.Text)
            )
        )
        {
            Batch.Record(each);
        }

        batch.Join(known, target.Known);
        known.Mark(Marks.Awaited, false);
        batch.Attach(Lookup.Identifier.Assume(target.Identity.File, known));
    }

    /// <summary>
    /// The identity of a file that is to be without a note. It stays recorded, so that the next repair does not make
    /// the same guess.
    /// </summary>
    private static Identity Bare(NotedFile file) =>
        Identifier.Leftover(file.Identity.File) with
        {
            Folder = file.Identity.Folder,
        };
}
