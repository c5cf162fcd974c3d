using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Exchange;
using Dirnotes.Core.Files;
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
                Given a directory, reads every DESCRIPTIONS, descript.ion, files.bbs, .DS_Store and AppleDouble file in it,
                and its files' Finder attributes. Given a file, or - for standard input, reads that: one of those, JSON
                Lines from export, CSV with a path and a note column, or another dirnotes database.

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
                        "embedded",
                        "jsonl",
                        "csv",
                        "db",
                    ],
                },
                CommonOptions.Encoding,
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
        [Value] string? root = null,
        [Value] string? config = null
    ) =>
        run.Do(() =>
        {
            List<BytePath> paths = run.Files();
            using Notebook notebook = run.OpenNotebook(config);
            SourceReader reader = new(notebook.Settings.List, run)
            {
                Format = format,
                Encoding = run.EncodingNamed(encoding),
                Recursive = recursive,
                Root = root is null ? null : Locator.Directory(new BytePath(root)).Key,
            };
            paths.ForEach(path => run.Attempt(() => reader.Read(path)));

            void Preview(LocatedFile file, ImportPlan plan) =>
                run.Out.Line(
                    $"{TerminalText.Escape(file.Key.ToString())}\t{TerminalText.Escape(plan.Note?.Text ?? "(history only)")}"
                );
            Importer importer = new(notebook, overwrite) { Preview = dryRun ? Preview : null };
            importer.Import(reader.Offers);
            run.Out.Line(
                $"{importer.Imported} imported, {importer.Unchanged} unchanged, {importer.Conflicting} conflicting, {reader.Unmatched} unmatched"
                    + $"{(reader.Refused > 0 ? $", {reader.Refused} refused" : "")}{(dryRun ? " (dry run)" : "")}"
            );
        });
}
