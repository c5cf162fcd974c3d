using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Commands.Writing;

/// <summary>set, append and clear, which differ only in the text that they arrive at.</summary>
[RegisterCommands]
internal sealed class WriteCommands(Invocation run)
{
    /// <summary>write a note</summary>
    /// <remarks>
    /// Gives each file the note. The old one stays in the history. Nothing is written if the first FILE does not exist,
    /// as after a TEXT of several words without quotes. On a terminal, it asks if TEXT is the name of a file.
    ///
    /// A TEXT of - is read from standard input, less one final newline. Put -- before a TEXT that begins with a dash.
    /// </remarks>
    /// <param name="from">copy this file's note instead of taking a TEXT</param>
    [Command("set")]
    [Syntax("TEXT FILE...", "--from SOURCE FILE...")]
    [Example("dirnotes set 'signed copy, sent in May' lease.pdf", "write a note")]
    [Example("git log -1 | dirnotes set - build.tar", "a note of several lines")]
    public void Set(
        [Value("FILE", Generation = 1)] string? from = null,
        [FilesFrom] string? filesFrom = null,
        [ReadNul] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            List<BytePath> paths = Files(hasText: from is null, filesFrom, nul);
            using Notebook notebook = run.OpenNotebook(config);
            string text = from is null ? Text() : NoteOf(new BytePath(from), notebook);

            // The command before a pipe may have failed.
            if (text == "" && run.Operands is ["-", ..])
            {
                throw new Failure("standard input was empty, so nothing was written; 'dirnotes clear' removes a note");
            }

            if (
                Write(notebook, paths, _ => text) > 0
                && from is null
                && text == run.Operands[0]
                && run.FileTakenForText() is not null
            )
            {
                run.WarnOfSlip($"the note is '{text}'");
            }
        });

    /// <summary>add to a note</summary>
    /// <remarks>
    /// Adds the text to each file's note, after "; ".
    ///
    /// A TEXT of - is read from standard input, less one final newline. Put -- before a TEXT that begins with a dash.
    /// </remarks>
    [Command("append")]
    [Syntax("TEXT FILE...")]
    [Example("dirnotes append paid invoice-*.pdf", "add a word to many notes")]
    public void Append(
        [FilesFrom] string? filesFrom = null,
        [ReadNul] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            List<BytePath> paths = Files(hasText: true, filesFrom, nul);
            string text = Text();
            using Notebook notebook = run.OpenNotebook(config);
            Write(notebook, paths, note => Note.Append(note, text));
        });

    /// <summary>remove a note</summary>
    /// <remarks>Removes each file's note. It stays in the history, and undo brings it back.</remarks>
    [Command("clear")]
    [Syntax("FILE...")]
    [Example("dirnotes clear draft.txt", "remove a note")]
    public void Clear(
        [FilesFrom] string? filesFrom = null,
        [ReadNul] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            List<BytePath> paths = run.Files(0, filesFrom, nul);
            using Notebook notebook = run.OpenNotebook(config);
            Write(notebook, paths, _ => "");
        });

    private static string NoteOf(BytePath source, Notebook notebook) =>
        notebook.Read(Locator.One(source)).Shown?.Text ?? throw new Failure(source, "has no note to copy");

    private List<BytePath> Files(bool hasText, string? filesFrom, bool nul) =>
        hasText && run.Operands is ["-", ..] && filesFrom == "-"
            ? throw run.Misuse("the text and the list of files cannot both come from standard input")
            : run.FilesToWrite(hasText ? "text" : null, filesFrom, nul);

    private string Text()
    {
        if (run.Operands[0] != "-")
        {
            return run.Operands[0];
        }

        byte[] input = OpenFile.StandardInput.ReadToEnd(Note.MaxBytes + 1)
            ?? throw new Failure(OpenFile.StandardInput.Path, Note.TooLarge);
        return Note.WithoutFinalNewline(LosslessUtf8.Decode(input));
    }

    /// <summary>Returns how many files took their text.</summary>
    private int Write(Notebook notebook, List<BytePath> paths, Func<Note?, string> textFor) =>
        new NoteWriter(notebook).Write(run.Locate(paths), file => new Revision(textFor(file.State.Shown))).Count;
}
