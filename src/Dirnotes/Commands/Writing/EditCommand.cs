using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Commands.Writing;

[RegisterCommands]
internal sealed class EditCommand(Invocation run)
{
    /// <summary>change a note in your editor</summary>
    /// <remarks>
    /// Opens the note in VISUAL, or else EDITOR, or else vi. An empty text clears it. When the editor fails, nothing
    /// changes. When the note cannot be saved, the message says where your text is kept.
    /// </remarks>
    [Command("edit")]
    [Syntax("FILE")]
    [Example("EDITOR=nano dirnotes edit thesis.tex", "edit a note in nano")]
    public void Run([Config] string? config = null) =>
        run.Do(() =>
        {
            BytePath path = run.OneFile();
            using Notebook notebook = run.OpenNotebook(config);
            string before = notebook.Read(Locator.One(path)).Shown?.Text ?? "";
            using ExternalEditor editor = new(run.Variables);
            string after = editor.Edit(before);
            if (after == before)
            {
                run.Warn(ExternalEditor.Unchanged);
                return;
            }

            // The file is looked up afresh, since an editing session can be long.
            List<LocatedFile> written = [];
            run.Attempt(() => written = new NoteWriter(notebook).Set(run.Locate([path]), after));
            if (written.Count == 0)
            {
                throw editor.Keep("the note was not saved");
            }
        });
}
