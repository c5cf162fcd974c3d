using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Repair;

/// <summary>What is out of step in a tree and what would mend it. Making a plan changes nothing.</summary>
internal sealed class RepairPlan
{
    private readonly Notebook notebook;
    private readonly Home? prefer;

    /// <param name="prefer">The home that wins wherever the two hold different texts.</param>
    public RepairPlan(
        Notebook notebook,
        BytePath root,
        Home? prefer = null,
        Action<JobProgress>? progress = null,
        int depth = int.MaxValue,
        CancellationToken cancellation = default
    )
    {
        this.notebook = notebook;
        this.prefer = prefer;
        List<Suspect> suspects = new Survey(notebook, root, depth, progress, cancellation).Gather();
        new MoveMatcher(suspects, notebook).Match();

        Orphans = suspects.FindAll(suspect =>
            suspect is { IsMissing: true, MovedTo: null, Newest: not null }
            && suspect.Path.IsWithin(root)
            && !Absence.IsUnplugged(suspect)
        );
        Settled = suspects.FindAll(suspect =>
            suspect is { Tenancy: { } tenancy, MovedTo: null }
            && tenancy.Path.IsWithin(root)
            && depth == int.MaxValue
            && IsWide(root, suspect.Record)
        );
        using Transaction? tables = notebook.Database.BeginRead();
        Steps =
        [
            .. suspects
                .Where(suspect => suspect.WasSeen)
                .Select(file => Judge(file, tables))
                .OfType<Finding>()
                .Concat(
                    Orphans
                        .Where(orphan => orphan.Newest!.Note is not null)
                        .Select(orphan => new Finding(
                            orphan,
                            Trouble.Missing,
                            Remedy.Nothing,
                            orphan.Newest!.Note,
                            orphan.Doubt
                        ))
                )
                .OrderBy(finding => finding.Path),
        ];
    }

    /// <summary>Histories whose file is gone, those of cleared notes included.</summary>
    public List<Suspect> Orphans { get; }

    /// <summary>Records set aside for files that a wide search has not found. Mostly an editor's save has replaced them.</summary>
    public List<Suspect> Settled { get; }

    /// <summary>By path. Those without a trouble are housekeeping.</summary>
    public List<Finding> Steps { get; }

    public List<Finding> Findings => Steps.FindAll(step => step.Trouble != Trouble.None);

    /// <summary>The paths whose earlier entries this plan would give to a file that has moved away.</summary>
    public HashSet<BytePath> AwaitedPaths =>
        field ??= [
            .. Steps.SelectMany(step => step.Suspect.Sources).Select(source => source.Tenancy?.Path).OfType<BytePath>(),
        ];

    /// <summary>Whether a file's filesystem is there, and the tree holds all of that or the user's whole home.</summary>
    private bool IsWide(BytePath root, FileRecord? record) =>
        record is null
        || (
            record.Volume.IsPresent
            && (record.Volume.MountPoint.IsWithin(root) || notebook.HomeDirectory?.IsWithin(root) == true)
        );

    private Finding? Judge(Suspect file, Transaction? tables)
    {
        Suspect? described = file.Described;
        Note? stored = described?.Newest?.Note;
        bool readable = file.AttributeError is XattrError.None or XattrError.Missing;
        (Remedy remedy, string? doubt) =
            !readable || file.Attribute?.Text == stored?.Text ? (Remedy.Nothing, null)
            : described?.Newest is null ? (Remedy.Record, null)
            : Decide(file, described, tables!);
        remedy = remedy == Remedy.Restore && !CanRestore(file, described!) ? Remedy.Nothing : remedy;

        Trouble trouble =
            file.MovedFrom is not null ? Trouble.Moved
            : remedy == Remedy.Nothing ? Trouble.None
            : remedy == Remedy.Record && stored is null ? Trouble.NotInDatabase
            : remedy == Remedy.Restore && file.Attribute is null ? Trouble.AttributeLost
            : Trouble.Different;
        Note? note = remedy switch
        {
            Remedy.Record => file.Attribute,
            Remedy.Undecided => stored ?? file.Attribute,
            _ => stored,
        };
        return trouble == Trouble.None && !NeedsNewRecord(file, described)
            ? null
            : new Finding(file, trouble, remedy, note, doubt);
    }

    /// <summary>Which home has changed since they last agreed.</summary>
    private (Remedy, string? Doubt) Decide(Suspect file, Suspect described, Transaction tables)
    {
        (FileStatus status, Note? attribute, HistoryEntry newest) = (file.Status!, file.Attribute, described.Newest!);
        FileRecord? record = described.Record ?? (file.IsRecorded ? file.Record : null);
        if (prefer == Home.Database || (prefer == Home.Attributes && attribute is not null))
        {
            return (prefer == Home.Database ? Remedy.Restore : Remedy.Record, null);
        }

        if (notebook.Compare(file.Path, status.Kind, attribute, newest, () => record).Ahead is { } ahead)
        {
            return (ahead == Home.Database ? Remedy.Restore : Remedy.Record, null);
        }

        bool sameFile = record is not null && record.MayBe(status) && (record.Birth != 0 || record.IsUnchanged(status));
        if (sameFile && record!.Attribute == notebook.Attributes.Fingerprint(attribute?.Text))
        {
            return (Remedy.Restore, null);
        }

        // An old signature shows that a backup was put back. On another drive at the same place, it is that drive's own note.
        bool IsEarlierEntry(HistoryEntry entry) =>
            entry.Text == attribute.Text && entry.Date == attribute.Date && entry.Date != newest.Date;
        if (
            attribute is not null
            && (file.MovedFrom is not null || record?.Volume.IsPresent != false)
            && tables.History.Of(described.Path).Exists(IsEarlierEntry)
        )
        {
            return (Remedy.Restore, null);
        }

        // Removing an attribute clears the note only if it held that note. We remove an old one ourselves when the new is too large.
        if (
            sameFile
            && (
                record!.Attribute == notebook.Attributes.Fingerprint(newest.Text)
                || (record.Answer != AttributeAnswer.Took && attribute is not null)
            )
        )
        {
            return (Remedy.Record, null);
        }

        if (attribute is null)
        {
            string? doubt = record is null || sameFile || file.MovedFrom is not null ? null : WhyNoSave(record, status);
            return doubt is null ? (Remedy.Restore, null)
                : prefer is null ? (Remedy.Undecided, doubt)
                : (Remedy.Record, null);
        }

        return
            newest.Note is null
            || (LocalTime.IsDate(attribute.Date) && string.CompareOrdinal(attribute.Date, newest.Date) >= 0)
            ? (Remedy.Record, null)
            : (Remedy.Undecided, "neither home is known to be the newer");
    }

    /// <summary>A cleared note's history should follow its file through a save too, but not pass to a stranger.</summary>
    private static bool NeedsNewRecord(Suspect file, Suspect? described) =>
        described?.Newest switch
        {
            null => false,
            { Note: null } => described.Record is { } record
                && !record.IsUnchanged(file.Status!)
                && WhyNoSave(record, file.Status!) is null,
            _ => described.Record?.IsUnchanged(file.Status!) != true,
        };

    /// <summary>An editor's save leaves a new file of the same sort, on the same filesystem. Anything else may be a stranger.</summary>
    private static string? WhyNoSave(FileRecord record, FileStatus now) =>
        now.IsDirectory != (record.Kind == FileKind.Directory)
            ? $"a {(now.IsDirectory ? "directory" : "file")} has taken its place"
        : now.Birth != 0 && now.Birth < record.Since ? "an older file without a note has taken its place"
        : !record.Volume.IsPresent ? "another filesystem is mounted there"
        : null;

    private static bool CanRestore(Suspect file, Suspect described) =>
        FileSystem.IsWritable(file.Path)
        && !(
            described.Record is { Answer: AttributeAnswer.Refused } record
            && record.MayBe(file.Status!)
            && described.Newest!.Note is not null
        );
}
