using System.Globalization;
using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Reading;

[RegisterCommands]
internal sealed class LogCommand(Invocation run)
{
    private const int UsualCount = 20;

    /// <summary>show recent changes to notes and tags</summary>
    /// <remarks>
    /// Prints the latest changes, everywhere, beneath DIRECTORY or of FILE, newest first: 20, or all since a date. To a
    /// pipe, each is one line of date, author, path, "note" or "tags", and text, between tabs.
    /// </remarks>
    /// <param name="author">only changes by this user</param>
    /// <param name="count">print this many at most</param>
    [Command("log")]
    [Syntax("[-n N] [--since DATE] [--author NAME] [DIRECTORY | FILE]")]
    [Example("dirnotes log --since 7d ~/work", "what changed there this week")]
    public void Run(
        [Since] string? since = null,
        [Value("NAME")] string? author = null,
        [Value("n", "N")] string? count = null,
        [DateFormat] string? dateFormat = null,
        [Color] string? color = null,
        [Json] bool json = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            int most =
                count is null ? (since is null ? UsualCount : int.MaxValue)
                : int.TryParse(count, NumberStyles.None, null, out int number) ? number
                : throw run.Misuse($"-n needs a number, not '{count}'");
            bool isTree = run.Operands.Count == 0 || FileSystem.IsDirectory(run.Directory());
            BytePath within = run.Operands.Count == 0 ? BytePath.Root : Locator.Tree(run.Directory());
            using Notebook notebook = run.OpenNotebook(config);
            notebook.RequireDatabase();
            ChangeLog log = new(notebook, within) { Author = author, Since = run.Bound(since, dateFormat) };
            List<LoggedChange> changes = isTree
                ? log.Latest(most)
                : log.LatestOf(new NoteReader(notebook).HistoriesAt(run.Directory()), most);
            Palette palette = new(run, color);
            BytePath? here = Operands.Here();
            foreach ((BytePath path, Entry entry, int place, bool isConcurrent) in changes)
            {
                if (json || run.Out.IsTerminal)
                {
                    run.Out.Line(
                        json
                            ? HistoryCommand.AsJson(path, entry, place, isConcurrent)
                            : ForPerson(path.SeenFrom(here), entry, palette)
                    );
                }
                else
                {
                    run.Out.Fields(
                        entry.Date ?? "",
                        entry.Author ?? "",
                        $"{path}",
                        entry.Field.Name(),
                        entry.Text ?? ""
                    );
                }
            }
        });

    private string ForPerson(BytePath path, Entry entry, Palette palette)
    {
        string signature = TerminalText.Escape($"{entry.Date ?? "-"}  {entry.Author ?? "-"}  ");
        List<string> lines = TextLayout.Wrap(HistoryCommand.Describe(entry).Replace("\t", "    "), run.Columns - 4);
        string text = string.Concat(
            lines.Select(line => $"\n    {palette.Paint(line, HistoryCommand.ColourOf(entry))}")
        );
        return $"{palette.Paint(signature, Palette.Dim)}{TerminalText.Escape(path.ToString())}{text}";
    }
}
