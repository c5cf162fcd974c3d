using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>The facts on which the search for copies of lost files is based.</summary>
/// <param name="Samples">By path, the samples of the files that have a lost one's size.</param>
/// <param name="Rivals">
/// Files that are not lost, but have or had a lost one's note or content. A copy may as well be theirs.
/// </param>
/// <param name="GoneDirectories">The directories that held lost files, and no longer exist.</param>
/// <param name="FingerprintOf">As <see cref="Storage.AttributeHome.FingerprintOf"/>.</param>
internal sealed record CopyFacts(
    List<NotedFile> Files,
    List<LostFile> Lost,
    Dictionary<BytePath, long?> Samples,
    List<Clues> Rivals,
    HashSet<BytePath> GoneDirectories,
    Func<string?, long> FingerprintOf
)
{
    /// <summary>
    /// Whether a file may be young enough to be a lost file's copy. A copy must have been created after its original
    /// got its first note. An unknown time passes the test.
    /// </summary>
    public static bool MayBeYounger(NotedFile file, LostFile lost) =>
        !(file.Identity!.DiskFile.Birth < lost.Known.Latest.FirstNoted);

    /// <summary>Whether a file's attributes hold no note or tags but the lost file's.</summary>
    public static bool HasNoOtherNote(NotedFile file, LostFile lost)
    {
        // A sync tool may have brought a stamped value that is older or newer than the lost file's note. Such a value
        // is therefore no evidence against a match.
        if (file.FoundStamps.Count > 0)
        {
            return true;
        }

        (Note? note, Note? tags) = (file.State.InAttributes, file.Tags.InAttributes);
        return (note is null || note.Text == lost.Known.Notes.Note?.Text)
            && (tags is null || lost.Known.Tags.Holds(tags.Text) || tags.Text == lost.Known.Tags.Note?.Text);
    }

    /// <summary>
    /// The claim that a file is a lost file's copy. If the file has no note or tags in its attributes to show that, the
    /// history is only a loan, which ends if the lost file comes back.
    /// </summary>
    public static Claim ClaimFor(LostFile lost, NotedFile file, Evidence evidence) =>
        new(lost.Known, file.Identity!.DiskFile, evidence) { IsLoan = !file.HasAttribute };

    public long? SampleOf(NotedFile file) => Samples.GetValueOrDefault(file.File.Key);

    /// <summary>The orphans for which no claim has been accepted yet.</summary>
    public List<LostFile> OpenOrphans(Resolution soFar) =>
        Lost.FindAll(lost => lost.IsOrphan && soFar.AcceptedFor(lost.Known.Latest) is null);
}

/// <summary>
/// Gathers the facts that only matter when a file is lost: contents, rivals, and directories that are gone.
/// </summary>
internal sealed class CopySurvey(Notebook notebook, DiskView disk)
{
    /// <param name="inPlace">The versions that are where they were recorded.</param>
    public CopyFacts Gather(List<NotedFile> files, List<LostFile> lost, IEnumerable<FileVersion> inPlace)
    {
        HashSet<long?> sizes = [.. lost.Select(each => each.Known.Latest.Size)];
        Dictionary<BytePath, long?> samples = files
            .Where(file => sizes.Contains(file.File.Status.Size))
            .MapInParallel(file => Tuple.Create(file.File.Key, notebook.Database.SampleOf(file.File)))
            .ToDictionary(pair => pair.Item1, pair => pair.Item2);
        List<Clues> rivals = [.. RivalsByContent(lost, inPlace, files, samples), .. RivalsByNote(lost, files)];
        return new CopyFacts(files, lost, samples, rivals, GoneDirectories(lost), notebook.Attributes.FingerprintOf);
    }

    private static List<Clues> RivalsByContent(
        List<LostFile> lost,
        IEnumerable<FileVersion> inPlace,
        List<NotedFile> files,
        Dictionary<BytePath, long?> samples
    )
    {
        HashSet<long?> lostSamples =
        [
            .. lost.Select(each => each.Known.Latest.Sample).Where(sample => sample is not null),
        ];
        List<Clues> rivals =
        [
            .. inPlace
                .Where(version => lostSamples.Contains(version.Sample))
                .Select(version => Clues.Of(version, null)),
        ];
        foreach (NotedFile file in files)
        {
            long? sample = samples.GetValueOrDefault(file.File.Key);
            if (file.Identity!.Known is not null && lostSamples.Contains(sample))
            {
                rivals.Add(new Clues(file.File.Key, file.File.Status.Kind, file.File.Status.Size, sample, null));
            }
        }

        return rivals;
    }

    /// <summary>The text that a history began with, if it came with the file or from another program.</summary>
    private static string? BroughtText(History history) =>
        history.Entries is [{ Operation: null } first, ..] ? first.Text : null;

    /// <summary>
    /// Finds the other versions that have had a lost file's note. No index has the texts, so the table is scanned only
    /// if some file has arrived with a lost file's note.
    /// </summary>
    private List<Clues> RivalsByNote(List<LostFile> lost, List<NotedFile> files)
    {
        HashSet<string?> brought =
        [
            .. files.Select(file =>
                file.Identity!.Known is null ? file.State.InAttributes?.Text : BroughtText(file.History)
            ),
            .. lost.Select(each => BroughtText(each.Known.Notes)),
        ];
        IEnumerable<string> lostTexts = lost.Select(each => each.Known.Notes.Note?.Text).OfType<string>();
        HashSet<long> wanted = [.. lostTexts.Where(brought.Contains).Select(text => Fingerprint.Of(text))];
        if (wanted.Count == 0)
        {
            return [];
        }

        HashSet<VersionId> own = [.. lost.SelectMany(each => each.Known.Versions).Select(version => version.Id)];
        List<Clues> rivals = [];
        using Transaction? tables = notebook.Database.BeginRead();
        foreach (BytePath name in tables?.Rows.NamesWhere((_, text) => wanted.Contains(Fingerprint.Of(text))) ?? [])
        {
            foreach (FileVersion version in tables!.Catalog.At(name).FindAll(version => !own.Contains(version.Id)))
            {
                IEnumerable<Entry> entries = version
                    .EntriesOf(Field.Note)
                    .Where(entry => wanted.Contains(Fingerprint.Of(entry.Text)));
                rivals.AddRange(entries.Select(entry => Clues.Of(version, entry.Note)));
            }
        }

        return rivals;
    }

    private HashSet<BytePath> GoneDirectories(List<LostFile> lost)
    {
        HashSet<BytePath> gone = [];
        foreach (LostFile each in lost)
        {
            BytePath path = each.Path;
            while (disk.Folders.At(path) is null && gone.Add(path))
            {
                path = path.Parent;
            }
        }

        return gone;
    }
}
