using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Reading;

[RegisterCommands]
internal sealed class LsCommand(Invocation run)
{
    /// <summary>list files with their notes</summary>
    /// <remarks>
    /// On a terminal, notes and tags are aligned and wrapped, in natural order. To a pipe, each file is one line of
    /// fields between tabs, with line breaks spelled \n. A * marks a file whose attributes and database disagree;
    /// status says more. On a terminal, -l also says when a file has changed since its note was written.
    ///
    /// Colours follow LS_COLORS and NO_COLOR.
    /// </remarks>
    /// <param name="detailed">add each file's size and date, and each note's author and date</param>
    /// <param name="all">include names that begin with a dot</param>
    /// <param name="recursive">list subdirectories too</param>
    /// <param name="directory">list a directory itself, not its contents</param>
    /// <param name="noted">only files that have a note</param>
    /// <param name="unnoted">only files that have none</param>
    /// <param name="where">only files that fit this expression, as for find; every file is tested, noted or not</param>
    /// <param name="tags">
    /// to a pipe, add the tags as a column; words match them, and a file with only tags counts as noted
    /// </param>
    /// <param name="sort">sort by; natural is blind to case, and takes numbers by value</param>
    /// <param name="newest">the same as --sort date: the newest first</param>
    /// <param name="reverse">in the opposite order</param>
    /// <param name="filesFrom">
    /// list the paths in this file, as with -d: one a line, or ended by NULs; - is standard input
    /// </param>
    [Command("ls")]
    [Syntax("[-laR] [--noted] [-w EXPRESSION] [--sort KEY] [PATH...]")]
    [Example("dirnotes ls -l", "this directory, in detail")]
    [Example("dirnotes ls -R -w 'name:*.jpg -tag:*'", "the photos that have no tag")]
    [Example("dirnotes ls -R --noted -0 | xargs -0 du -ch", "how large the noted files are")]
    public void Run(
        [Flag("l", Name = "long")] bool detailed = false,
        [Flag("a")] bool all = false,
        [Flag("R")] bool recursive = false,
        [Flag("d")] bool directory = false,
        [Flag(Group = "which")] bool noted = false,
        [Flag(Group = "which", Generation = 1)] bool unnoted = false,
        [Value("w", "EXPRESSION", Generation = 2)] string? where = null,
        [Flag(Generation = 2)] bool tags = false,
        [Dereference] bool dereference = false,
        [Value("KEY", Choices = ["name", "natural", "size", "date", "note"], OpenChoice = "tag:", Group = "order")]
            string? sort = null,
        [Flag("t", HasLongForm = false, Group = "order")] bool newest = false,
        [Flag("r")] bool reverse = false,
        [FilesFrom(Generation = 1)] string? filesFrom = null,
        [Color] string? color = null,
        [Json] bool json = false,
        [PrintPaths] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            List<BytePath> paths =
                run.Operands.Count == 0 && filesFrom is null ? [BytePath.Current] : run.Files(0, filesFrom, nul: null);
            using Notebook notebook = run.OpenNotebook(config);
            ListingForm form =
                json ? ListingForm.Json
                : nul ? ListingForm.Paths
                : run.Out.IsTerminal ? ListingForm.Aligned
                : ListingForm.Lines;
            SortKey usual = form == ListingForm.Aligned ? SortKey.Natural : SortKey.Name;
            ListingRequest request = new(
                form,
                newest ? SortKey.Date
                    : sort is null ? usual
                    : FileOrder.Named(sort)
            )
            {
                Where = run.Where(where, wordsMatchTags: tags),
                ByTag = TagOrder.Parse(sort),
                ShowsTags = tags,
                FollowsLinks = dereference,
                IsDetailed = detailed,
                ShowsHidden = all,
                IsRecursive = recursive,
                IsReversed = reverse,
                OpensDirectories = !directory && filesFrom is null,
                Noted =
                    noted ? true
                    : unnoted ? false
                    : null,
            };
            new Lister(run, notebook, new Palette(run, color), request).List(paths);
        });
}
