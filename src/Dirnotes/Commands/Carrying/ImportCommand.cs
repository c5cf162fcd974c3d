using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Exchange;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Carrying;

[RegisterCommands]
internal sealed class ImportCommand(Invocation run)
{
    /// <summary>read notes from a table, an export or another tool, once</summary>
    /// <remarks>
    /// Given a directory, reads every DESCRIPTIONS, descript.ion, files.bbs, desktop.ini, .DS_Store and AppleDouble
    /// file in it, the tags of TMSU and TagSpaces, and what the Finder and netatalk keep for its files. --format gvfs
    /// reads the notes of Caja and Nemo, and --format xmp the captions, keywords and ratings of pictures.
    ///
    /// Given a file, or - for standard input, reads that: one of those, JSON Lines from
    /// export, CSV with a path and a note column, or another dirnotes database.
    ///
    /// A file's own note is kept where the two differ. Dated histories merge instead, and the newest entry wins.
    /// Tags add to those that a file has. Of a table that export has written, only the cells that were edited count.
    /// </remarks>
    /// <param name="recursive">look in subdirectories too</param>
    /// <param name="format">read this format only</param>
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
                "tagspaces",
                "xmp",
                "embedded",
                "jsonl",
                "csv",
                "db",
            ]
        )]
            string? format = null,
        [Encoding] string? encoding = null,
        [DateFormat(Generation = 1)] string? dateFormat = null,
        [Value("NAMES", Generation = 2)] string? tagColumns = null,
        [Flag("v", Generation = 1)] bool verbose = false,
        [Flag] bool overwrite = false,
        [Value("DIRECTORY")] string? root = null,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            List<BytePath> paths = run.Files();

            BriefReporter brief = new(run);
            IReporter reporter = verbose ? run : brief;
            using Notebook notebook = new Notebook(run.LoadSettings(config), run.Variables, reporter);
            using SourceReader reader = new(notebook.Settings.List, format, reporter)
            {
                Encoding = run.EncodingNamed(encoding),
                DateOrder = run.DateOrder(dateFormat),
                TagColumns = TagSet.Names(tagColumns),
                IsRecursive = recursive,
                Root = root is null ? null : Locator.Directory(new BytePath(root)).Key,
            };

            void Preview(NotedFile file, ImportPlan plan)
            {
                string text =
                    plan.Note is null ? "(history only)"
                    : file.Field == Field.Tags ? TagLabel.Of(plan.Note)
                    : TerminalText.Escape(plan.Note.Text);
                run.Out.Line($"{TerminalText.Escape(file.File.Key.ToString())}\t{text}");
            }

            Importer importer = new(notebook, overwrite) { Preview = dryRun ? Preview : null };
            importer.Import(reader.Read(paths));
            brief.Finish();
            if (
                format is null
                && reader.Pictures.Count > 0
                && importer is { Imported: 0, Unchanged: 0, Conflicting: 0 }
            )
            {
                run.Warn("nothing was found; for the captions and keywords in pictures, give --format xmp");
            }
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
