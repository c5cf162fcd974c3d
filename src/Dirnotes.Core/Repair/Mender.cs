using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Brings the two homes of identified files into step, for one page of a repair, and says what that takes.
/// </summary>
/// <param name="batch">Null in a dry run.</param>
/// <param name="prefer">As <see cref="Scope.Prefer"/>.</param>
internal sealed class Mender(Notebook notebook, NoteLookup lookup, Batch? batch, Home? prefer, RepairResult result)
{
    private readonly List<Finding> findings = [];
    private readonly HashSet<InodeId> linked = [];
    private readonly Operation overriding = new(notebook.Author);
    private Upkeep upkeep;

    public NoteLookup Lookup => lookup;

    public Batch? Batch => batch;

    /// <summary>The files that the page has stored. The new ones have their ids after the commit.</summary>
    public List<KnownFile> Settled { get; } = [];

    /// <summary>Identifies all the files before it changes any, so that swapped names work.</summary>
    public void Mend(IEnumerable<NotedFile?> files)
    {
        foreach (NotedFile file in files.OfType<NotedFile>().Where(Claims).ToList())
        {
            // An editor's backup is no second file with the note, for as long as its original stays beside it.
            if (file is not { Known.Id: 0, Identity.IsBackup: true, OfNote.HasNews: false, Tags.HasNews: false })
            {
                Mend(file);
            }
        }
    }

    /// <param name="from">Where the file has come from, if its own record does not say.</param>
    /// <param name="doubt">Why it is unsure which home is right, for a field whose drift is unknown.</param>
    public void Mend(NotedFile file, BytePath? from = null, string doubt = "neither home is known to be the newer")
    {
        (Identity identity, KnownFile known) = (file.Identity, file.Known);

        BytePath? before = known.Stored?.Seen?.Path;
        bool keepsName = file.IsOtherLink(lookup.Disk);
        from ??= keepsName || before == file.File.Key || !known.HasHistory ? null : before;

        // What a sync tool and the logs have brought is no trouble, and is only counted. The last case is an
        // Identifier.Leftover: another machine ran `mv a c`, c has arrived, and the sync tool has yet to delete a.
        bool isFromLogs =
            identity.Folder is not null
            && (
                known.Has(Marks.Fresh)
                || identity.Evidence == Evidence.LoggedMove
                || identity.Absorbed.Count > 0
                || known is { Id: 0, HasHistory: false, Entries.Count: > 0 }
            );
        // A move is reported once: with the note, or with the tags of a file that has no note.
        NotedFile[] fields = file.OfNote is { InAttributes: null, InDatabase: null }
            ? [file.In(Field.Tags)]
            : file.Fields;
        List<Finding> found =
        [
            .. fields
                .Select((each, i) => FindingFor(each, i == 0 && !isFromLogs ? from : null, doubt))
                .OfType<Finding>(),
        ];
        result.WithNews.UnionWith(isFromLogs ? [identity.Folder!.Root] : []);
        if (file.Rival is { } rival && !file.OfNote.HasNews)
        {
            result.Conflicts.Add(
                new Finding(file.File.Key, Trouble.Conflict, Remedy.Undecided, known.Notes.Note)
                {
                    Rival = rival,
                    IsNew = isFromLogs,
                }
            );
        }

        // Attributes that are in doubt may be another file's, so neither field is touched. Nor is anything stored from
        // the logs of a folder that was never joined.
        if (found.Find(finding => !finding.IsCertain) is { } undecided)
        {
            findings.Add(undecided);
        }
        else if (!isFromLogs || identity.Folder!.Id != 0)
        {
            findings.AddRange(found.Select(finding => AsMoveOfDrive(finding, identity)));
            upkeep |=
                isFromLogs ? Upkeep.Sync
                : found.Count > 0 ? Upkeep.Repair
                : Upkeep.None;
            Settled.Add(known);
            batch?.Settle(
                file with
                {
                    OfNote = Overridden(file.In(Field.Note)),
                    Tags = Overridden(file.In(Field.Tags)),
                },
                keepsName: keepsName
            );
        }
    }

    public void Report(Finding finding) => findings.Add(finding);

    /// <summary>Call it before the commit. Returns what the page has found.</summary>
    public List<Finding> Finish()
    {
        if (upkeep != Upkeep.None)
        {
            batch?.Tables.Operations.Add(upkeep);
        }

        return findings;
    }

    /// <summary>
    /// Whether there may be something to store for a file, and no other file has been found to be the same.
    /// </summary>
    private bool Claims(NotedFile file)
    {
        if (file.Identity.Evidence != Evidence.Inode && !file.IsBare)
        {
            result.Explained.Add(file.File.Key);
        }

        if (file.File.Status is { Links: > 1, IsDirectory: false } && !linked.Add(file.File.Status.Id))
        {
            return false;
        }

        if (file.Known.Id != 0)
        {
            result.Met.UnionWith(file.Identity.Absorbed.Select(other => other.Id));
            return result.Met.Add(file.Known.Id);
        }

        // A file that has come before its log line waits for that.
        return !file.IsBare && !Array.Exists(file.Fields, each => each.State.Drift == Drift.Ahead);
    }

    /// <summary>
    /// When a drive is mounted elsewhere, its files have not moved one by one, and are reported together.
    /// </summary>
    private Finding AsMoveOfDrive(Finding finding, Identity identity) =>
        finding is { Trouble: Trouble.Moved, Remedy: Remedy.Nothing }
        && identity.Known.Seen is { Volume: { } volume } seen
        && volume != identity.File.Mount.Volume
        && lookup.Disk.PlaceOf(seen) == finding.Path
            ? new Finding(identity.File.Mount.Volume.MountPoint, Trouble.Moved, Remedy.Nothing, null)
            {
                From = volume.MountPoint,
            }
            : finding;

    /// <summary>The home that wins because the user says so, and not by the rule.</summary>
    private Home? Winner(NoteState state) =>
        (state.Drift, prefer) is (Drift.Unknown, _)
        || (state is { Drift: Drift.Edited, InDatabase: not null } && prefer == Home.Database)
        || (state is { Drift: Drift.Late, InAttributes: not null } && prefer == Home.Attributes)
            ? prefer
            : null;

    /// <summary>Adds the entries that make the preferred home win. The losing text stays in the history.</summary>
    private NoteState Overridden(NotedFile file)
    {
        if (Winner(file.State) is not { } winner)
        {
            return file.State;
        }

        // Other machines record a clearing in a synced folder too, and must see that it has been overruled.
        if (file.State.InAttributes is not null || file.Identity.Folder is not null)
        {
            Batch.Record(file);
        }

        if (file.State.In(winner) is var wanted && wanted?.Text != file.History.Note?.Text)
        {
            Batch.Add(
                file.Identity,
                overriding.EntryFor(wanted ?? new Note(""), file.History.Heads, file.Field, batch!)
            );
        }

        return NoteState.None;
    }

    private Remedy RemedyFor(NotedFile file)
    {
        NoteState state = file.State;
        Marks refused = file.Field == Field.Note ? Marks.NoteRefused : Marks.TagsRefused;
        bool CanRestore() =>
            !(file.Known.Has(refused) && file.Identity.IsRecordedInode) && FileSystem.IsWritable(file.File.Path);
        return (Winner(state), state.Drift) switch
        {
            (Home.Attributes, _) => Remedy.Record,
            (Home.Database, _) or (_, Drift.Late) => CanRestore() ? Remedy.Restore : Remedy.Nothing,
            (_, Drift.Unknown) => Remedy.Undecided,
            (_, Drift.Edited) => state.Outcome?.Text == state.InAttributes?.Text ? Remedy.Record : Remedy.Merge,
            _ => file.Known.Id == 0 && file.Identity.Original is not null && state.InAttributes is not null
                ? Remedy.Record
                : Remedy.Nothing,
        };
    }

    /// <summary>Null when there is nothing to tell of a field.</summary>
    private Finding? FindingFor(NotedFile file, BytePath? from, string doubt)
    {
        (NoteState state, Remedy remedy) = (file.State, RemedyFor(file));
        Trouble trouble =
            from is not null ? Trouble.Moved
            : remedy == Remedy.Record && (state.InDatabase is null || file.Known.Id == 0) ? Trouble.NotInDatabase
            : remedy == Remedy.Restore && state.InAttributes is null ? Trouble.AttributeLost
            : Trouble.Different;
        Note? note = remedy switch
        {
            Remedy.Record => state.Entry is { } news ? news.Note : state.InAttributes,
            Remedy.Merge => state.Outcome,
            Remedy.Restore => state.InDatabase,
            _ => state.InDatabase ?? state.InAttributes,
        };
        return remedy == Remedy.Nothing && from is null
            ? null
            : new Finding(file.File.Key, trouble, remedy, note)
            {
                Field = file.Field,
                From = from,
                Doubt = remedy == Remedy.Undecided ? doubt : null,
            };
    }
}
