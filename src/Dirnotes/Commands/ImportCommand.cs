using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Exchange;
using Dirnotes.Core.Files;
using Dirnotes.Core.Formats;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands;

internal sealed class ImportCommand(Invocation run)
{
    public static Syntax Syntax =>
        new("import", "take in notes from other tools and machines")
        {
            Usage = ["[-R] [--dry-run] [--format F] [--overwrite] PATH..."],
            Description = """
                Given a directory, reads every DESCRIPTIONS, descript.ion, files.bbs, desktop.ini, .DS_Store and AppleDouble
                file in it, and what the Finder and netatalk keep for its files. With --format gvfs, it reads the notes of
                Caja and Nemo. Given a file, or - for standard input, reads that: one of those, JSON Lines from export, CSV
                with a path and a note column, or another dirnotes database.

                A file's own note is kept where the two differ. Dated histories merge instead, and the newest entry wins.
                """,
            Options = CommonOptions.With(
                new("R", "recursive", "look in subdirectories too"),
                CommonOptions.DryRun,
                new("", "format", "read this format only")
                {
                    Value = "F",
                    Choices =
                    [
                        "descriptions",
                        "descript.ion",
                        "ds-store",
                        "appledouble",
                        "finder",
                        "netatalk",
                        "desktop.ini",
                        "gvfs",
                        "embedded",
                        "jsonl",
                        "csv",
                        "db",
                    ],
                },
                CommonOptions.Encoding,
                new(
                    "",
                    "date-format",
                    "the order of a table's dates, where they leave it open: dmy, mdy, ymd, or a pattern such as %d/%m/%Y"
                )
                {
                    Value = "ORDER",
                },
                new("v", "verbose", "print every message, and not just the first 20 of a kind"),
                new("", "overwrite", "let the imported note win; the old one stays in the history"),
                new(
                    "",
                    "root",
                    "where a table's paths start, and which no entry may leave; by default the current directory"
                )
                {
                    Value = "DIRECTORY",
                }
            ),
            Examples =
            [
                new("dirnotes import -R --encoding cp866 old-disk", "descriptions from DOS"),
                new("dirnotes import --root ~/papers notes.jsonl", "an export from another machine"),
            ],
        };

    [Command("import")]
    public void Run(
        bool recursive = false,
        bool dryRun = false,
        [Value] string? format = null,
        [Value] string? encoding = null,
        bool overwrite = false,
        [Value] string? dateFormat = null,
        bool verbose = false,
        [Value] string? root = null,
        [Value] string? config = null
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
            using Notebook notebook = new(run.LoadSettings(config), run.Variables, reporter);
            using SourceReader reader = new(notebook.Settings.List, reporter)
            {
                Format = format,
                Encoding = run.EncodingNamed(encoding),
                DateOrder = order,
                Recursive = recursive,
                Root = root is null ? null : Locator.Directory(new BytePath(root)).Key,
            };
            paths.ForEach(path => reporter.Attempt(() => reader.Read(path)));

            void Preview(LocatedFile file, ImportPlan plan) =>
                run.Out.Line(
                    $"{TerminalText.Escape(file.Key.ToString())}\t{TerminalText.Escape(plan.Note?.Text ?? "(history only)")}"
                );
            Importer importer = new(notebook, overwrite) { Preview = dryRun ? Preview : null };
            importer.Import(reader.Offers);
            brief.Finish();
            run.Out.Line(
                $"{importer.Imported} imported, {importer.Unchanged} unchanged, {importer.Conflicting} conflicting, {reader.Matcher.Unmatched} unmatched"
                    + $"{(reader.Matcher.Refused > 0 ? $", {reader.Matcher.Refused} refused" : "")}{(dryRun ? " (dry run)" : "")}"
            );
        });
}
