using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>
/// Counts the files beneath a directory that have a recorded note. An instance caches what it sees on disk, so use a
/// new instance for each job.
/// </summary>
internal sealed class NoteCount(Notebook notebook)
{
    /// <summary>Counting stops here, so that a listing stays quick.</summary>
    private const int Most = 1000;

    private readonly DiskView disk = notebook.NewDiskView();

    /// <summary>Such as "3 notes". Null for none.</summary>
    public static string? Amount(int count) =>
        count == 0 ? null
        : count < Most ? Wording.Count(count, "note")
        : $"{Most}+ notes";

    /// <summary>Such as "3 notes inside". Null for none.</summary>
    public static string? Phrase(int count) => Amount(count) is { } amount ? $"{amount} inside" : null;

    /// <param name="directory">Resolved.</param>
    public int Beneath(BytePath directory) => notebook.Reading(disk, [], lookup => Beneath(directory, lookup));

    private int Beneath(BytePath directory, NoteLookup lookup)
    {
        IEnumerable<BytePath> roots = disk.Folders.AtResolved(directory) is { } folder
            ? lookup.Identifier.Paths.RootsOf(folder)
            : [];
        return roots
            .SelectMany(root =>
                lookup.Tables.Files.NotedBeneath(root).Take(2 * Most).Select(name => name.Rebase(root, directory))
            )
            .Distinct()
            .Where(path => !FileSystem.IsMissing(path))
            .Take(Most)
            .Count();
    }
}
