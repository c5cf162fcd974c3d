using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>What is out of step in a tree and what would mend it.</summary>
/// <param name="Steps">
/// The steps, sorted by path. A step with <c>Trouble.None</c> only updates the database's records, and is not reported.
/// </param>
/// <param name="Orphans">Known files that are surely gone, those whose notes were cleared included.</param>
internal sealed record RepairPlan(List<Finding> Steps, List<LostFile> Orphans)
{
    /// <summary>As <see cref="RepairFacts.Copies"/>.</summary>
    public List<Claim> Copies { get; init; } = [];

    public List<Finding> Findings =>
        [.. Steps.SelectMany(step => step.Parts).Where(part => part.Trouble != Trouble.None)];
}

/// <summary>
/// Decides what to do for each file, once it is known which is which. It touches neither the disk nor the database.
/// </summary>
internal static class RepairPlanner
{
    /// <param name="prefer">The home that wins wherever the two hold different texts.</param>
    public static RepairPlan For(RepairFacts facts, Home? prefer)
    {
        List<Finding> steps = facts.Moves.ConvertAll(ForMoveWithFolder);
        Dictionary<BytePath, NotedFile> byPath = facts.Files.ToDictionary(file => file.File.Key);
        List<LostFile> left = [];
        foreach (LostFile lost in facts.Lost)
        {
            if (StrangerInPlaceOf(lost, byPath) is { } doubt && byPath.Remove(lost.Path, out NotedFile? stranger))
            {
                steps.Add(
                    ForStranger(stranger.As(stranger.Identity!.With(lost.Known), facts.FingerprintOf), doubt, prefer)
                );
            }
            else if (lost.IsInTree)
            {
                left.Add(lost);
            }
        }

        foreach ((BytePath path, NotedFile file) in byPath)
        {
            NotedFile? original = facts.Originals.TryGetValue(path, out BytePath? beside)
                ? byPath.GetValueOrDefault(beside)
                : null;
            bool isLeftOver = original is not null && HasOnlyNotesOf(original, backup: file);
            if (!isLeftOver && ForFile(file, isWritable: !facts.ReadOnly.Contains(path), prefer) is { } step)
            {
                steps.Add(step);
            }
        }

        left = [.. left.OrderBy(lost => lost.Path)];
        steps.AddRange(left.Select(ForLost).OfType<Finding>());
        List<LostFile> orphans = left.FindAll(lost => lost is { Presence: Presence.Missing, Known.HasEntries: true });
        return new RepairPlan([.. steps.OrderBy(step => step.Path)], orphans) { Copies = facts.Copies };
    }

    private static Finding ForMoveWithFolder(MoveWithFolder move) =>
        new(move.Path, Trouble.Moved, Remedy.Nothing, move.Note)
        {
            Field = move.Field,
            From = move.Version.Name,
            Folder = move.Folder,
        };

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

    /// <summary>Selects the field by which a file is reported: its note, or its tags if it has only tags.</summary>
    private static NotedFile Leading(NotedFile file) =>
        file is { State: { InAttributes: null, InDatabase: null }, Beside: { } tags } ? tags : file;

    /// <summary>Null for a file that is in step.</summary>
    private static Finding? ForFile(NotedFile file, bool isWritable, Home? prefer)
    {
        Identity identity = file.Identity!;
        BytePath? from = identity.HasEntries
            ? identity.Versions.FindLast(version => version.Name != identity.Name)?.Name
            : null;
        NotedFile leading = Leading(file);
        Finding step = ForField(leading, isWritable, prefer, from);

        // A doubt about the note is also a doubt about which file this is, so the tags are left alone until the doubt
        // is settled.
        if (step.IsCertain && leading.Beside is { } other)
        {
            step = step with { Beside = ForField(other, isWritable, prefer, from: null) };
        }

        return Array.Exists(step.Parts, part => part.Trouble != Trouble.None) || IsVersionOutdated(file) ? step : null;
    }

    private static Finding ForField(NotedFile file, bool isWritable, Home? prefer, BytePath? from)
    {
        bool wasRefused =
            file.Identity!.OwnVersion?.Of(file.Field).Answer == AttributeAnswer.Refused
            && file.History.Note is not null;
        bool canRestore = isWritable && !wasRefused;
        Remedy remedy = RemedyFor(file.State, prefer) switch
        {
            Remedy.Restore when !canRestore => Remedy.Nothing,
            Remedy.Merge when !canRestore => Remedy.Record,
            var fitting => fitting,
        };
        Trouble trouble = TroubleFor(file.State, remedy, hasMoved: from is not null);
        return new Finding(file.File.Key, trouble, remedy, Winner(file.State, remedy))
        {
            Field = file.Field,
            File = file,
            From = from,
            Doubt = remedy == Remedy.Undecided ? "neither home is known to be the newer" : null,
        };
    }

    /// <summary>
    /// The doubt about a file without a note that is in an orphan's place, but cannot be its save, as after <c>mv older
    /// a</c>.
    /// </summary>
    private static Doubt? StrangerInPlaceOf(LostFile lost, Dictionary<BytePath, NotedFile> files)
    {
        bool isBare = files.GetValueOrDefault(lost.Path) is { Identity.Known: null, HasAttribute: false };
        return lost.IsOrphan && isBare
            ? lost.Doubts.FirstOrDefault(doubt =>
                doubt.Claim.Evidence == Evidence.SamePath && doubt.Claim.DiskFile.Key == lost.Path
            )
            : null;
    }

    /// <summary>
    /// The step for a file that is in an orphan's place but cannot be its save. The file gets the orphan's note only if
    /// the user says so, with <c>--prefer db</c>.
    /// </summary>
    /// <param name="stranger">The file in the orphan's place, compared with the orphan's history.</param>
    private static Finding ForStranger(NotedFile stranger, Doubt doubt, Home? prefer)
    {
        Remedy remedy = prefer switch
        {
            Home.Database => Remedy.Restore,
            Home.Attributes => Remedy.Record,
            _ => Remedy.Undecided,
        };
        Finding Of(NotedFile file, Trouble trouble) =>
            new(file.File.Key, trouble, remedy, remedy == Remedy.Record ? null : file.History.Note)
            {
                Field = file.Field,
                File = file,
                Doubt = doubt.Reason,
            };

        NotedFile leading = Leading(stranger);
        return Of(leading, remedy == Remedy.Restore ? Trouble.AttributeLost : Trouble.Different) with
        {
            Beside = leading.Beside is { } other ? Of(other, Trouble.None) : null,
        };
    }

    private static Finding? ForLost(LostFile lost)
    {
        if (lost.IsOrphan)
        {
            // The file at the orphan's own path has already been rejected, so that file is suggested only if it may be
            // a copy.
            Doubt? doubt = lost.Doubts.FirstOrDefault(doubt =>
                doubt.Claim.DiskFile.Key != lost.Path || doubt.Claim.Evidence.IsCopy()
            );
            return new Finding(lost.Path, Trouble.Missing, Remedy.Undecided, lost.Note)
            {
                Field = lost.Field,
                Doubt = doubt?.Reason ?? (lost.IsReplaced ? "another file has its name" : null),
                Candidate = doubt?.Claim.DiskFile.Key,
            };
        }

        if (lost is { Presence: Presence.Missing, Known.HasEntries: false })
        {
            return new Finding(lost.Path, Trouble.None, Remedy.Forget, null) { Lost = lost };
        }

        // The trashed file's path now belongs to another file. That is recorded now, because once the trash is emptied,
        // nothing would show that the new file is not a save of the old file.
        if (lost is { Presence: Presence.InTrash, IsReplaced: true, Known.HasItsName: true })
        {
            return new Finding(lost.Path, Trouble.None, Remedy.Displace, null) { Lost = lost };
        }

        return null;
    }

    /// <summary>
    /// Whether a backup has only notes that its original has or had. An editor's backup keeps the original's
    /// attributes, and is left alone rather than recorded as a second file with that note.
    /// </summary>
    private static bool HasOnlyNotesOf(NotedFile original, NotedFile backup)
    {
        bool IsOriginals(NotedFile field) =>
            field.State.InAttributes?.Text is not { } text
            || original.In(field.Field).History.Holds(text)
            || original.In(field.Field).State.InAttributes?.Text == text;

        return backup is { Identity.Known: null, HasAttribute: true } && Array.TrueForAll(backup.Fields, IsOriginals);
    }

    /// <summary>Whether the database has something to learn about a file, though its notes are in step.</summary>
    private static bool IsVersionOutdated(NotedFile file)
    {
        if (file.Identity is not { IsStored: true, OwnVersion: { } version })
        {
            return file.Identity!.IsStale;
        }

        // A directory's size and time change with every file in it, and say nothing of which it is.
        FileStatus status = file.File.Status;
        bool hasChanged = !status.IsDirectory && (!version.IsUnchanged(status) || version.Links != status.Links);
        bool LacksAgreement(NotedFile each) =>
            !each.State.Differs && !version.Of(each.Field).Agrees(each.State.InDatabase?.Text);
        return hasChanged || LacksAgreement(file) || LacksAgreement(file.In(Field.Tags));
    }
}
