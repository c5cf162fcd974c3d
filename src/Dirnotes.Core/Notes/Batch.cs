using Dirnotes.Core.Identification;
using Dirnotes.Core.LogTraffic;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>A value that a file's attributes did not take.</summary>
internal sealed record Refusal(DiskFile File, Field Field, string Cause, bool IsClearing, bool IsInJoinedFolder);

/// <summary>
/// One page of a write, a repair or a sync, under the writers' lock. Files are examined and changed in memory. The
/// commit then stores them and appends their lines to the logs, and <see cref="BatchJob"/> writes their attributes, in
/// that order. A kill between any two of those steps leaves attributes that are only late.
/// </summary>
internal sealed class Batch : IDisposable
{
    /// <summary>
    /// How many files one batch takes. A commit costs as much as a hundred files, and a larger batch takes more memory.
    /// </summary>
    public const int Size = 1_000;

    private readonly Notebook notebook;
    private readonly Outbox outbox;
    private readonly OrderedDictionary<BytePath, Attachment> attached = [];
    private readonly HashSet<long> newUids = [];
    private bool hasNewInodes;

    /// <param name="files">Any of the files that the batch is about, to tell which synced folders it concerns.</param>
    public Batch(Notebook notebook, DiskView disk, IEnumerable<LocatedFile> files, Sending sending)
    {
        this.notebook = notebook;
        Lookup = notebook.BeginWrite(
            disk,
            files.Select(file => disk.SyncedRootOf(file.Key, file.Status.Kind)).OfType<BytePath>().Distinct()
        );
        outbox = new Outbox(Tables, Lookup.Identifier, notebook.Author, sending);
        Now = LocalTime.Now;
        Date = Now.Date;
    }

    public NoteLookup Lookup { get; }

    public Tables Tables => Lookup.Tables;

    /// <summary>When the batch had the lock, before it read any file.</summary>
    public Moment Now { get; }

    public string Date { get; }

    /// <summary>
    /// The state of an entry that is written to a file. In a joined folder, its text belongs in the log.
    /// </summary>
    public static EntryState StateIn(Identity identity) =>
        identity.Folder is { IsJoined: true } ? EntryState.Public : EntryState.Private;

    public static void Add(Identity identity, Entry entry) =>
        identity.Known.Add(entry with { State = StateIn(identity) });

    /// <summary>Adds the entry for what only the attributes hold of one field.</summary>
    public static void Record(NotedFile file)
    {
        if (file.State.Entry is { } news)
        {
            // The writer of a carried entry sends it, with the parents that its stamp does not name. Merged tags have
            // no writer, and so are sent from here.
            bool isCarried = file.State.Drift == Drift.Ahead && news.Parents is [];
            file.Known.Add(news with { State = isCarried ? EntryState.Private : StateIn(file.Identity) });
        }
    }

    /// <summary>
    /// Records a file as it was found, with any edits by other programs, and has its attributes brought up to date. The
    /// note that a read shows stays the same.
    /// </summary>
    /// <param name="written">
    /// The fields for which the caller has recorded the attribute itself, and has added an entry.
    /// </param>
    public void Settle(NotedFile file, Field[]? written = null, bool keepsName = false)
    {
        Field[] fields = Array.FindAll([Field.Note, Field.Tags], kind =>
            written?.Contains(kind) == true || file.StateOf(kind).Drift != Drift.Ahead
        );
        foreach (Field kind in fields.Except(written ?? []))
        {
            Record(file.In(kind));
        }

        Attach(file.Identity, keepsName, fields);
    }

    /// <summary>
    /// Makes a file on disk the known file, whose history then replaces whatever the attributes hold.
    /// </summary>
    /// <param name="keepsName">Whether the file stays recorded under another of its hard links.</param>
    /// <param name="fields">The fields whose attributes are to be written. Null for both.</param>
    public void Attach(Identity identity, bool keepsName = false, Field[]? fields = null)
    {
        (DiskFile file, KnownFile known) = (identity.File, identity.Known);
        if (
            (known.Id == 0 && known.Entries.Count == 0 && file.Held.Obsolete.Count == 0)
            || !attached.TryAdd(file.Key, new Attachment(identity, fields ?? [Field.Note, Field.Tags]))
        )
        {
            return;
        }

        if (identity.Folder is not null)
        {
            Merge(identity);
        }

        if (known.Uid == 0 || (known.Id == 0 && !newUids.Add(known.Uid)))
        {
            known.Uid = Tables.Files.NewUid();
        }

        // After a save, a~ has the inode that is recorded for a. Once a~ is a known file itself, that must not lead to
        // a.
        if (identity.Original is { } original && file.IsInodeOf(original.Seen))
        {
            original.Seen = original.Seen! with { Inode = null };
            Tables.Files.Save(original);
        }

        Sighting? before = known.Seen;
        Sighting seen = file.Sight(before, Now.Utc);
        known.Seen = keepsName
            ? seen with
            {
                Path = before!.Path,
                Folder = before.Folder,
                Volume = before.Volume,
            }
            : seen;
        hasNewInodes |= before?.Birth != seen.Birth;
        if (!keepsName && (known.Has(Marks.Displaced) || before?.Path != seen.Path || before.Inode != seen.Inode))
        {
            Lookup.Identifier.Occupants(file).FindAll(other => other != known).ForEach(other => Displace(other, file));
        }

        known.Mark(Marks.Displaced | Marks.Lent | Marks.Fresh, false);
        Tables.Files.Save(known);
    }

    /// <summary>Ends one known file, whose entries go to another.</summary>
    public void Join(KnownFile known, KnownFile? ended)
    {
        if (ended is not null && ended != known)
        {
            known.Merge(
                ended
                    .UnloggedEntries()
                    .FindAll(entry =>
                        !entry.Is(EntryState.Stub) && !known.HistoryOf(entry.Field).Holds(entry.AsWritten)
                    )
            );
            ended.Seen = null;
            Tables.Files.Save(known);
            Tables.Files.Save(ended);
        }
    }

    /// <summary>Records that another file has taken a known file's path.</summary>
    public void Displace(KnownFile known, DiskFile newcomer)
    {
        known.Mark(Marks.Displaced);
        known.Seen =
            !known.HasHistory ? null
            : newcomer.IsInodeOf(known.Seen) ? known.Seen! with { Inode = null }
            : known.Seen;

        // By this sample, other machines tell the newcomer from a save.
        if (known.Logged is { HasLeft: false } logged && !known.Has(Marks.Awaited))
        {
            known.Logged = logged with { Sample = newcomer.HasContentOf(known.Seen) ? null : newcomer.Sample };
        }

        Tables.Files.Save(known);
    }

    /// <summary>Returns the attributes that are left to write. If the commit fails, nothing has changed.</summary>
    public List<AttributeUpdate> Commit()
    {
        outbox.Prepare();
        List<AttributeUpdate> updates =
        [
            .. attached
                .Values.Where(each => each.Identity.Known is { Seen: not null } known && !known.Has(Marks.Displaced))
                .Select(each => new AttributeUpdate(each.Identity, each.Fields, notebook.Attributes)),
        ];
        Tables.Commit();
        outbox.Append();
        return updates;
    }

    public void Dispose()
    {
        outbox.Dispose();
        Lookup.Dispose();
    }

    /// <summary>
    /// Stores what the logs have shown of a file's identity: its other records, and the inode that it has left.
    /// </summary>
    private void Merge(Identity identity)
    {
        KnownFile known = identity.Known;
        foreach (
            KnownFile arrived in identity.Evidence == Evidence.LoggedMove
                ? identity.Absorbed.Append(known)
                : identity.Absorbed
        )
        {
            // The sync tool has yet to delete the old name, or has put a file there that we took for a save.
            if (
                Lookup.Disk.FileAt(Lookup.Disk.PlaceOf(arrived.Seen)) is { } old
                && old.Held.Stamp?.Uid == arrived.Stored!.Uid
                && !old.IsSameFile(identity.File)
                && Lookup.Identifier.Of(old) is { Evidence: null, Original: null } leftover
            )
            {
                Attach(leftover);
            }
        }

        foreach (KnownFile other in identity.Absorbed)
        {
            long[] uids = [other.Uid, known.Stored?.Logged is null ? other.Uid : known.Stored.Uid];
            foreach (long alias in uids.Distinct().Where(uid => uid != known.Uid))
            {
                Tables.Folders.AddAlias(known.Logged!.Folder, alias, known.Uid);
                outbox.Link(known, alias);
            }

            Tables.Files.Delete(other);
        }
    }

    /// <summary>
    /// Waits briefly for the kernel's file clock, which ticks only every few milliseconds, to pass the start of this
    /// batch. Any file created afterwards is then younger than what was recorded, even if it reuses the inode number.
    /// Since Linux 6.13, setting the database file's time at the commit advances that clock.
    /// </summary>
    public void OutlastFileClock()
    {
        for (
            int waited = 0;
            hasNewInodes
                && waited < 20
                && !(LocalTime.FileClock >= Now.Utc || notebook.Database.LastModified >= Now.Utc);
            waited++
        )
        {
            Thread.Sleep(1);
        }
    }

    private sealed record Attachment(Identity Identity, Field[] Fields);
}
