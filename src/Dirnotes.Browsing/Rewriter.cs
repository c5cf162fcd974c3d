using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

internal sealed record TextChange(ChosenFile File, Field Field, string Before, string After);

/// <summary>Gives files new texts as one operation, and keeps what it takes to undo that.</summary>
/// <param name="mode">Decides which text a file has where its homes differ.</param>
internal sealed class Rewriter(Notebook notebook, Home mode)
{
    private readonly Operation operation = new(notebook.Author);

    public List<TextChange> Changes { get; } = [];

    /// <summary>Those that are not there are reported.</summary>
    public List<LocatedFile> Locate(IEnumerable<ChosenFile> files)
    {
        Locator locator = new();
        return notebook.Reporter.AttemptEach(files, file => file.Locate(locator));
    }

    /// <param name="rewrite">From a file and its text to the text that it is to have.</param>
    public void Write(Field field, List<LocatedFile> files, Func<LocatedFile, string, string> rewrite) =>
        Write(field, files, file =>
        {
            string before = file.State.Shown(mode)?.Text ?? "";
            string after = rewrite(file.File, before);
            return after != before || file.State.IsAlarming || file.History.Rival is not null
                ? (before, new Note(after))
                : null;
        });

    /// <param name="decide">The text that a file gives up, and the note that it gets. Null to leave it alone.</param>
    public void Write(Field field, List<LocatedFile> files, Func<NotedFile, (string Before, Note After)?> decide)
    {
        Dictionary<BytePath, TextChange> planned = [];
        List<LocatedFile> written = new NoteWriter(notebook, operation) { Field = field }.Write(files, file =>
        {
            if (decide(file) is not (string before, Note after))
            {
                return null;
            }

            planned[file.File.Key] = new TextChange(ChosenFile.Of(file.File), field, before, after.Text);
            return new Revision(after);
        });
        Changes.AddRange(written.Select(file => planned[file.Key]));
    }

    /// <param name="action">The noun for a message, such as "edit" in "Undid the edit of a.txt".</param>
    public Step? AsStep(string action) => Changes.Count == 0 ? null : new TextStep(action, mode, Changes);
}
