using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>Which known file a file on disk is. A read only works this out, and a write stores it too.</summary>
internal sealed record Identity(DiskFile DiskFile)
{
    private static readonly List<KnownFile> NoFiles = [];
    private static readonly List<Claim> NoClaims = [];

    private List<FileVersion>? versions;
    private History? notes;
    private History? tags;

    /// <summary>Null for a file that the database does not know.</summary>
    public KnownFile? Known
    {
        get;
        init => (field, versions, notes, tags) = (value, null, null, null);
    }

    /// <summary>More known files that have turned out to be this one. Their entries join its history.</summary>
    public List<KnownFile> Joined
    {
        get;
        init => (field, versions, notes, tags) = (value, null, null, null);
    } = NoFiles;

    /// <summary>
    /// Why it is the known file. Null when that was not worked out, but stated by a command such as <c>dirnotes mv</c>.
    /// </summary>
    public Evidence? Evidence { get; init; }

    /// <summary>The path to record it under. Of several hard links, that is the one that was last written to.</summary>
    public BytePath Name { get; init; } = DiskFile.Key;

    /// <summary>
    /// Whether the known file's latest inode is another file from now on, as the backup of a save is.
    /// </summary>
    public bool HasLeftABackup { get; init; }

    /// <summary>As <see cref="Claim.IsLoan"/>.</summary>
    public bool IsLoan { get; init; }

    /// <summary>The other known files that are recorded under its path.</summary>
    public List<KnownFile> Namesakes { get; init; } = NoFiles;

    /// <summary>
    /// All the claims that it was resolved from. A repair resolves them again, together with those of other files.
    /// </summary>
    public List<Claim> Claims { get; init; } = NoClaims;

    /// <summary>The version that is this very inode, if there is one.</summary>
    public FileVersion? OwnVersion => Evidence?.IsSameInode() == true ? Known!.Latest : null;

    /// <summary>
    /// Whether it is taken for the successor of a recorded inode, as after a save. That may be taken back.
    /// </summary>
    public bool IsSuccessor => OwnVersion is null && Known is { Latest.IsPathOnly: false };

    /// <summary>The known file and those that join it.</summary>
    public List<KnownFile> Files => Known is null ? NoFiles : [Known, .. Joined];

    /// <summary>Where histories join, the id is that of the first one with entries.</summary>
    public FileId? Id => Joined.Count == 0 ? Known?.Id : (Files.Find(file => file.HasEntries) ?? Known)!.Id;

    /// <summary>All the versions whose entries are its history.</summary>
    public List<FileVersion> Versions =>
        versions ??=
            Joined.Count == 0
                ? Known?.Versions ?? []
                : [.. Joined.SelectMany(file => file.Versions), .. Known!.Versions];

    public History Notes => notes ??= KnownFile.HistoryOf(Versions, Field.Note);

    public History Tags => tags ??= KnownFile.HistoryOf(Versions, Field.Tags);

    public bool HasEntries => Versions.Exists(version => version.Entries.Count > 0);

    /// <summary>Whether the database says all of this already.</summary>
    public bool IsStored =>
        OwnVersion is { State: VersionState.Current } own
        && own.Name == Name
        && (Name != DiskFile.Key || (own.Volume == DiskFile.Mount.Volume && own.Folder == DiskFile.Folder.Id))
        && !Known!.IsPart
        && Joined.Count == 0;

    /// <summary>Whether it is a known file, and the database has yet to say so.</summary>
    public bool IsStale => Known is not null && !IsStored;

    /// <summary>The identity that a resolution gives a file.</summary>
    /// <param name="recordedHere">The known files that are recorded under its path.</param>
    public static Identity Of(DiskFile file, Resolution resolution, List<KnownFile> recordedHere)
    {
        IReadOnlyList<Claim> accepted = resolution.AcceptedFor(file);
        if (accepted.Count == 0)
        {
            return new Identity(file) { Namesakes = recordedHere };
        }

        // Release 1.0 recorded an inode once for each name that it was noted under. The latest of those versions is the
        // most accurate.
        Claim main = accepted[0];
        foreach (Claim claim in accepted)
        {
            if (claim.Evidence.IsSameInode() && claim.Version.FirstNoted > main.Version.FirstNoted)
            {
                main = claim;
            }
        }

        Identity identity = new(file)
        {
            Known = resolution.PartEndingWith(main.Known, main.Version),
            Evidence = main.Evidence,
            Name = main.Evidence == Identification.Evidence.InodeInPlace ? main.DiskFile.Key : file.Key,
            HasLeftABackup = resolution.HasLeftABackup(main.Version),
            IsLoan = main.IsLoan,
            Namesakes = recordedHere,
        };
        foreach (Claim claim in accepted)
        {
            if (!ReferenceEquals(claim, main))
            {
                identity = identity.With(resolution.PartEndingWith(claim.Known, claim.Version));
            }
        }

        return identity.WithoutItselfAmongNamesakes();
    }

    /// <summary>The identity of a file whose only version is stored as it is.</summary>
    public static Identity InPlace(DiskFile file, KnownFile known) =>
        new(file) { Known = known, Evidence = Identification.Evidence.InodeInPlace };

    public History HistoryOf(Field kind) => kind == Field.Note ? Notes : Tags;

    /// <summary>The same file with histories that are not stored, for a read to show.</summary>
    public Identity Showing(History ofNotes, History ofTags)
    {
        Identity shown = this with { };
        (shown.notes, shown.tags) = (ofNotes, ofTags);
        return shown;
    }

    public bool Includes(VersionId id) => Versions.Exists(version => version.Id == id);

    /// <summary>The same file with one more history, whose last inode it replaces for good.</summary>
    public Identity With(KnownFile other)
    {
        Identity larger = Known is null
            ? this with
            {
                Known = other,
                HasLeftABackup = true,
            }
            : this with
            {
                Joined = [other, .. Joined],
            };
        return larger.WithoutItselfAmongNamesakes();
    }

    private Identity WithoutItselfAmongNamesakes() =>
        Namesakes.Count == 0 ? this : this with { Namesakes = Namesakes.FindAll(file => !Includes(file.Latest.Id)) };
}
