using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Commands;

/// <summary>set, append and clear, which differ only in the text that they arrive at.</summary>
[RegisterCommands]
internal sealed class WriteCommands(Invocation run)
{
    /// <summary>write a note</summary>
    /// <remarks>
    /// Gives each file the note. The old one stays in the history.
    ///
    /// A TEXT of - is read from standard input, less one final newline. Put -- before a TEXT that begins with a dash.
    /// </remarks>
    [Command("set")]
    [Syntax("TEXT FILE...")]
    [Example("dirnotes set 'signed copy, sent in May' lease.pdf", "write a note")]
    [Example("git log -1 | dirnotes set - build.tar", "a note of several lines")]
    public void Set([FilesFrom] string? filesFrom = null, [ReadNul] bool nul = false, [Config] string? config = null) =>
        Write(1, filesFrom, nul, config, (_, text) => text);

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
    ) => Write(1, filesFrom, nul, config, Note.Append);

    /// <summary>remove a note</summary>
    /// <remarks>Removes each file's note. It stays in the history, and undo brings it back.</remarks>
    [Command("clear")]
    [Syntax("FILE...")]
    [Example("dirnotes clear draft.txt", "remove a note")]
    public void Clear(
        [FilesFrom] string? filesFrom = null,
        [ReadNul] bool nul = false,
        [Config] string? config = null
    ) => Write(0, filesFrom, nul, config, (_, _) => "");

    /// <summary>A write keeps nearly all that it allocates until it commits, so a collection would only move it about.</summary>
    private static void PutOffCollecting(int files)
    {
        const long BytesPerFile = 6 * 1024;
        const long Most = 96 * 1024 * 1024;
        if (files > OrderedParallel.SmallJob && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes > 4 * Most)
        {
            GC.TryStartNoGCRegion(Math.Min(files * BytesPerFile, Most));
        }
    }

    private void Write(int texts, string? filesFrom, bool nul, string? config, Func<Note?, string, string> combine) =>
        run.Do(() =>
        {
            string text = texts > 0 && run.Operands is [string first, ..] ? first : "";
            if (text == "-" && filesFrom == "-")
            {
                throw run.Misuse("the text and the list of files cannot both come from standard input");
            }

            List<BytePath> paths = run.Files(texts, filesFrom, nul);
            text =
                text != "-"
                    ? text
                    : Note.WithoutFinalNewline(
                        LosslessUtf8.Decode(
                            OpenFile.StandardInput.ReadToEnd(Note.MaxBytes + 1)
                                ?? throw new Failure(OpenFile.StandardInput.Path, Note.TooLarge)
                        )
                    );

            PutOffCollecting(paths.Count);
            using Notebook notebook = run.OpenNotebook(config);
            new NoteWriter(notebook).Write(run.Locate(paths), file => new Revision(
                combine(file.State.Shown(notebook.Settings.Preferred), text)
            ));
        });
}
