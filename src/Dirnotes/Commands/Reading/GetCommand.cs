using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Commands.Reading;

[RegisterCommands]
internal sealed class GetCommand(Invocation run)
{
    private const int LabelWidth = 12;

    /// <summary>print a file's note</summary>
    /// <remarks>
    /// Prints each note's bare text and a newline. A file without a note prints nothing, and makes the exit status 1.
    ///
    /// With -l it shows everything: the note, the tags, the author and date, whether the file has changed since, where
    /// it was downloaded from, Dolphin's rating, and for a symlink its target's note.
    /// </remarks>
    /// <param name="withName">print each file's name and a tab before its note, on one line</param>
    /// <param name="detailed">show all that is known of each file</param>
    /// <param name="tags">add a tab and the tags, on one line; a file with only tags then counts as noted</param>
    [Command("get")]
    [Syntax("[-L] [--tags] [-H | -l | --json] FILE...")]
    [Example("dirnotes get /etc/fstab", "print one note")]
    [Example("dirnotes get -l paper.pdf", "see everything about a file")]
    [Example("find . -name '*.pdf' -print0 | dirnotes get --json -0 --files-from -", "many files in one process")]
    public void Run(
        [Flag("H", Group = "format", Generation = 1)] bool withName = false,
        [Flag("l", Name = "long", Group = "format", Generation = 2)] bool detailed = false,
        [Flag(Generation = 2)] bool tags = false,
        [Dereference] bool dereference = false,
        [Json] bool json = false,
        [FilesFrom] string? filesFrom = null,
        [ReadNul] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            List<LocatedFile> named = new Locator().LocateAll(run.Files(0, filesFrom, nul), run);
            using Notebook notebook = run.OpenNotebook(config);
            named = dereference ? named.FindAll(LeadsSomewhere) : named;
            foreach (
                (LocatedFile given, NotedFile read) in named.Zip(
                    new NoteReader(notebook).Read(named.Select(file => dereference ? Target(file) : Views.Follow(file)))
                )
            )
            {
                ListedFile file = read.AsListed(detailed ? Details.Change : Details.None);
                if (detailed)
                {
                    PrintEverything(given.Path, file, notebook);
                }
                else if ((tags ? file.Signed : file.Note) is null)
                {
                    run.Status = ExitStatus.Failure;
                }
                else if (json)
                {
                    run.Out.Line($"{new OutputLine(file) { Differs = file.State.Differs }}");
                }
                else if (withName || tags)
                {
                    run.Out.Fields(
                        withName ? $"{given.Path}" : null,
                        file.Note?.Text ?? "",
                        tags ? file.Tags.Shown?.Text ?? "" : null
                    );
                }
                else
                {
                    run.Out.WriteForeign(file.Note!.Text, keepLayout: true).Line();
                }
            }
        });

    private static LocatedFile Target(LocatedFile file) =>
        file.Status.Kind == FileKind.Symlink ? Locator.TargetOf(file.Path) ?? file : file;

    private bool LeadsSomewhere(LocatedFile file) => run.Attempt(() => FileSystem.Status(file.Path, follow: true));

    private void PrintEverything(BytePath name, ListedFile file, Notebook notebook)
    {
        (Note? note, Note? tags) = (file.State.Shown, file.Tags.Shown);
        Fact?[] own =
        [
            note is null ? null : new Fact("note", note.Text),
            tags is null ? null : new Fact("tags", tags.Text.Replace(",", ", ")),
            (note ?? tags)?.Signature is { } signature ? new Fact("written", signature) : null,
            file.Rival is { } rival
                ? new Fact(
                    "conflict",
                    $"{rival.Author ?? "someone"} wrote at the same time: {rival.Note?.Text ?? "(cleared)"}",
                    IsWarning: true
                )
                : null,
        ];
        List<Fact> facts = [.. own.OfType<Fact>(), .. FileFacts.Of(file, notebook)];
        run.Status = facts.Count == 0 ? ExitStatus.Failure : run.Status;

        Palette palette = new(run, null);
        run.Out.Line(palette.Paint(TerminalText.Escape(name.ToString()), Palette.Bold));
        foreach (Fact fact in facts.Count > 0 ? facts : [new Fact("note", "(none)")])
        {
            string text = TerminalText.EscapeLines(fact.Text);
            List<string> lines =
                run.Out.IsTerminal && fact.Label.EndsWith("note")
                    ? TextLayout.Wrap(text, run.Columns - LabelWidth)
                    : [.. text.Split('\n')];
            run.Out.Write(palette.Paint($"  {fact.Label}".PadRight(LabelWidth), Palette.Dim))
                .Line(
                    palette.Paint(
                        string.Join($"\n{new string(' ', LabelWidth)}", lines),
                        fact.IsWarning ? Palette.Warning : null
                    )
                );
        }
    }
}
