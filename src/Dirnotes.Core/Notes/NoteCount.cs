using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Counts the files beneath a directory that have a recorded note. An instance caches what it sees on disk, so use a
/// new instance for each job.
/// </summary>
internal sealed class NoteCount(Notebook notebook)
{
    /// <summary>Counting stops here, so that a listing stays quick.</summary>
    private const int Most = 1000;

    private readonly DiskView disk = new(notebook.Variables);

    /// <summary>Such as "3 notes". Null for none.</summary>
    public static string? Amount(int count) =>
        count == 0 ? null
        : count < Most ? Wording.Count(count, "note")
        : $"{Most}+ notes";

    /// <summary>Such as "3 notes inside". Null for none.</summary>
    public static string? Phrase(int count) => Amount(count) is { } amount ? $"{amount} inside" : null;

    /// <param name="directories">The directories, as resolved paths.</param>
    public List<int> Beneath(List<BytePath> directories) =>
        directories.Count == 0
            ? []
            : notebook.Reading(
                tables => directories.ConvertAll(directory => tables is null ? 0 : Beneath(directory, tables)),
                without: () => directories.ConvertAll(_ => 0)
            );

    private int Beneath(BytePath directory, Transaction tables)
    {
        List<BytePath> former = disk.Folders.AtResolved(directory) is { } folder
            ? new FormerPaths(tables.Catalog).Of(folder)
            : [];
        return former
            .Prepend(directory)
            .SelectMany(root => tables.Rows.NotedBeneath(root, 2 * Most).Select(name => name.Rebase(root, directory)))
            .Distinct()
            .Where(path => !FileSystem.IsMissing(path))
            .Take(Most)
            .Count();
    }
}
