using System.Diagnostics.CodeAnalysis;
using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Exchange;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Carrying;

[RegisterCommands]
internal sealed class ExportCommand(Invocation run)
{
    /// <summary>write notes to a table, a report or another tool's format</summary>
    /// <remarks>
    /// jsonl and csv have paths relative to DIR, or the current directory, and import reads them anywhere. markdown and
    /// html are a report for somebody who has no dirnotes, with links to the files. The others are written in
    /// place, and keep what other programs wrote there; xmp writes a sidecar beside each picture, with exiftool. A name
    /// that a format cannot hold is reported and skipped. csv, markdown and html leave out dot files, as ls does.
    ///
    /// A csv table can be edited in a spreadsheet. An import then applies the cells that were edited, and only those.
    /// </remarks>
    /// <param name="tagColumns">
    /// with csv, give the values of these tags columns of their own, with commas between
    /// </param>
    /// <param name="unnoted">with csv, add a row for each file that has no note and no tags</param>
    /// <param name="sort">with csv, sort by path, the newest note first, or by a tag's value</param>
    /// <param name="reverse">in the opposite order</param>
    /// <param name="recursive">export subdirectories too</param>
    /// <param name="all">with csv, markdown and html, include dot files</param>
    /// <param name="format">what to write, if the name of the output does not say</param>
    /// <param name="history">with jsonl, every entry and not only the newest</param>
    /// <param name="tags">has no effect, since every table has the tags</param>
    /// <param name="where">only files that fit this expression, as for find</param>
    /// <param name="output">write this file instead of standard output</param>
    /// <param name="overwrite">replace that file without asking; in place, replace texts that others wrote</param>
    [Command("export")]
    [Syntax(
        "[-R] --format jsonl|csv [--history] [-o FILE] [DIR]",
        "[-R] --format markdown|html [-o FILE] [DIR]",
        "[-R] --format descriptions|descript.ion|finder|xmp [DIR]"
    )]
    [Example("dirnotes export -R --format jsonl --history -o notes.jsonl", "notes that survive git and zip")]
    [Example("dirnotes export -R --format html -o notes.html", "a page for a colleague")]
    public void Run(
        [Flag("R")] bool recursive = false,
        [Flag("a", Generation = 3)] bool all = false,
        [Value("F", Choices = ["jsonl", "csv", "descriptions", "descript.ion", "finder", "xmp", "markdown", "html"])]
            string? format = null,
        [Flag] bool history = false,
        [Flag(Generation = 1)] bool tags = false,
        [Value("NAMES", Generation = 4)] string? tagColumns = null,
        [Flag(Generation = 4)] bool unnoted = false,
        [Value("KEY", Choices = ["path", "date"], OpenChoice = "tag:", Generation = 4)] string? sort = null,
        [Flag("r", Generation = 4)] bool reverse = false,
        [Value("w", "EXPRESSION", Generation = 2)] string? where = null,
        [DateFormat] string? dateFormat = null,
        [Value("o", "FILE")] string? output = null,
        [Flag(Generation = 3)] bool overwrite = false,
        [Encoding] string? encoding = null,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            format ??= FormatOf(output);
            bool isTable = format is "jsonl" or "csv" or "markdown" or "html";
            string[] valueNames = TagSet.Names(tagColumns);
            string? wrong =
                format is null ? "missing --format"
                : history && format != "jsonl" ? "--history goes only with --format jsonl"
                : format != "csv" && (unnoted || reverse || (sort ?? tagColumns) is not null)
                    ? "--tag-columns, --unnoted and --sort go only with --format csv"
                : tags && !isTable && format != "xmp" ? $"--format {format} cannot hold tags"
                : valueNames.Intersect(Csv.Titles, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } taken
                    ? $"the table has a column '{taken}' already"
                : output is not null && !isTable ? $"--format {format} is written in place, not to --output"
                : encoding is not null && format is not ("descriptions" or "descript.ion")
                    ? $"--format {format} is always Unicode"
                : null;
            LocatedFile root = wrong is null ? Locator.Directory(run.Directory()) : throw run.Misuse(wrong);
            using Notebook notebook = run.OpenNotebook(config);
            if (
                output is not null
                && notebook.Settings.Database is { } database
                && FileSystem.Find(database, follow: true) is { } ours
                && FileSystem.Find(new BytePath(output), follow: true)?.Id == ours.Id
            )
            {
                throw new Failure($"{output}: is the notes database, which an export must not overwrite");
            }

            Tree tree = new(notebook, root)
            {
                IsRecursive = recursive,
                HasDotFiles = all || format is not ("csv" or "markdown" or "html"),
            };
            Exporter exporter = new(tree, run.Where(where, run.Context(notebook, dateFormat)), overwrite);
            if (
                !overwrite
                && !IsStandardOutput(output)
                && Invocation.MayAskAbout(new BytePath(output))
                && run.Confirm($"overwrite {output}?") != true
            )
            {
                throw new Failure("nothing was written");
            }

            IEnumerable<ListedFile> Rows() =>
                exporter.Listed().Where(file => file.Signed is not null || (unnoted && file.Key != root.Key));
            Report AsReport() => new(root.Key, DirectoryOfReport(output, root), [.. Rows()]);
            IEnumerable<string> Lines() =>
                format switch
                {
                    "csv" => exporter.CsvLines(Rows().Sorted(sort, reverse), valueNames),
                    "jsonl" => exporter.JsonLines(history).Select(line => $"{new OutputLine(line)}"),
                    "html" => AsReport().InHtml(),
                    _ => AsReport().InMarkdown(),
                };
            void CheckWhole()
            {
                // An export that looks whole but lacks the database's notes would be trusted as a backup.
                if (notebook.MissedDatabase)
                {
                    throw new Failure("the export is incomplete, since the database could not be read");
                }
            }

            if (isTable)
            {
                WriteTo(output, to =>
                {
                    foreach (string line in Lines())
                    {
                        to.WriteForeign(line, keepLayout: true).Line();
                    }

                    CheckWhole();
                });
                return;
            }

            int count = format switch
            {
                "finder" => exporter.WriteFinderAttributes(),
                "xmp" => new XmpExport(run, overwrite).Write(exporter.Noted()),
                _ => exporter.WriteSidecars(
                    format == "descriptions" ? new Descriptions(notebook.Settings.List) : new DescriptIon(),
                    run.EncodingNamed(encoding)
                ),
            };
            CheckWhole();
            run.Out.Line($"{Wording.Count(count, format == "xmp" ? "sidecar" : "note")} exported");
        });

    private static string? FormatOf(string? fileName) =>
        Path.GetExtension(fileName)?.ToLowerInvariant() switch
        {
            ".jsonl" => "jsonl",
            ".csv" => "csv",
            ".html" => "html",
            ".md" => "markdown",
            _ => null,
        };

    private static bool IsStandardOutput([NotNullWhen(false)] string? name) => name is null or "-" or "/dev/stdout";

    /// <summary>A report on standard output is taken to be saved in the directory that it is about.</summary>
    private static BytePath DirectoryOfReport(string? output, LocatedFile root) =>
        IsStandardOutput(output) ? root.Key : FileSystem.Resolve(new BytePath(output).Parent);

    private void WriteTo(string? name, Action<Output> write)
    {
        void Into(OpenFile file)
        {
            Output output = new(file);
            try
            {
                write(output);
                output.Flush();
            }
            catch (IOException refused)
            {
                // As a Failure, it gets the file's own name in place of the temporary one.
                throw new Failure(refused.Message);
            }
        }

        if (IsStandardOutput(name))
        {
            write(run.Out);
        }
        else if (FileSystem.Find(new BytePath(name), follow: true) is { Kind: not FileKind.Regular })
        {
            // A device or pipe is written to; replacing /dev/null would do lasting harm.
            using OpenFile device = OpenFile.Open(new BytePath(name), OpenMode.Write);
            Into(device);
            device.Close();
        }
        else
        {
            // As with a shell's >, a symlink that the user has named stays, and leads to the export.
            AtomicFile.Replace(FileSystem.EndOfLinks(new BytePath(name)), Into);
        }
    }
}
