namespace Dirnotes.Core.Values;

/// <summary>A file that the database knows. Its history is the entries of all its versions.</summary>
/// <param name="versions">The earliest first, and at least one.</param>
internal sealed class KnownFile(List<FileVersion> versions)
{
    public List<FileVersion> Versions => versions;

    public FileVersion Latest => versions[^1];

    public FileId Id => Latest.File;

    /// <summary>Its last known path.</summary>
    public BytePath Name => Latest.Name;

    /// <summary>Whether no other file is known to have taken its path.</summary>
    public bool HasItsName => Latest.State == VersionState.Current;

    /// <summary>
    /// Whether these are only some of the versions that are stored under its id. That happens when a save was wrongly
    /// assumed, and the earlier version has turned up as a file of its own.
    /// </summary>
    public bool IsPart { get; init; }

    public History Notes => field ??= HistoryOf(versions, Field.Note);

    public History Tags => field ??= HistoryOf(versions, Field.Tags);

    public bool HasEntries => versions.Exists(version => version.Entries.Count > 0);

    /// <summary>Whether it has a note or tags now.</summary>
    public bool IsNoted => Notes.Note is not null || Tags.Note is not null;

    /// <summary>The file with the latest entry. Null when none of them has any.</summary>
    public static KnownFile? LastWrittenOf(IEnumerable<KnownFile> files) =>
        files
            .Where(file => file.HasEntries)
            .MaxBy(file =>
                file.Versions.SelectMany(version => version.Entries).Max(entry => entry.ListedAt.InMicroseconds)
            );

    /// <summary>Groups the versions that are stored under one path by the file that they belong to.</summary>
    public static List<KnownFile> Group(List<FileVersion> versions)
    {
        if (versions.Count <= 1)
        {
            return versions.Count == 0 ? [] : [new KnownFile(versions)];
        }

        List<KnownFile> files = [];
        foreach (IGrouping<long, FileVersion> ofOneFile in versions.GroupBy(version => version.File.Value))
        {
            files.Add(new KnownFile([.. ofOneFile.OrderBy(version => (long)version.Position)]));
        }

        return files;
    }

    /// <summary>
    /// Combines the versions' entries into one history. If two entries with inexact times fall in the same second, the
    /// entry of the version that was noted first comes first.
    /// </summary>
    public static History HistoryOf(List<FileVersion> versions, Field kind)
    {
        if (versions.Count <= 1)
        {
            return versions.Count == 0 ? History.Empty : History.Of(versions[0].EntriesOf(kind));
        }

        IEnumerable<FileVersion> inOrder = versions
            .OrderBy(version => version.FirstNoted?.InNanoseconds ?? long.MaxValue)
            .ThenBy(version => version.FirstNoted is null ? 0 : version.Id.Value);
        return History.Of([.. inOrder.Select(version => version.EntriesOf(kind))]);
    }

    public History HistoryOf(Field kind) => kind == Field.Note ? Notes : Tags;

    public bool Includes(VersionId id) => versions.Exists(version => version.Id == id);

    /// <summary>The versions from index <c>first</c> to <c>last</c>, inclusive, as a file of their own.</summary>
    public KnownFile Part(int first, int last) =>
        first == 0 && last == versions.Count - 1 ? this : new KnownFile(versions[first..(last + 1)]) { IsPart = true };
}
