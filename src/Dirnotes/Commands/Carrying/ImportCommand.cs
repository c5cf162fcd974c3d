using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Exchange;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Commands.Carrying;

[RegisterCommands]
internal sealed class ImportCommand(Invocation run)
{
    /// <summary>read notes from a table, an export or another tool, once</summary>
    /// <remarks>
    /// Given a directory, reads every DESCRIPTIONS, descript.ion, files.bbs, desktop.ini, .DS_Store and AppleDouble
    /// file in it, a TMSU database, and what the Finder and netatalk keep for its files. With --format gvfs, it reads
    /// the notes of Caja and Nemo. Given a file, or - for standard input, reads that: one of those, JSON Lines from
    /// export, CSV with a path and a note column, or another dirnotes database.
    ///
    /// A file's own note is kept where the two differ. Dated histories merge instead, and the newest entry wins.
    /// Tags add to those that a file has.
    /// </remarks>
    /// <param name="recursive">look in subdirectories too</param>
    /// <param name="format">read this format only</param>
    /// <param name="dateFormat">
    /// the order of a table's dates, where they leave it open: dmy, mdy, ymd, or a pattern such as %d/%m/%Y
    /// </param>
    /// <param name="tagColumns">set name=value tags from these columns of a CSV file, with commas between</param>
    /// <param name="verbose">print every message, and not just the first 20 of a kind</param>
    /// <param name="overwrite">let the imported note and tags win; the old ones stay in the history</param>
    /// <param name="root">
    /// where a table's paths start, and which no entry may leave; by default the current directory or the
    /// table's, whichever they fit
    /// </param>
    [Command("import")]
    [Syntax("[-R] [--dry-run] [--format F] [--overwrite] PATH...")]
    [Example("dirnotes import -R --encoding cp866 old-disk", "descriptions from DOS")]
    [Example("dirnotes import --root ~/papers notes.jsonl", "an export from another machine")]
    [Example("dirnotes import --tag-columns status,rating runs.csv", "a table with values")]
    public void Run(
        [Flag("R")] bool recursive = false,
        [DryRun] bool dryRun = false,
        [Value(
            "F",
            Choices = [
                "descriptions",
                "descript.ion",
                "ds-store",
                "appledouble",
                "finder",
                "netatalk",
                "desktop.ini",
                "gvfs",
                "tmsu",
                "embedded",
                "jsonl",
                "csv",
                "db",
            ]
        )]
            string? format = null,
        [Encoding] string? encoding = null,
        [Value("ORDER", Generation = 1)] string? dateFormat = null,
        [Value("NAMES", Generation = 2)] string? tagColumns = null,
        [Flag("v", Generation = 1)] bool verbose = false,
        [Flag] bool overwrite = false,
        [Value("DIRECTORY")] string? root = null,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            List<BytePath> paths = run.Files();
            DateOrder order = dateFormat is null
                ? DateOrder.None
                : DateColumn.OrderOf(dateFormat)
                    ?? throw run.Misuse(
                        $"--date-format needs dmy, mdy, ymd or a pattern such as %d/%m/%Y, not '{dateFormat}'"
                    );
            BriefReporter brief = new(run);
            IReporter reporter = verbose ? run : brief;
            using Notebook notebook = new Notebook(run.LoadSettings(config), run.Variables, reporter);
            using SourceReader reader = new(notebook.Settings.List, reporter)
            {
                Format = format,
                Encoding = run.EncodingNamed(encoding),
                DateOrder = order,
                TagColumns = TagSet.Names(tagColumns),
                Recursive = recursive,
                Root = root is null ? null : Locator.Directory(new BytePath(root)).Key,
            };
            paths.ForEach(path => reporter.Attempt(() => reader.Read(path)));

            void Preview(NotedFile file, ImportPlan plan)
            {
                string text =
                    plan.Note is null ? "(history only)"
                    : file.Field == Field.Tags ? TagLabel.Of(plan.Note)
                    : TerminalText.Escape(plan.Note.Text);
                run.Out.Line($"{TerminalText.Escape(file.File.Key.ToString())}\t{text}");
            }

            Importer importer = new(notebook, overwrite)
            {
                ValueNames = reader.TagColumns,
                Preview = dryRun ? Preview : null,
            };
            importer.Import(reader.Offers);
            brief.Finish();
            if (paths.Find(path => new LogFolder(path).Exists) is { } synced)
            {
                run.Remark($"{synced} is a synced folder, whose notes need no import; see 'dirnotes sync --help'");
            }
            if (importer.Cleared > 0)
            {
                string notes = Wording.Count(importer.Cleared, "note has", "notes have");
                run.Remark($"{notes} been cleared since the export; --overwrite would take the old text");
            }

            run.Out.Line(
                $"{importer.Imported} imported, {importer.Unchanged} unchanged, {importer.Conflicting} conflicting, "
                    + $"{reader.Matcher.Unmatched} unmatched"
                    + $"{(reader.Matcher.Refused > 0 ? $", {reader.Matcher.Refused} refused" : "")}{(dryRun ? " (dry run)" : "")}"
            );
        });
}
