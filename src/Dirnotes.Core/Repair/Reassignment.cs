using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>A whole history, the file that has it now, and the one that is to have it. Either may be null.</summary>
internal sealed record HistoryMove(List<KnownFile> Records, LocatedFile? From, LocatedFile? To);

/// <summary>Gives a history to the file that a person names: to settle a doubt, or to reverse a guess.</summary>
internal sealed class Reassignment(Notebook notebook, Transaction tables)
{
    private readonly Surroundings around = new(notebook.Variables);

    private Recorder Recorder => field ??= new(notebook, tables, around);

    private Examiner Examiner => field ??= new(notebook, tables, around);

    /// <summary>Returns how many entries have moved. What was lost from a directory follows it.</summary>
    /// <param name="to">It may be missing if <paramref name="from"/> has only inherited its history.</param>
    public static int Run(Notebook notebook, BytePath from, BytePath to)
    {
        LocatedFile? source = FileSystem.IsMissing(from) ? null : Locator.One(from);
        LocatedFile? target = FileSystem.IsMissing(to) && source is not null ? null : Locator.One(to);
        List<Handover> handovers;
        using (Transaction tables = notebook.Database.BeginWrite())
        {
            Reassignment reassignment = new(notebook, tables);
            handovers = reassignment.Gather(from, source, to, target);
            handovers.ForEach(handover => reassignment.Give(handover.Line, handover.Target, to));
            tables.Operations!.Add(Upkeep.Repair);
            reassignment.Recorder.Commit();
        }

        if (target is null)
        {
            notebook.Reporter.Warn($"{to}: there is no such file, so its note is an orphan");
        }

        CatchUp(notebook, handovers.Select(handover => handover.Target).Append(source));
        return handovers.Sum(handover =>
            handover.Line.SelectMany(record => record.Entries).DistinctBy(entry => entry.Id).Count()
        );
    }

    /// <summary>Moves several at once, so that two files can swap theirs.</summary>
    /// <param name="alongside">More to commit with them.</param>
    public static void Run(Notebook notebook, List<HistoryMove> moves, Action<Transaction> alongside)
    {
        using (Transaction tables = notebook.Database.BeginWrite())
        {
            Reassignment reassignment = new(notebook, tables);
            List<List<KnownFile>> lines = moves.ConvertAll(reassignment.Detach);
            foreach (
                (HistoryMove move, List<KnownFile> line) in moves.Zip(lines).Where(pair => pair.First.To is not null)
            )
            {
                reassignment.Give(line, move.To, move.To!.Key);
            }

            alongside(tables);
            reassignment.Recorder.Commit();
        }

        CatchUp(notebook, moves.SelectMany(move => (LocatedFile?[])[move.From, move.To]));
    }

    /// <summary>Writes the attributes of those files whose records now say that they are behind.</summary>
    private static void CatchUp(Notebook notebook, IEnumerable<LocatedFile?> files)
    {
        foreach (Field kind in Fields.Both)
        {
            new NoteWriter(notebook) { Field = kind }.Write(files.OfType<LocatedFile>(), file =>
                file.State.Drift == Drift.MissedByAttributes ? new Revision(Note: null) : null
            );
        }
    }

    /// <summary>Leaves a history without a file, and its file without a history.</summary>
    private List<KnownFile> Detach(HistoryMove move)
    {
        if (move.From is null || Examiner.Examine(move.From) is not { Identity.HasEntries: true } found)
        {
            return move.Records;
        }

        NotedFile settled = Recorder.Settle(found);
        Identity identity = settled.Identity!;
        List<KnownFile> line = identity.Records.ConvertAll(record =>
            tables.Ledger.Update(record, record.Unsure() with { Inode = 0, HasLeft = record.ContinuedBy is null })
        );
        RecordAsBehind(settled with { Identity = Identity.Unknown(identity.Sighting) });
        return line;
    }

    private List<Handover> Gather(BytePath from, LocatedFile? source, BytePath to, LocatedFile? target)
    {
        if (target is null)
        {
            return Inherited(source!)
                ? [new Handover(TakeFrom(from, source, null), null)]
                : throw new Failure(to, "No such file or directory");
        }

        List<Handover> beneath = target.Status.IsDirectory ? LostBeneath(Locator.Tree(from), target.Key) : [];
        List<KnownFile>? own = LostAt(from, source) ?? (beneath.Count > 0 ? null : TakeFrom(from, source, target));
        return own is null ? beneath : [new Handover(own, target), .. beneath];
    }

    private bool Inherited(LocatedFile file) =>
        Examiner.Examine(file).Identity is { } identity
        && identity.Records.Exists(record =>
            record.Entries.Count > 0 && (identity.Evidence != Evidence.Inode || record.Id != identity.Record!.Id)
        );

    /// <summary>The files that are missing from one directory, and have a namesake in another.</summary>
    private List<Handover> LostBeneath(BytePath from, BytePath to)
    {
        List<Handover> handovers = [];
        foreach (BytePath name in tables.Ledger.NamesWithin(from).FindAll(name => name != from))
        {
            if (
                LocatedFile.At(name.Rebase(from, to)) is { } target
                && LostAt(name, LocatedFile.At(name)) is { } line
                && line[^1].MayBeOfKind(target.Status)
                && Examiner.Follow(line[^1], out _).Presence == Presence.Missing
            )
            {
                handovers.Add(new Handover(line, target));
            }
        }

        return handovers;
    }

    /// <summary>The latest history of a file that had the path, and is not the one there now.</summary>
    private List<KnownFile>? LostAt(BytePath path, LocatedFile? source)
    {
        Identity? present = source is null ? null : Examiner.Examine(source).Identity;
        BytePath typed = FileSystem.Resolve(BytePath.Current).Combine(path).Normalize();
        List<KnownFile> records =
        [
            .. new[] { typed, source?.Key ?? Locator.Tree(path) }.Distinct().SelectMany(tables.RecordsAt),
        ];
        return records
            .Where(record => record.ContinuedBy is null && present?.Includes(record.Id) != true)
            .Select(record => record.Line(records))
            .Where(line => line.Exists(record => record.Entries.Count > 0))
            .MaxBy(KnownFile.LastWritten);
    }

    /// <summary>Takes from a file the entries that it has inherited, or if there are none, its own.</summary>
    private List<KnownFile> TakeFrom(BytePath path, LocatedFile? source, LocatedFile? target)
    {
        if (source is null || Examiner.Examine(source) is not { Identity.HasEntries: true } found)
        {
            throw new Failure(path, "has no history");
        }

        if (
            source.Key == target?.Key
            || (target is not null && source.Status.Links > 1 && source.Status.Id == target.Status.Id)
        )
        {
            throw new Failure(path, "has its history already");
        }

        NotedFile settled = Recorder.Settle(found);
        Identity identity = settled.Identity!;
        List<KnownFile> inherited = identity.Records.FindAll(record => record.Id != identity.Record!.Id);
        bool keepsOwn = inherited.Exists(record => record.Entries.Count > 0);
        List<KnownFile> taken = (keepsOwn ? inherited : identity.Records).ConvertAll(record =>
            tables.Ledger.Update(
                record,
                record with
                {
                    ContinuedBy = record.ContinuedBy == identity.Record!.Id && keepsOwn ? null : record.ContinuedBy,
                }
            )
        );

        // Even without entries it stays on record, so that the next repair does not make the same guess.
        Identity rest = keepsOwn ? identity with { Records = [identity.Record!] } : Identity.Unknown(identity.Sighting);
        RecordAsBehind(settled with { Identity = rest });
        return taken;
    }

    private void Give(List<KnownFile> line, LocatedFile? target, BytePath path)
    {
        if (target is null)
        {
            BytePath name = Locator.Tree(path);
            line.ForEach(record =>
                tables.Ledger.Update(record, record.Unsure() with { Name = name, Inode = 0, HasLeft = false })
            );
            return;
        }

        // The inodes are let go, or a repair that came by one would take the history back.
        HashSet<long> ids = [.. line.Select(record => record.Id)];
        NotedFile found = Examiner.Examine(target);
        bool HasOwn(NotedFile each) =>
            each.State.HasNews && !KnownFile.HistoryOf(line, each.Field).Holds(each.State.InAttributes?.Text ?? "");
        found = Array.Exists(found.Fields, HasOwn) ? Recorder.Settle(found) : found;
        List<KnownFile> current =
        [
            .. line.Select(record => record.Name)
                .Append(target.Key)
                .Distinct()
                .SelectMany(tables.RecordsAt)
                .Where(record => ids.Contains(record.Id)),
        ];
        RecordAsBehind(found with { Identity = found.Identity!.Continuing(current) with { Supplants = true } });
    }

    private void RecordAsBehind(NotedFile file)
    {
        Recording Behind(NotedFile each)
        {
            string? held = each.State.InAttributes?.Text;
            AttributeAnswer answer = held == each.History.Note?.Text ? AttributeAnswer.Took : AttributeAnswer.Missed;
            return new Recording(each, Recorder.Observe(each, held, answer), []);
        }

        Recorder.Record(Array.ConvertAll(file.Fields, Behind));
    }

    /// <param name="Target">Null for a file that is gone.</param>
    private sealed record Handover(List<KnownFile> Line, LocatedFile? Target);
}
