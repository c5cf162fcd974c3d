using Dirnotes.Core.Identification;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.LogTraffic;

/// <summary>
/// Works out the log lines for the files that one transaction has changed. The transaction records the lines as
/// logged, and they are appended after its commit. If that fails, the log is shorter than its mark, so the next
/// command reads the logs again and sends what they lack.
/// </summary>
internal sealed class Outbox(Tables tables, Identifier identifier, string author, Sending sending) : IDisposable
{
    /// <summary>How many files with older unsent lines go along with one transaction.</summary>
    private const int MostDue = 1_000;
    private readonly List<(SyncedFolder Folder, LineFile Log, byte[] Bytes)> appends = [];
    private readonly Dictionary<KnownFile, LogLine[]> links = [];

    /// <summary>
    /// The lines that no log has for a file. An entry that was written elsewhere is sent only while it is a head.
    /// </summary>
    public static List<LogLine> LinesFor(KnownFile file, BytePath path)
    {
        LoggedPlace logged = file.Logged!;
        LogLine line = new(file.Uid, path) { Sample = file.Seen?.Sample };
        bool MayBeSent(Entry entry) =>
            !entry.Is(EntryState.Stub)
            && !(entry.Text?.Length > Note.MaxBytes)
            && (entry.Is(EntryState.Public) || file.HistoryOf(entry.Field).Heads.Contains(entry.Id));
        List<Entry> unlogged =
            logged.HasLeft || file.Seen is null ? [] : [.. file.Entries.Where(entry => !entry.Is(EntryState.Logged))];
        List<Entry> sent = unlogged.FindAll(MayBeSent);

        // A withheld entry that follows a logged one is sent as a stub. Without that, the entries before and after the
        // gap would look like a conflict on other machines.
        if (sent.Count < unlogged.Count)
        {
            HashSet<EntryId> reached =
            [
                .. file.Entries.Where(entry => entry.Is(EntryState.Logged)).Concat(sent).Select(entry => entry.Id),
            ];
            sent.AddRange(
                History
                    .Of(unlogged)
                    .Entries.Where(entry => entry.Parents.Any(reached.Contains) && reached.Add(entry.Id))
                    .Select(entry => Entry.StubOf(entry.Id, entry.Parents))
            );
        }

        List<LogLine> lines = sent.ConvertAll(entry => line with { Entry = entry });
        if (file.Has(Marks.MoveUnsent) && (lines.Count > 0 || file.Entries.Any(entry => entry.Is(EntryState.Logged))))
        {
            // The last place of a file that has left may have been too private for the log.
            BytePath to =
                logged.HasLeft ? BytePath.Current
                : file.Has(Marks.Awaited) ? logged.Place
                : path;
            lines.Add(
                new LogLine(file.Uid, to)
                {
                    Step = logged.Step,
                    HasLeft = logged.HasLeft,
                    Sample = logged.Sample,
                }
            );
        }

        return lines;
    }

    /// <summary>Has the log say that two ids are one file, so that no other machine has to find that out.</summary>
    public void Link(KnownFile file, long alias) =>
        links[file] = [
            .. links.GetValueOrDefault(file, []),
            new LogLine(file.Uid, file.Logged!.Place) { Same = alias },
        ];

    /// <summary>Call it after the last change to any file, and before the commit.</summary>
    public void Prepare()
    {
        // A newcomer must know of the places that the other files have left.
        foreach (KnownFile file in tables.Files.Saved.OrderBy(file => file.Logged is null).ToList())
        {
            Place(file);
        }

        foreach (
            IGrouping<long, KnownFile> files in tables
                .Files.Saved.Where(file => file.Logged is not null)
                .GroupBy(file => file.Logged!.Folder)
        )
        {
            Send([.. files], tables.Folders.Get(files.Key)!);
        }
    }

    /// <summary>Call it after the commit.</summary>
    public void Append()
    {
        foreach ((SyncedFolder folder, LineFile log, byte[] bytes) in appends)
        {
            Attempt(folder, () => LogWriter.Append(log, bytes));
        }
    }

    public void Dispose() => appends.ForEach(append => append.Log.Dispose());

    private void Attempt(SyncedFolder folder, Action step) =>
        sending.Failure = Failure.Of(step) is { } failure
            ? new Failure(
                $"the change is saved, but is not in the log of {folder.Root} yet: {failure.Message}; "
                    + "'dirnotes sync' there will send it"
            )
            : sending.Failure;

    /// <summary>
    /// Whether a file has been edited or renamed here. git makes a new inode for each file that it checks out.
    /// </summary>
    private static bool IsChangedHere(KnownFile file) =>
        file.Stored is not { Logged: not null } before
        || file.Entries.Count > before.Entries.Count
        || (
            file.Logged != before.Logged
            && (file.Seen is null || (file.Seen != before.Seen && file.Seen.Inode == before.Seen?.Inode))
        );

    /// <summary>
    /// Whether a file that has left its folder has been put back or edited here. If it has only been left on another
    /// machine, and the sync tool has yet to delete it here, it must not be announced again.
    /// </summary>
    private static bool IsBack(KnownFile file) =>
        file.Stored?.Seen?.Path != file.Seen!.Path || file.Stored.Has(Marks.Displaced) || IsChangedHere(file);

    /// <summary>Brings a file's <see cref="KnownFile.Logged"/> in line with where it has been seen.</summary>
    private void Place(KnownFile file)
    {
        if (file.Seen is not { } seen || file.Has(Marks.Displaced))
        {
            if (file is { Logged.HasLeft: false, Stored.Seen: not null } && !file.Has(Marks.Awaited))
            {
                Move(file, file.Logged with { HasLeft = true, Sample = file.Seen is null ? null : file.Logged.Sample });
            }

            return;
        }

        if (ReferenceEquals(seen, file.Stored?.Seen))
        {
            return;
        }

        SyncedFolder? folder = identifier.FolderOf(seen.Path, seen.Kind);
        if (file.Logged is not null && file.Logged.Folder != folder?.Id)
        {
            Leave(file);
        }

        BytePath place = LogFolder.PlaceOf(seen.Path.SeenFrom(folder?.Root));
        if (file.Logged is not { } logged)
        {
            if (folder is { IsJoined: true } && file.HasHistory)
            {
                Enter(file, new LoggedPlace(folder.Id, place, Step: 0, HasLeft: false, seen.Sample));
            }
        }
        else if (place == logged.Place && !logged.HasLeft)
        {
            file.Mark(Marks.Awaited, false);
        }
        else if (!file.Has(Marks.Awaited) && (!logged.HasLeft || IsBack(file)))
        {
            Move(file, new LoggedPlace(logged.Folder, place, logged.Step, HasLeft: false, seen.Sample));
        }
    }

    /// <summary>
    /// Two files that have one place and have never moved count as one file. So a new file at a place that another has
    /// left gets a move of its own, for the machines that have our log before that of the other's move.
    /// </summary>
    private void Enter(KnownFile file, LoggedPlace place)
    {
        if (tables.Files.WithUid(file.Uid).Exists(other => other != file && other.Logged?.Folder == place.Folder))
        {
            (file.Uid, file.Token) = (tables.Files.NewUid(), 0);
        }

        file.Logged = place;
        if (tables.Folders.FormerlyAt(place.Folder, place.Place).Count > 0)
        {
            Move(file, place);
        }
    }

    /// <summary>
    /// The folder keeps a row of its own for a file that leaves it, so that its logs no longer change the file.
    /// </summary>
    private void Leave(KnownFile file)
    {
        KnownFile rest = new()
        {
            Uid = file.Uid,
            Logged = file.Logged,
            Entries = [.. file.Entries.Where(entry => entry.Is(EntryState.Logged))],
        };
        Move(rest, file.Logged! with { HasLeft = true, Sample = null });
        tables.Files.Save(rest);
        file.Logged = null;
        file.Entries = file.UnloggedEntries();
        file.Mark(Marks.Awaited | Marks.Due | Marks.MoveUnsent | Marks.HeldBack, false);
    }

    private void Move(KnownFile file, LoggedPlace to)
    {
        tables.Folders.AddFormerPlace(file.Logged!, file.Uid);
        file.Logged = to with { Step = to.Step + 1 };
        file.Mark(Marks.MoveUnsent);
    }

    private void Send(List<KnownFile> files, SyncedFolder folder)
    {
        LogFolder logs = new(folder.Root);
        bool isOpen = folder.IsJoined && identifier.Membership.IsHere(folder);
        bool sendsAll = isOpen && (sending.IsAskedFor || !logs.IsInGit);
        OrderedDictionary<KnownFile, List<LogLine>> waiting = [];

        // What an earlier write could not send, or what a sync tool has deleted from our log, goes along.
        List<KnownFile> due = sendsAll
            ? tables.Files.Get(tables.Files.Pending(folder.Id, Marks.Due, without: Marks.HeldBack).Take(MostDue))
            : [];
        files = [.. files.Union(due.Where(file => file.Logged?.Folder == folder.Id))];
        files.ForEach(tables.Files.Save);
        foreach (KnownFile file in files)
        {
            BytePath path =
                file.Seen?.Path.IsWithin(folder.Root) == true
                    ? file.Seen.Path.SeenFrom(folder.Root)
                    : file.Logged!.Place;
            List<LogLine> lines = [.. LinesFor(file, path), .. links.GetValueOrDefault(file, [])];
            file.Mark(Marks.Due, lines.Count > 0);
            file.Mark(Marks.HeldBack, false);
            if (lines.Count > 0 && (sendsAll || (isOpen && IsChangedHere(file))))
            {
                waiting[file] = lines;
            }
        }

        HoldBack(waiting, folder);
        if (waiting.Count > 0)
        {
            Attempt(folder, () => Queue(waiting, logs, folder));
        }
    }

    /// <summary>Takes out the files that are too private for the log. A missing file has no mode to go by.</summary>
    private void HoldBack(OrderedDictionary<KnownFile, List<LogLine>> waiting, SyncedFolder folder)
    {
        List<KnownFile> named = folder.State.HasFlag(Participation.PublishesAll)
            ? []
            : [.. waiting.Keys.Where(file => !file.Logged!.HasLeft)];
        LocatedFile? Locate(KnownFile file) =>
            !file.Has(Marks.Displaced) && file.Seen?.Path is { } path && path.IsWithin(folder.Root)
                ? LocatedFile.At(path)
                : null;
        List<LocatedFile?> found = [.. named.MapInParallel(Locate)];
        List<HeldFile> held = named.Count == 0 ? [] : new Withholding(folder.Root).Among(found.OfType<LocatedFile>());
        HashSet<BytePath> paths = [.. held.Select(file => file.Path)];
        sending.Held.AddRange(held);
        foreach ((KnownFile file, LocatedFile? onDisk) in named.Zip(found))
        {
            if (onDisk is null)
            {
                // The repair that finds the file makes it due again.
                file.Mark(Marks.Due, false);
                waiting[file] = [];
            }
            else if (paths.Contains(onDisk.Key))
            {
                // Once the reason has gone, the current note is sent, and not the drafts that were written meanwhile.
                file.Entries =
                [
                    .. file.Entries.Select(entry =>
                        entry.State == EntryState.Public ? entry with { State = EntryState.Private } : entry
                    ),
                ];
                file.Mark(Marks.HeldBack);
                waiting[file] = [];
            }
        }
    }

    private void Queue(OrderedDictionary<KnownFile, List<LogLine>> waiting, LogFolder logs, SyncedFolder folder)
    {
        List<LogLine> lines = [.. waiting.Values.SelectMany(each => each)];
        if (lines.Count == 0)
        {
            return;
        }

        lines[^1] = lines[^1] with { Sender = new Sender($"{author}@{Environment.MachineName}", LocalTime.Now.Utc) };
        logs.Create(logs.PathOf(folder.Log), []);
        LineFile log = LineFile.Open(logs.PathOf(folder.Log));
        appends.Add((folder, log, LogWriter.Spell(log, lines)));
        tables.Folders.Put(folder, LogMark.Of(log, log.Length, appends[^1].Bytes));
        foreach ((KnownFile file, List<LogLine> sent) in waiting.Where(pair => pair.Value.Count > 0))
        {
            Dictionary<long, Entry> entries = sent.Select(line => line.Entry)
                .OfType<Entry>()
                .ToDictionary(entry => entry.Id.Value);
            Entry AsLogged(Entry entry) =>
                entries.GetValueOrDefault(entry.Id.Value) is not { } line
                    ? entry
                    : entry with
                    {
                        State = entry.State | EntryState.Logged | (line.Is(EntryState.Stub) ? 0 : EntryState.Public),
                    };
            Count(file, sent, folder.Root);
            file.Entries = [.. file.Entries.Select(AsLogged)];
            file.Mark(Marks.Due | Marks.MoveUnsent, false);
        }
    }

    private void Count(KnownFile file, List<LogLine> lines, BytePath root)
    {
        foreach (LogLine line in lines.Where(line => line.Same is null && line.Entry?.Is(EntryState.Stub) != true))
        {
            bool isEarlier = line.Entry is { } entry && entry.Id != file.HistoryOf(entry.Field).Newest!.Id;
            sending.Lines[root] = sending.Lines.GetValueOrDefault(root) + 1;
            sending.EarlierVersions += isEarlier ? 1 : 0;
            sending.Notes += !isEarlier && line.Entry is { Field: Field.Note, Note: not null } ? 1 : 0;
            sending.TagLists += !isEarlier && line.Entry is { Field: Field.Tags, Note: not null } ? 1 : 0;
        }
    }
}
