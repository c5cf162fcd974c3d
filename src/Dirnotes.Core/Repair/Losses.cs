using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Accounts for the known files that a repair's walk has not met.</summary>
internal sealed class Losses(Mender mender, Scope scope, RepairResult result)
{
    private NoteLookup Lookup => mender.Lookup;

    public void AccountFor(long[] ids)
    {
        List<KnownFile> files = Lookup
            .Tables.Files.Get(ids)
            .FindAll(known => !scope.Excludes(Lookup.Disk.PlaceOf(known.Seen)));
        foreach (Whereabouts where in Lookup.Follow(files).Where(where => !result.Met.Contains(where.Known.Id)))
        {
            if (where.Presence == Presence.Found)
            {
                mender.Mend([scope.Excludes(where.Path) ? null : where.File]);
            }
            else if (where.Presence != Presence.OutOfReach && !where.Known.Has(Marks.Awaited) && !JoinTwin(where))
            {
                AccountFor(
                    where.Known,
                    Lookup.Disk.PlaceOf(where.Known.Seen) ?? where.Path,
                    where.Presence == Presence.InTrash
                );
            }
        }
    }

    private void AccountFor(KnownFile known, BytePath place, bool isTrashed)
    {
        DiskFile? newcomer = Lookup.Disk.FileAt(place);
        // The Python tools kept a history for each hard link of a file.
        if (
            known.Seen!.IsOnlyAPath
            && newcomer is { Status.Links: > 1 }
            && Lookup.Examine(newcomer).Known is { Id: not 0 } linked
        )
        {
            mender.Batch?.Join(linked, known);
            return;
        }

        bool isReplaced =
            newcomer is not null && !known.Has(Marks.Displaced | Marks.Lent) && known.Logged?.HasLeft != true;

        // Once the trash is emptied, nothing would show that the newcomer is no save. Nor can other machines tell.
        if (isReplaced && (isTrashed || known.Logged is not null))
        {
            mender.Batch?.Displace(known, newcomer!);
        }
        else if (isReplaced && DoubtAboutStranger(known, newcomer!))
        {
            return;
        }

        if (!isTrashed && known.HasHistory)
        {
            ReportOrphan(known, place, isReplaced: newcomer is not null);
        }
        else if (!isTrashed)
        {
            known.Seen = null;
            mender.Batch?.Tables.Files.Save(known);
        }
    }

    private void ReportOrphan(KnownFile known, BytePath place, bool isReplaced)
    {
        result.Orphans.Add(new Orphan(known.Id, place, known.Notes.Note, known.Tags.Note, known.Has(Marks.Lent)));
        bool hasLeftElsewhere = known.Logged is { HasLeft: true } && !isReplaced;
        if (known.NoteOrTags is { } note && !known.Has(Marks.Lent) && !hasLeftElsewhere)
        {
            Doubt? doubt = result.Doubts.GetValueOrDefault(known.Id);
            mender.Report(
                new Finding(place, Trouble.Missing, Remedy.Undecided, note)
                {
                    Field = known.Notes.Note is null ? Field.Tags : Field.Note,
                    Candidate = doubt?.Candidate,
                    Doubt = doubt?.Reason ?? (isReplaced ? "another file has its name" : null),
                }
            );
        }
    }

    /// <summary>
    /// After <c>mv older a</c>, a file without a note is in a lost file's place, but cannot be its save. It gets the
    /// note only if the user says so. Returns whether this is such a case.
    /// </summary>
    private bool DoubtAboutStranger(KnownFile known, DiskFile stranger)
    {
        if (
            known.NoteOrTags is null
            || SaveSigns.WhyNoSave(known.Seen!, stranger) is not { } doubt
            || !Lookup.Examine(stranger).IsBare
            || !result.Explained.Add(stranger.Key)
        )
        {
            return false;
        }

        static NoteState Unsure(History history) =>
            history.Note is { } note ? new(null, note, Drift.Unknown) { Outcome = null } : NoteState.None;
        mender.Mend(
            new NotedFile(Lookup.Identifier.Assume(stranger, known), Unsure(known.Notes), Unsure(known.Tags)),
            doubt: doubt
        );
        return true;
    }

    /// <summary>
    /// Two machines have each given a file its first note, and the other one has renamed it. Its record has had the
    /// place from which ours is lost. Returns whether this is such a case.
    /// </summary>
    private bool JoinTwin(Whereabouts lost)
    {
        if (lost is not { Presence: Presence.Missing, Known.Logged: { } logged })
        {
            return false;
        }

        // A file that is first noted under a reused name has one move, to the place where it is. The name's earlier
        // file is no twin, even after `mv a old; cp old a`, because it was recorded here first. After `mv b a` on
        // another machine, the logs give the lost a the sample of b, which shows that b is no twin either.
        List<long> former = Lookup.Tables.Folders.FormerlyAt(logged.Folder, logged.Place);
        bool hasMoved = logged.Step > 0 && !former.Contains(lost.Known.Uid);
        if (
            hasMoved
            || former
                .SelectMany(Lookup.Tables.Files.WithUid)
                .Where(twin => twin.Logged?.Folder == logged.Folder && !(twin.Seen?.Since <= lost.Known.Seen!.Since))
                .Select(Lookup.Follow)
                .FirstOrDefault(twin => twin.File?.Identity.File.HasContentOf(lost.Known.Seen) == true)
                ?.File
                is not { } file
            || (logged.HasLeft && file.Identity.File.HasSample(logged.Sample))
        )
        {
            return false;
        }

        file.Known.Absorb(lost.Known);
        file.Known.Mark(Marks.Fresh);
        mender.Mend(NotedFile.Of(file.Identity with { Absorbed = [lost.Known] }));
        return true;
    }
}
