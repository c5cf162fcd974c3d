using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>What is out of step in a tree and what would mend it.</summary>
/// <param name="Steps">By path. Those without a trouble are housekeeping.</param>
/// <param name="Orphans">Known files that are surely gone, those whose notes were cleared included.</param>
internal sealed record RepairPlan(List<Finding> Steps, List<LostFile> Orphans)
{
    /// <summary>As <see cref="Matching.HasGuessed"/>.</summary>
    public bool HasGuessed { get; init; }

    public List<Finding> Findings =>
        [.. Steps.SelectMany(step => step.Parts).Where(part => part.Trouble != Trouble.None)];
}

/// <summary>Decides a repair. It touches neither the disk nor the database.</summary>
internal static class Decision
{
    /// <param name="prefer">The home that wins wherever the two hold different texts.</param>
    public static RepairPlan For(Facts facts, Home? prefer)
    {
        Matching matching = Matching.Of(facts);
        Dictionary<long, LostFile> unfound = facts
            .Lost.Where(lost => !matching.IsFound(lost))
            .ToDictionary(lost => lost.Record.Id);
        (List<SeenFile> files, Dictionary<BytePath, List<KnownFile>> handedOn) = WithoutBackups(facts);
        List<Finding> steps = facts.Carried.ConvertAll(file => new Finding(
            file.Path,
            Trouble.Moved,
            Remedy.Nothing,
            file.Note
        )
        {
            Field = file.Field,
            From = file.Record.Name,
            Folder = file.Folder,
        });
        foreach (SeenFile file in files)
        {
            if ((matching.LineOf(file) ?? handedOn.GetValueOrDefault(file.Path)) is { } line)
            {
                Identity identity = file.Identity.Continuing(line) with
                {
                    Supplants = handedOn.ContainsKey(file.Path),
                    IsBorrowed = matching.IsByContentAlone(file),
                };
                steps.AddRange(Judge(file, file.Noted.As(identity, facts.FingerprintOf), prefer));
            }
            else if (Displaced(file, unfound) is { } lost)
            {
                unfound.Remove(lost.Record.Id);
                steps.Add(
                    JudgeStranger(file, file.Noted.As(file.Identity.Continuing(lost.Line), facts.FingerprintOf), prefer)
                );
            }
            else
            {
                steps.AddRange(Judge(file, file.Noted, prefer));
            }
        }

        List<LostFile> left = [.. unfound.Values.Where(lost => lost.IsInTree).OrderBy(lost => lost.Path)];
        steps.AddRange(left.SelectMany(lost => Judge(lost, matching.DoubtAbout(lost))));
        return new RepairPlan(
            [.. steps.OrderBy(step => step.Path)],
            left.FindAll(lost => lost is { Whereabouts.Presence: Presence.Missing, HasEntries: true })
        )
        {
            HasGuessed = matching.HasGuessed,
        };
    }

    /// <summary>Which home gives way to the other. The first line that fits decides.</summary>
    private static Remedy RemedyFor(NoteState state, Home? prefer) =>
        (state.Drift, prefer) switch
        {
            (Drift.None or Drift.NoAttributes or Drift.CarriedAhead or Drift.AwaitsLog, _) => Remedy.Nothing,
            (Drift.Unrecorded, _) => Remedy.Record,
            (_, Home.Database) => Remedy.Restore,
            (not Drift.Diverged, Home.Attributes) when state.InAttributes is not null => Remedy.Record,
            (Drift.Diverged, _) => Remedy.Merge,
            (Drift.Edited or Drift.Removed or Drift.MissedByDatabase, _) => Remedy.Record,
            (Drift.Lost or Drift.OldCopy or Drift.RowsChanged or Drift.MissedByAttributes or Drift.Superseded, _) =>
                Remedy.Restore,
            _ => Remedy.Undecided,
        };

    /// <summary>What the user is told. The first line that fits decides.</summary>
    private static Trouble TroubleFor(NoteState state, Remedy remedy, bool hasMoved) =>
        (remedy, state) switch
        {
            _ when hasMoved => Trouble.Moved,
            (Remedy.Nothing, _) => Trouble.None,
            (Remedy.Record, { InDatabase: null }) => Trouble.NotInDatabase,
            (Remedy.Restore, { InAttributes: null }) => Trouble.AttributeLost,
            _ => Trouble.Different,
        };

    private static Note? Winner(NoteState state, Remedy remedy) =>
        remedy switch
        {
            Remedy.Record => state.News,
            Remedy.Restore => state.InDatabase,
            Remedy.Merge => state.Merged,
            _ => state.InDatabase ?? state.InAttributes,
        };

    /// <summary>The note speaks for a file, unless that has only tags.</summary>
    private static NotedFile Leading(NotedFile file) =>
        file is { State: { InAttributes: null, InDatabase: null }, Beside: { } tags } ? tags : file;

    private static IEnumerable<Finding> Judge(SeenFile seen, NotedFile file, Home? prefer)
    {
        Identity identity = file.Identity!;
        BytePath? from = identity.HasEntries
            ? identity.Records.FindLast(record => record.Name != identity.Name)?.Name
            : null;
        NotedFile leading = Leading(file);
        Finding step = JudgeField(seen, leading, prefer, from);

        // A doubt about the note is one about the file, so its tags wait.
        step =
            step.IsCertain && leading.Beside is { } other
                ? step with
                {
                    Beside = JudgeField(seen, other, prefer, from: null),
                }
                : step;
        return Array.Exists(step.Parts, part => part.Trouble != Trouble.None) || IsRecordOutdated(file) ? [step] : [];
    }

    private static Finding JudgeField(SeenFile seen, NotedFile file, Home? prefer, BytePath? from)
    {
        Remedy remedy = RemedyFor(file.State, prefer) switch
        {
            Remedy.Restore when !CanRestore(seen, file) => Remedy.Nothing,
            Remedy.Merge when !CanRestore(seen, file) => Remedy.Record,
            var fitting => fitting,
        };
        Trouble trouble = TroubleFor(file.State, remedy, hasMoved: from is not null);
        return new Finding(seen.Path, trouble, remedy, Winner(file.State, remedy))
        {
            Field = file.Field,
            File = file,
            From = from,
            Doubt = remedy == Remedy.Undecided ? "neither home is known to be the newer" : null,
        };
    }

    /// <summary>A file in a noted one's place that cannot be a save of it gets the note only if the user says so.</summary>
    private static Finding JudgeStranger(SeenFile seen, NotedFile continued, Home? prefer)
    {
        Remedy remedy = prefer switch
        {
            Home.Database => Remedy.Restore,
            Home.Attributes => Remedy.Record,
            _ => Remedy.Undecided,
        };
        Finding Of(NotedFile file, Trouble trouble) =>
            new(seen.Path, trouble, remedy, remedy == Remedy.Record ? null : file.History.Note)
            {
                Field = file.Field,
                File = file,
                Doubt = seen.Identity.Doubted!.Doubt,
            };

        NotedFile leading = Leading(continued);
        return Of(leading, remedy == Remedy.Restore ? Trouble.AttributeLost : Trouble.Different) with
        {
            Beside = leading.Beside is { } other ? Of(other, Trouble.None) : null,
        };
    }

    private static IEnumerable<Finding> Judge(LostFile lost, Doubt? doubt) =>
        lost switch
        {
            { IsOrphan: true } =>
            [
                new Finding(lost.Path, Trouble.Missing, Remedy.Undecided, lost.Note)
                {
                    Field = lost.Field,
                    Doubt = doubt?.Reason ?? (lost.IsReplaced ? "another file has its name" : null),
                    Candidate = doubt?.Candidate,
                },
            ],
            { Whereabouts.Presence: Presence.Missing, HasEntries: false } =>
            [
                new Finding(lost.Path, Trouble.None, Remedy.Forget, null) { Lost = lost },
            ],

            // Once the trash is emptied, nothing else would show that the newcomer is no save.
            { Whereabouts.Presence: Presence.InTrash, IsReplaced: true, Record.HasLeft: false } =>
            [
                new Finding(lost.Path, Trouble.None, Remedy.Vacate, null) { Lost = lost },
            ],
            _ => [],
        };

    private static LostFile? Displaced(SeenFile file, Dictionary<long, LostFile> unfound) =>
        file is { Identity.Doubted: { } doubted, HasAttribute: false }
        && unfound.GetValueOrDefault(doubted.Record.Id) is { IsOrphan: true } lost
        && lost.Path == file.Path
            ? lost
            : null;

    /// <summary>
    /// A backup that only has its original's note is left alone. If the original was renamed and then saved, the backup
    /// is the known inode, and hands its records on.
    /// </summary>
    private static (List<SeenFile> Files, Dictionary<BytePath, List<KnownFile>> HandedOn) WithoutBackups(Facts facts)
    {
        Dictionary<BytePath, SeenFile> byPath = facts.Seen.Exists(file => file.BackupOf is not null)
            ? facts.Seen.ToDictionary(file => file.Path)
            : [];
        (List<SeenFile> files, Dictionary<BytePath, List<KnownFile>> handedOn) = ([], []);
        foreach (SeenFile file in facts.Seen)
        {
            if (file.BackupOf is null || !byPath.TryGetValue(file.BackupOf, out SeenFile? original))
            {
                files.Add(file);
                continue;
            }

            bool handsOn = WasSaved(file, original) && handedOn.TryAdd(original.Path, file.Identity.Records);
            SeenFile backup = handsOn ? file.AsUnknown(facts.FingerprintOf) : file;
            Identity known = (handsOn ? file : original).Identity;
            bool IsOriginals(NotedFile each) =>
                each.State.InAttributes?.Text is not { } text
                || known.HistoryOf(each.Field).Holds(text)
                || original.Noted.In(each.Field).State.InAttributes?.Text == text;
            bool isLeftOver =
                backup is { Identity.Evidence: Evidence.None, HasAttribute: true }
                && Array.TrueForAll(backup.Noted.Fields, IsOriginals);
            if (!isLeftOver)
            {
                files.Add(backup);
            }
        }

        return (files, handedOn);
    }

    private static bool WasSaved(SeenFile backup, SeenFile original) =>
        backup.Identity is { Evidence: Evidence.Inode, Record: { ContinuedBy: null } record }
        && backup.Identity.Name == backup.Path
        && original.Identity.Evidence == Evidence.None
        && original.Status.Kind == record.Kind
        && original.Identity.Sighting.Birth >= record.EarliestSave;

    private static bool CanRestore(SeenFile seen, NotedFile file) =>
        seen.IsWritable
        && (
            file.Identity is not { Evidence: Evidence.Inode, Record: { } record }
            || record.Of(file.Field).Answer != AttributeAnswer.Refused
            || file.History.Note is null
        );

    private static bool IsRecordOutdated(NotedFile file)
    {
        if (file.Identity is not { IsOnRecord: true, Record: { } record })
        {
            return file.Identity!.Evidence != Evidence.None;
        }

        // A directory's size and time change with every file in it, and say nothing of which it is.
        FileStatus status = file.File.Status;
        bool hasChanged = !status.IsDirectory && (!record.IsUnchanged(status) || record.Links != status.Links);
        bool LacksAgreement(NotedFile each) =>
            !each.State.Differs && !record.Of(each.Field).Agrees(each.State.InDatabase?.Text);
        return hasChanged || LacksAgreement(file) || LacksAgreement(file.In(Field.Tags));
    }
}
