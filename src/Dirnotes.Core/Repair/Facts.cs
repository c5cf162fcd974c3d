using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>A file on disk that has a note in either home, or may be where a noted file went.</summary>
internal sealed record SeenFile(NotedFile Noted)
{
    public BytePath Path => Noted.File.Key;

    public FileStatus Status => Noted.File.Status;

    public Identity Identity => Noted.Identity!;

    public bool HasAttribute => Noted.HasAttribute;

    /// <summary>The stamps of those of its values that its history lacks.</summary>
    public List<Stamp> Stamps => [.. Noted.Fields.Select(each => each.Circumstances.Stamps?.Found).OfType<Stamp>()];

    public bool IsWritable { get; init; }

    /// <summary>Taken only where some lost file has its size.</summary>
    public long? Sample { get; init; }

    /// <summary>The file beside it whose backup it is named as.</summary>
    public BytePath? BackupOf { get; init; }

    /// <summary>The same file, with the rows that other programs wrote under the names of its hard links.</summary>
    public SeenFile WithRowsOf(IEnumerable<SeenFile> links, Func<string?, long> fingerprintOf)
    {
        List<KnownFile> rows =
        [
            .. links
                .SelectMany(link => link.Identity.Records)
                .Where(record => record is { IsNameOnly: true, HasItsName: true } && !Identity.Includes(record.Id))
                .DistinctBy(record => record.Id),
        ];
        return rows.Count == 0
            ? this
            : this with
            {
                Noted = Noted.As(Identity with { Records = [.. Identity.Records, .. rows] }, fingerprintOf),
            };
    }

    /// <summary>The same file, once the records that it was identified by have gone to another.</summary>
    public SeenFile AsUnknown(Func<string?, long> fingerprintOf) =>
        this with
        {
            Noted = Noted.As(Identity.Unknown(Identity.Sighting), fingerprintOf),
        };
}

/// <summary>A known file that no file on disk was identified as.</summary>
/// <param name="Line">Its record, last, and those that it continues.</param>
/// <param name="IsInTree">One from elsewhere is only of interest if it has come here.</param>
internal sealed record LostFile(List<KnownFile> Line, Whereabouts Whereabouts, bool IsInTree)
{
    public KnownFile Record => Line[^1];

    public BytePath Path { get; init; } = Whereabouts.Path;

    public History History { get; } = KnownFile.HistoryOf(Line);

    public History Tags { get; } = KnownFile.HistoryOf(Line, Field.Tags);

    public bool HasEntries => (History.Newest ?? Tags.Newest) is not null;

    /// <summary>Whether it is surely gone from its place, and had a note or tags that were not cleared.</summary>
    public bool IsOrphan => Whereabouts.Presence == Presence.Missing && (History.Note ?? Tags.Note) is not null;

    /// <summary>The field that speaks for it.</summary>
    public Field Field => History.Note is null && Tags.Note is not null ? Field.Tags : Field.Note;

    public Note? Note => History.Note ?? Tags.Note;

    /// <summary>Whether another file is in its place.</summary>
    public bool IsReplaced { get; init; }
}

/// <summary>All that a repair decides by. Files that are in step, and that no lost one could be, are left out.</summary>
/// <param name="Rivals">Files that are not lost, but have or had a lost one's note or content. A copy may as well be theirs.</param>
/// <param name="GoneDirectories">Those that held lost files, and are not there any more.</param>
/// <param name="FingerprintOf">As <see cref="Storage.AttributeHome.FingerprintOf"/>.</param>
internal sealed record Facts(
    List<SeenFile> Seen,
    List<LostFile> Lost,
    List<Clues> Rivals,
    HashSet<BytePath> GoneDirectories,
    Func<string?, long> FingerprintOf
)
{
    public List<CarriedFile> Carried { get; init; } = [];

    public Renames Renames { get; init; } = new();
}
