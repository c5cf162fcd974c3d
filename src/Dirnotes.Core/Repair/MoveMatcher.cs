using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Pairs histories with the files that they belong to, from the best evidence down. What fits two files is no match.</summary>
internal sealed class MoveMatcher(List<Suspect> suspects, Notebook notebook)
{
    private readonly FileRecorder recorder = new(notebook);
    private readonly Dictionary<Suspect, long?> samples = [];

    /// <summary>Histories whose file is not at their path. A path that leads through a symlink counts.</summary>
    private readonly List<Suspect> sources = suspects.FindAll(suspect =>
        suspect.Newest is not null && (suspect.IsVacated || suspect.IsBypassed)
    );

    /// <summary>Files that no history describes.</summary>
    private readonly List<Suspect> files = suspects.FindAll(suspect => suspect is { WasSeen: true, IsRecorded: false });

    private IEnumerable<Suspect> Orphans =>
        sources.Where(source =>
            source is { IsMissing: true, Tenancy: null, MovedTo: null, Newest.Note: not null }
            && !Absence.IsUnplugged(source)
        );

    private IEnumerable<Suspect> Unclaimed => files.Where(file => file.MovedFrom is null);

    public void Match()
    {
        if (sources.Count == 0)
        {
            return;
        }

        ByIdentity();
        KeepEditedFilesInPlace();
        ByResolvedPath();
        BySignature();
        ByOutdatedAttribute();
        ByPlaceInAMovedDirectory();
        ByContent();
    }

    private static void Link(Suspect source, Suspect file) =>
        (source.MovedTo, file.Sources) = (file, [.. file.Sources, source]);

    /// <summary>Links each source and file that are the only two with their key.</summary>
    private static void Pair(
        IEnumerable<Suspect> sources,
        Func<Suspect, string?> sourceKey,
        IEnumerable<Suspect> files,
        Func<Suspect, string?> fileKey,
        Func<Suspect, Suspect, bool>? fits = null
    )
    {
        ILookup<string?, Suspect> sought = sources.ToLookup(sourceKey);
        foreach (
            IGrouping<string?, Suspect> candidates in sought.Count == 0
                ? []
                : files.ToLookup(fileKey).Where(group => group.Key is not null)
        )
        {
            List<Suspect> rivals = [.. sought[candidates.Key]];
            List<Suspect> fitting =
                rivals is [Suspect one] && fits is not null
                    ? [.. candidates.Where(file => fits(one, file))]
                    : [.. candidates];
            if ((rivals, fitting) is ([Suspect source], [Suspect file]))
            {
                Link(source, file);
                continue;
            }

            string? doubt = fitting switch
            {
                [] => null,
                [Suspect only] => $"{only.Path.NameText} could be it, or another noted file",
                _ => $"{fitting.Count} files could be it, such as {fitting[0].Path} and {fitting[1].Path}",
            };
            rivals.ForEach(rival => rival.Doubt = doubt ?? rival.Doubt);
        }
    }

    private static bool IsBackupOf(Suspect file, Suspect original) =>
        file.Path.NameText is string name
        && name.Contains(original.Path.NameText, StringComparison.Ordinal)
        && (name.EndsWith('~') || Path.GetExtension(name) is ".bak" or ".orig" or ".old" or ".save");

    /// <summary>A file on record with the very same note had its name before the other one changed.</summary>
    private static bool IsKnownLink(Suspect file, Suspect original) =>
        file.IsRecorded && file.Newest?.Text == original.Newest!.Text;

    private static string? Signature(Note? note) =>
        note?.Date is null ? null : $"{note.Date}\0{note.Author}\0{note.Text}";

    private static string? Content(FileKind kind, long size, long? sample) =>
        sample is null ? null : $"{kind} {size} {sample}";

    private static string? Content(FileRecord? record) =>
        record is null ? null : Content(record.Kind, record.Size, record.Sample);

    private string? Content(Suspect file) =>
        Content(
            file.Status!.Kind,
            file.Status.Size,
            samples.TryGetValue(file, out long? known) ? known : samples[file] = recorder.Sample(file.Path, file.Status)
        );

    /// <summary>The same inode, born at the same time. Without birth times, the content or the attribute must agree as well.</summary>
    private void ByIdentity()
    {
        ILookup<ulong, Suspect> byInode = suspects
            .Where(suspect => suspect.WasSeen)
            .ToLookup(file => file.Status!.Id.Inode);
        foreach (Suspect source in sources.Where(source => source.Record is not null))
        {
            FileRecord record = source.Record!;
            bool HasMoved(Suspect file) => source.IsVacated && !(file.IsRecorded && file.Path == source.Tenancy?.Path);
            bool IsConfirmed(Suspect file) =>
                record.Birth != 0
                || (Content(file) is { } content && content == Content(record))
                || (file.Attribute is { } note && note.Text == source.Newest!.Text);
            List<Suspect> same =
            [
                .. byInode[record.Id.Inode]
                    .Where(file => record.MayBe(file.Status!) && HasMoved(file) && IsConfirmed(file)),
            ];
            if (same is [Suspect only])
            {
                Link(source, only);
            }

            source.Doubt = same.Count > 1 ? $"{same.Count} hard links could be it" : null;
        }
    }

    /// <summary>An editor's backup, or a hard link, is the old inode, but the note belongs to the name that was saved.</summary>
    private void KeepEditedFilesInPlace()
    {
        foreach (Suspect source in sources)
        {
            if (
                source is { IsVacated: true, MovedFrom: null, MovedTo: { } file }
                && (source.Status is not null || source.Tenancy is not null)
                && (
                    IsBackupOf(file, source)
                    || IsKnownLink(file, source)
                    || (source.Attribute is not null && Signature(source.Attribute) == Signature(source.Newest!.Note))
                )
            )
            {
                (source.MovedTo, file.Sources) = (null, Array.FindAll(file.Sources, other => other != source));
            }
        }
    }

    /// <summary>A directory has moved and left a symlink, or the Python tools were given a path through one.</summary>
    private void ByResolvedPath()
    {
        List<Suspect> bypassed = sources.FindAll(source => source is { IsBypassed: true, MovedTo: null });
        Dictionary<BytePath, Suspect> seen = suspects
            .Where(file => bypassed.Count > 0 && file.WasSeen)
            .ToDictionary(file => file.Path);
        foreach (Suspect source in bypassed)
        {
            if (
                FileSystem.TryResolve(source.Path.Parent, out BytePath? parent, out _)
                && seen.TryGetValue(parent.Join(source.Path.Name), out Suspect? file)
            )
            {
                Link(source, file);
            }
        }
    }

    /// <summary>A copy of a read-only file, with the attribute that its newer note could not replace.</summary>
    private void ByOutdatedAttribute() =>
        Pair(
            Orphans.Where(source =>
                source.Record is { Answer: not AttributeAnswer.Took, Attribute: not 0, Sample: not null }
            ),
            source => $"{source.Record!.Attribute} {Content(source.Record)}",
            Unclaimed.Where(file => file.Attribute is not null),
            file => $"{notebook.Attributes.Fingerprint(file.Attribute!.Text)} {Content(file)}"
        );

    /// <summary>A copy that kept its attributes. Many files may share a note, so their content and names tell them apart.</summary>
    private void BySignature()
    {
        IEnumerable<Suspect> noted = Unclaimed.Where(file =>
            file.Attribute is not null && file.Attribute.Text != file.Described?.Newest?.Text
        );
        foreach (int components in (int[])[3, 2, 1, 0])
        {
            string? Key(Suspect suspect, Note? note, string? more) =>
                Signature(note) is { } signature
                    ? $"{signature}\0{more}\0{string.Join('/', suspect.Path.ToString().Split('/').TakeLast(components))}"
                    : null;
            Pair(
                Orphans,
                source => Key(source, source.Newest!.Note, Content(source.Record)),
                noted,
                file => Key(file, file.Attribute, Content(file))
            );
            Pair(
                Orphans,
                source => Key(source, source.Newest!.Note, null),
                noted,
                file => Key(file, file.Attribute, null)
            );
        }
    }

    /// <summary>What lay in a directory that has surely moved lies at the same place in it now, even if it was saved anew.</summary>
    private void ByPlaceInAMovedDirectory()
    {
        Dictionary<BytePath, BytePath> moved = sources
            .Where(source => source.MovedTo?.Status?.IsDirectory == true)
            .ToDictionary(source => source.Path, source => source.MovedTo!.Path);
        Pair(
            moved.Count == 0 ? [] : Orphans,
            NewPlace,
            Unclaimed.Where(file => file.Described?.Newest?.Note is null),
            file => file.Path.ToString(),
            Fits
        );

        static bool Fits(Suspect source, Suspect file) =>
            (file.Attribute is null || file.Attribute.Text == source.Newest!.Text)
            && (source.Record is null || source.Record.Kind == file.Status!.Kind)
            && !(file.Status!.Birth != 0 && file.Status.Birth < source.Record?.Since);

        string? NewPlace(Suspect source)
        {
            for (BytePath above = source.Path.Parent; !above.IsRoot; above = above.Parent)
            {
                if (moved.TryGetValue(above, out BytePath? now))
                {
                    return source.Path.Rebase(above, now).ToString();
                }
            }

            return null;
        }
    }

    /// <summary>A copy without attributes: the same content, in a file that is younger than the note.</summary>
    private void ByContent()
    {
        List<Suspect> orphans = [.. Orphans.Where(source => source.Record?.Sample is not null)];
        HashSet<ulong> sizes = [.. orphans.Select(source => (ulong)source.Record!.Size)];

        // A noted file with that content may just as well be what was copied, so it counts as a rival.
        ILookup<bool, Suspect> noted = suspects
            .Where(file => file.WasSeen && sizes.Contains((ulong)file.Status!.Size))
            .ToLookup(file => (file.Attribute ?? file.Described?.Newest?.Note) is not null);
        Pair(
            orphans.Concat(noted[true]),
            source => source.IsMissing ? Content(source.Record) : Content(source),
            noted[false].Where(file => file is { IsRecorded: false, MovedFrom: null }),
            Content,
            (source, file) => source.IsMissing && (file.Status!.Birth == 0 || file.Status.Birth >= source.Record!.Since)
        );
    }
}
