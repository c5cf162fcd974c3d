using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Gives a history to the file that a person names: to settle a doubt, or to reverse a guess.</summary>
internal sealed class Reassignment(Notebook notebook, Transaction tables)
{
    private readonly Surroundings around = new(notebook.Variables);

    private Recorder Recorder => field ??= new(notebook, tables, around);

    private Examiner Examiner => field ??= new(notebook, tables, around);

    /// <summary>Returns the history that has moved.</summary>
    /// <param name="to">It may be missing only if <paramref name="from"/> is not: a history then goes back to a file that is gone.</param>
    public static History Run(Notebook notebook, BytePath from, BytePath to)
    {
        LocatedFile? source = FileSystem.IsMissing(from) ? null : Locator.One(from);
        LocatedFile? target = FileSystem.IsMissing(to) && source is not null ? null : Locator.One(to);
        History moved;
        using (Transaction tables = notebook.Database.BeginWrite())
        {
            Reassignment reassignment = new(notebook, tables);
            List<KnownFile> line = reassignment.LostAt(from, source) ?? reassignment.TakeFrom(from, source, target);
            reassignment.Give(line, target, to);
            moved = KnownFile.HistoryOf(line);
            reassignment.Recorder.Commit();
        }

        // Both records now say that their attributes are behind.
        LocatedFile[] files = [.. new[] { source, target }.OfType<LocatedFile>()];
        new NoteWriter(notebook).Write(files, file =>
            file.State.Drift == Drift.MissedByAttributes ? new Revision(Note: null) : null
        );
        return moved;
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
            .MaxBy(line => KnownFile.HistoryOf(line).Newest!.Written.Utc);
    }

    /// <summary>Takes from a file the entries that it has inherited, or if there are none, its own.</summary>
    private List<KnownFile> TakeFrom(BytePath path, LocatedFile? source, LocatedFile? target)
    {
        if (source is null || Examiner.Examine(source) is not { History.Newest: not null } found)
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
        Identity rest = keepsOwn
            ? identity with
            {
                Records = [identity.Record!],
            }
            : new Identity(identity.Sighting, Evidence.None, null, []);
        RecordAsBehind(settled with { Identity = rest });
        return taken;
    }

    private void Give(List<KnownFile> line, LocatedFile? target, BytePath path)
    {
        if (target is null)
        {
            BytePath name = Locator.Tree(path);
            line.ForEach(record =>
                tables.Ledger.Update(record, record with { Name = name, Inode = 0, Agreed = null, HasLeft = false })
            );
            return;
        }

        // The inodes are let go, or a repair that came by one would take the history back.
        HashSet<long> ids = [.. line.Select(record => record.Id)];
        NotedFile found = Examiner.Examine(target);
        found =
            found.State.HasNews && !KnownFile.HistoryOf(line).Holds(found.State.InAttributes?.Text ?? "")
                ? Recorder.Settle(found)
                : found;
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
        string? held = file.State.InAttributes?.Text;
        Recorder.Record(
            file,
            Recorder.Observe(
                file,
                held,
                held == file.History.Note?.Text ? AttributeAnswer.Took : AttributeAnswer.Missed
            )
        );
    }
}
