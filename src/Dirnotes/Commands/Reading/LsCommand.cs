using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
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
    /// to a pipe, add the tags as a column; a file with only tags counts as noted
    /// </param>
    /// <param name="sort">sort by; natural is blind to case, and takes numbers by value</param>
    /// <param name="newest">the same as --sort date: the newest first</param>
    /// <param name="largest">the same as --sort size: the largest first</param>
    /// <param name="lines">one line for each file, as to a pipe</param>
    /// <param name="classify">mark each kind of file after its name, with one of */@|=</param>
    /// <param name="human">with -l, print sizes such as 1.5M to a pipe too; alone, show this help</param>
    /// <param name="reverse">in the opposite order</param>
    /// <param name="filesFrom">
    /// list the paths in this file, as with -d: one a line, or ended by NULs; - is standard input
    /// </param>
    [Command("ls")]
    [Syntax("[-laR] [--noted] [-w EXPRESSION] [--sort KEY] [PATH...]", HelpLetters = "")]
    [Example("dirnotes ls -l", "this directory, in detail")]
    [Example("dirnotes ls -R -w 'name:*.jpg -tag:*'", "the photos that have no tag")]
    [Example("dirnotes ls -R --noted -0 | xargs -0 du -ch", "how large the noted files are")]
    public void Run(
        [Flag("l", Name = "long")] bool detailed = false,
        [Flag("aA")] bool all = false,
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
        [Flag("S", HasLongForm = false, Group = "order")] bool largest = false,
        [Flag("r")] bool reverse = false,
        [Flag("1", HasLongForm = false)] bool lines = false,
        [Flag("F", HasLongForm = false)] bool classify = false,
        [Flag("h", HasLongForm = false)] bool human = false,
        [DateFormat] string? dateFormat = null,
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
            Palette palette = new(run, color);
            ListingTable table = new(run, notebook, palette)
            {
                IsDetailed = detailed,
                HasTags = tags,
                Classifies = classify,
                HasHumanSizes = human,
                NamesDirectories = recursive || paths.Count > 1,
            };
            bool isAligned = run.Out.IsTerminal && !lines && !json && !nul;
            string order =
                newest ? "date"
                : largest ? "size"
                : sort ?? (isAligned ? "natural" : "name");
            Condition wanted = run.Where(where, run.Context(notebook, dateFormat));
            bool IsWanted(ListedFile file) =>
                ((tags ? file.Signed : file.Note) is null ? !noted : !unnoted) && wanted.Matches(file);
            Details details =
                wanted.Needs
                | (detailed || json ? Details.Signature | Details.Status : Details.None)
                | (order is "size" or "date" || palette.IsOn || classify ? Details.Status : Details.None)
                | (isAligned || json || tags || order.Contains(':') ? Details.Tags : Details.None)
                | (isAligned && detailed ? Details.Change : Details.None);

            void Show(LocatedFile? inside, List<ListedFile> files)
            {
                IEnumerable<ListedFile> shown = FileOrder
                    .Sort(files.Where(IsWanted), FileOrder.Named(order))
                    .Sorted(order == "date" ? null : order, reverse);
                if (isAligned)
                {
                    table.PrintAligned(inside, [.. shown], hints: where is null ? files : []);
                    return;
                }

                foreach (ListedFile file in shown)
                {
                    (
                        json ? table.PrintJson
                        : nul ? table.PrintPath
                        : (Action<ListedFile, bool>)table.PrintLine
                    )(file, inside is null);
                }
            }

            // As ls does: the files that were named come first, then each directory's contents.
            ILookup<bool, LocatedFile> named = new Locator()
                .LocateAll(paths, run)
                .ToLookup(file => !directory && filesFrom is null && FileSystem.IsDirectory(file.Path));
            NoteReader reader = new(notebook);
            IEnumerable<ListedFile> single = reader
                .Read(named[false])
                .Select(file => file.AsListed(details))
                .OrderBy(file => order == "natural" ? NaturalOrder.KeyOf(file.Path.Bytes) : file.Path);
            Show(
                null,
                [
                    .. single.Select(file =>
                        file.Kind == FileKind.Symlink && (dereference || Views.Contain(file.Key.Parent))
                            ? Tree.Followed(file, reader, details)
                            : file
                    ),
                ]
            );
            foreach (LocatedFile root in named[true])
            {
                Tree tree = new(notebook, Locator.Directory(root.Path))
                {
                    IsRecursive = recursive,
                    HasDotFiles = all,
                    IsInNaturalOrder = order == "natural",
                    FollowsLinks = dereference,
                };
                bool needsAllFiles = isAligned || reverse || order is not ("name" or "natural");
                foreach (
                    (LocatedFile inside, List<ListedFile> files) in tree.Directories(details, isWhole: needsAllFiles)
                )
                {
                    Show(inside, files);
                }
            }
            table.ExplainMarks();
        });
}
