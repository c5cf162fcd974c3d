using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

internal sealed record TextChange(BytePath Path, Field Field, string After);

/// <summary>Gives files new texts as one operation.</summary>
internal sealed class Rewriter(Notebook notebook)
{
    private readonly Operation operation = new(notebook.Author);

    /// <summary>The chosen files whose paths lead to other inodes now, by key.</summary>
    private readonly Dictionary<BytePath, ChosenFile> replaced = [];

    public List<TextChange> Changes { get; } = [];

    /// <summary>
    /// Whether another file may have taken the name of a chosen one. An editor's save replaces the inode too, so a new
    /// inode that has the file's note counts as the same file, unless that is a rotated log.
    /// </summary>
    /// <param name="file">From <see cref="Locate"/>.</param>
    public bool MayBeStranger(LocatedFile file, bool hasItsNote) =>
        replaced.TryGetValue(file.Key, out ChosenFile? chosen) && (!hasItsNote || chosen.HasNumberedName(notebook));

    /// <summary>Locates the files, and reports those that are missing.</summary>
    public List<LocatedFile> Locate(IEnumerable<ChosenFile> files)
    {
        (Locator locator, DiskView disk) = (new(), notebook.NewDiskView());
        return notebook.Reporter.AttemptEach(files, chosen =>
        {
            LocatedFile found = Views.Follow(chosen.Locate(locator, disk));
            if (chosen.IsReplacedBy(found))
            {
                replaced[found.Key] = chosen;
            }

            return found;
        });
    }

    /// <param name="rewrite">From a file and its text to the text that it is to have.</param>
    public void Write(Field field, List<LocatedFile> files, Func<LocatedFile, string, string> rewrite) =>
        Write(field, files, file =>
        {
            string before = file.State.Shown?.Text ?? "";
            string after = rewrite(file.File, before);
            return after != before || file.State.IsAlarming || file.History.Rival is not null ? new Note(after) : null;
        });

    /// <param name="decide">The note that a file gets. Null to leave it alone.</param>
    public void Write(Field field, List<LocatedFile> files, Func<NotedFile, Note?> decide)
    {
        Dictionary<BytePath, Note?> planned = [];
        List<LocatedFile> written = new NoteWriter(notebook, operation) { Field = field }.Write(files, file =>
            (planned[file.File.Key] = decide(file)) is { } note ? new Revision(note) : null
        );
        Changes.AddRange(written.Select(file => new TextChange(file.Path, field, planned[file.Key]!.Text)));
    }

    /// <param name="action">The noun for a message, such as "edit" in "Undid the edit of a.txt".</param>
    public Step? AsStep(string action) =>
        operation.Id is long id ? new TextStep(action, Changes.ConvertAll(change => change.Path), id) : null;
}
