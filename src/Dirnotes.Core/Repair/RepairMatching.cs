using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Resolves the claims of a whole tree together. Some claims were collected as each file was read. The others can be
/// made only by a repair, because they depend on knowing all the files on disk and all the lost files.
/// </summary>
/// <param name="seen">By path, the files that the survey has read.</param>
/// <param name="followed">The known files that the survey has looked for.</param>
internal sealed class RepairMatching(
    Notebook notebook,
    Scope scope,
    DiskView disk,
    Dictionary<BytePath, NotedFile> seen,
    List<Whereabouts> followed
)
{
    private readonly List<Claim> claims = [];
    private Resolution resolution = Resolver.Resolve([]);

    /// <param name="originals">For each file that is named as a backup, the file whose backup it is.</param>
    /// <param name="inPlace">The versions that are where they were recorded.</param>
    public RepairFacts Run(Dictionary<BytePath, BytePath> originals, IEnumerable<FileVersion> inPlace)
    {
        List<KnownFile> involved = Involved();
        MoveClaims moves = new(seen, disk, new FileProbe(notebook.Database, notebook.Attributes));
        IEnumerable<NotedFile> read = seen.Values.Concat(followed.Select(where => where.File).OfType<NotedFile>());
        Add([
            .. read.SelectMany(file => file.Identity!.Claims),
            .. moves.ByRename(involved, scope.Renames),
            .. moves.ByStamp(),
        ]);
        Add(moves.ByBackupBeside(originals, resolution));

        List<NotedFile> files = OnePerInode(originals).ConvertAll(Resolved);
        List<LostFile> lost = Lost(involved);
        int beforeCopies = claims.Count;
        if (lost.Exists(each => each.IsOrphan))
        {
            // The files are sorted by path, so that a doubt suggests the same candidate on every run.
            files.Sort((left, right) => left.File.Key.CompareTo(right.File.Key));
            AddCopyClaims(new CopySurvey(notebook, disk).Gather(files, lost, inPlace));
            files = files.ConvertAll(Resolved);
            lost = Lost(involved);
        }

        return new RepairFacts(files, lost, notebook.Attributes.FingerprintOf)
        {
            Copies = claims[beforeCopies..]
                .FindAll(claim => ReferenceEquals(resolution.AcceptedFor(claim.Version), claim)),
        };
    }

    /// <summary>
    /// Adds the claims for copies, asking each kind of evidence only about the files that are still unmatched. These
    /// claims all rank below the claims collected before, so none of them changes an earlier answer.
    /// </summary>
    private void AddCopyClaims(CopyFacts facts)
    {
        CopyClaims copies = new(facts);
        DirectoryClaims directories = new(facts);
        Add(copies.For(Evidence.SignedNoteAndContent, resolution));
        Add(copies.For(Evidence.SignedNote, resolution));
        Add(copies.For(Evidence.NoteAndContent, resolution));
        Add(copies.For(Evidence.OutdatedNoteAndContent, resolution));
        Add(directories.For(resolution));
        Add(copies.For(Evidence.Content, resolution));
        Add(copies.For(Evidence.ContentAndName, resolution));

        // The files that were found by their contents may show where more directories have gone.
        Add(directories.For(resolution));

        // The Python dirnotes may have moved a file several times. Each round of this loop finds one earlier name.
        List<Claim> earlier;
        do
        {
            earlier = FirstEntryClaims.For(facts, resolution);
            Add(earlier);
        } while (earlier.Exists(claim => resolution.AcceptedFor(claim.Version) is not null));
    }

    private void Add(List<Claim> more)
    {
        if (more.Count > 0)
        {
            claims.AddRange(more);
            resolution = Resolver.Resolve(claims);
        }
    }

    /// <summary>
    /// The known files that may end up lost: those that the survey looked for, and those that were matched to a file by
    /// anything less than the recorded inode at the recorded path.
    /// </summary>
    private List<KnownFile> Involved()
    {
        Dictionary<VersionId, KnownFile> involved = [];
        followed.ForEach(where => involved.TryAdd(where.Known.Latest.Id, where.Known));
        foreach (Identity identity in seen.Values.Select(file => file.Identity!))
        {
            if (identity is { Evidence: Evidence.InodeInPlace, Joined.Count: 0 })
            {
                continue;
            }

            foreach (KnownFile known in identity.Files.FindAll(known => known.Latest.IsLatest))
            {
                involved.TryAdd(known.Latest.Id, known);
            }
        }

        return [.. involved.Values];
    }

    /// <summary>
    /// Picks one path for each inode, because hard links and bind mounts show one file under several paths. The file is
    /// repaired under the path that its accepted claim names.
    /// </summary>
    private List<NotedFile> OnePerInode(Dictionary<BytePath, BytePath> originals)
    {
        int Preference(NotedFile file)
        {
            if (
                resolution.AcceptedFor(file.Identity!.DiskFile) is [Claim best, ..]
                && best.DiskFile.Key == file.File.Key
            )
            {
                return 2;
            }

            return originals.ContainsKey(file.File.Key) ? 0 : 1;
        }

        bool IsBetter(NotedFile file, NotedFile other) =>
            Preference(file) != Preference(other)
                ? Preference(file) > Preference(other)
                : file.File.Key.CompareTo(other.File.Key) < 0;

        Dictionary<DiskFile, NotedFile> chosen = new(DiskFile.SameFile);
        foreach (NotedFile file in seen.Values)
        {
            DiskFile key = file.Identity!.DiskFile;
            if (!chosen.TryAdd(key, file) && IsBetter(file, chosen[key]))
            {
                chosen[key] = file;
            }
        }

        return [.. chosen.Values];
    }

    /// <summary>A file with the identity that all the claims so far give it.</summary>
    private NotedFile Resolved(NotedFile file)
    {
        Identity before = file.Identity!;
        List<KnownFile> recordedHere =
        [
            .. before.Namesakes,
            .. before.Files.FindAll(known => known.Name == file.File.Key),
        ];
        Identity after = Identity.Of(before.DiskFile, resolution, recordedHere);
        bool hasSameHistory =
            after.Evidence == before.Evidence
            && after.Versions.SequenceEqual(before.Versions, ReferenceEqualityComparer.Instance);
        return hasSameHistory ? file with { Identity = after } : file.As(after, notebook.Attributes.FingerprintOf);
    }

    private List<LostFile> Lost(List<KnownFile> involved)
    {
        List<LostFile> lost = [];
        foreach (KnownFile whole in involved)
        {
            Claim? accepted = resolution.AcceptedFor(whole.Latest);
            if (accepted is not null && !IsTrashed(accepted))
            {
                continue;
            }

            KnownFile known = resolution.PartEndingWith(whole, whole.Latest);
            Whereabouts where = Whereabouts.NotFound(known, disk);
            DiskFile? inItsPlace = disk.FileAt(disk.PlaceOf(known.Latest));
            lost.Add(
                new LostFile(known, accepted is null ? where.Presence : Presence.InTrash, where.Path)
                {
                    IsInTree = scope.Holds(known.Name) || scope.Holds(where.Path) || scope.Holds(inItsPlace?.Key),
                    IsReplaced = inItsPlace is not null,
                    Doubts = resolution.DoubtsAbout(known.Latest),
                }
            );
        }

        return lost;
    }

    /// <summary>
    /// A file in the trash stays recorded under its old path, unless the user has asked for a repair of the trash.
    /// </summary>
    private bool IsTrashed(Claim accepted) =>
        !seen.ContainsKey(accepted.DiskFile.Key) && Trash.Holds(accepted.DiskFile.Key);
}
