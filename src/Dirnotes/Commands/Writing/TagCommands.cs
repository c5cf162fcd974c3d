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
using Dirnotes.Search;

namespace Dirnotes.Commands.Writing;

/// <summary>tag and untag, which change tags, and tags, which shows them.</summary>
[RegisterCommands]
internal sealed class TagCommands(Invocation run)
{
    /// <summary>add tags to files</summary>
    /// <remarks>
    /// Adds each NAME to the tags of each file. A / nests one tag in another, as in tax/2025. Dolphin shows them too.
    ///
    /// A tag may have a value, as in status=done or rating=4, which find and ls can compare and sort by.
    ///
    /// Nothing is written if the first FILE does not exist. On a terminal, it asks if NAME is the name of a file.
    /// </remarks>
    /// <param name="set">let each NAME=VALUE replace the other values of NAME</param>
    [Command("tag")]
    [Syntax("[-R] [--set] NAME[,NAME...] FILE...", FirstOperandIsTags = true)]
    [Example("dirnotes tag tax/2025,paid invoice-*.pdf", "two tags on many files")]
    [Example("dirnotes tag --set status=done run-7.csv", "change a value")]
    public void Tag(
        [Flag(Generation = 2)] bool set = false,
        [WholeTree] bool recursive = false,
        [FilesFrom] string? filesFrom = null,
        [ReadNul] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            string[] names = Names();
            List<BytePath> paths = run.FilesToWrite("tag", filesFrom, nul);
            using Notebook notebook = run.OpenNotebook(config);
            bool hasChanged =
                new Tagging(notebook).Change(Files(paths, recursive, notebook), had =>
                    set ? TagSpelling.Set(had, names) : TagSpelling.Added(had, names)
                ) > 0;

            // A directory is often named as a tag is, but a file's name is likelier the first of a glob.
            if (hasChanged && run.FileTakenForText() is { IsDirectory: false })
            {
                run.WarnOfSlip($"the tag is '{run.Operands[0]}'");
            }
        });

    /// <summary>remove tags from files</summary>
    /// <remarks>
    /// Removes each NAME from the tags of each file. They stay in the history, and undo brings them back. Letter case
    /// does not matter, unless the file has the tag exactly as it is typed. 'status=*' removes every value of status.
    /// </remarks>
    /// <param name="all">remove every tag</param>
    [Command("untag")]
    [Syntax("[-R] NAME[,NAME...] FILE...", "[-R] --all FILE...", FirstOperandIsTags = true)]
    [Example("dirnotes untag todo report.odt", "remove one tag")]
    public void Untag(
        [Flag("a")] bool all = false,
        [WholeTree] bool recursive = false,
        [FilesFrom] string? filesFrom = null,
        [ReadNul] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            // Another program may have written a name that we would refuse.
            string[]? names =
                all ? null
                : run.Operands is [string list, ..] ? TagSet.Names(list)
                : throw run.Misuse("missing tag");
            List<BytePath> paths = run.FilesToWrite(all ? null : "tag", filesFrom, nul);
            using Notebook notebook = run.OpenNotebook(config);
            bool hasFiles = false;
            HashSet<string> unmet = [.. names ?? []];
            IEnumerable<string> Remaining(string[] had)
            {
                hasFiles = true;
                unmet.RemoveWhere(name => TagSpelling.Meant(name, had).Length > 0);
                return had.Except(names?.SelectMany(name => TagSpelling.Meant(name, had)) ?? had);
            }

            if (new Tagging(notebook).Change(Files(paths, recursive, notebook), Remaining) == 0 && all && hasFiles)
            {
                run.Remark("there was no tag to remove");
            }

            foreach (string name in unmet.Where(_ => hasFiles))
            {
                run.Warn($"no file had the tag '{name}'");
            }
        });

    /// <summary>print a file's tags, or all tags</summary>
    /// <remarks>
    /// Prints the tags of FILE, one a line. Without FILE, prints every tag, a tab, and the number of files that have
    /// it; a terminal gets them as a tree. Like find, it counts the files in the database, and those beneath the
    /// current directory unless that is the home directory or above it. --rename and --delete read the current
    /// directory wherever it is. The exit status is 1 when there is no tag.
    /// </remarks>
    /// <param name="indexed">count only the tags in the database, and read no directory</param>
    /// <param name="rename">rename the tag OLD, and those nested in it, on every file; OLD=* renames its values</param>
    /// <param name="delete">remove the tag NAME from every file; undo brings it back</param>
    /// <param name="recursive">count the tags of the files in DIRECTORY and beneath it</param>
    [Command("tags")]
    [Syntax("[--json] [FILE]", "[--json] -R [DIRECTORY]", "--rename OLD NEW", "--delete NAME")]
    [Example("dirnotes tags", "see which tags are in use")]
    [Example("dirnotes tags --rename taxes tax", "mend a name everywhere")]
    public void Tags(
        [Flag(Group = "format")] bool rename = false,
        [Flag(Group = "format", Generation = 2)] bool delete = false,
        [Flag("R", Generation = 2)] bool recursive = false,
        [Flag(Generation = 3)] bool indexed = false,
        [Json] bool json = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            using Notebook notebook = run.OpenNotebook(config);
            if (recursive && (rename || delete))
            {
                throw run.Misuse("-R only counts; for one tree, use tag -R and untag -R");
            }

            if (rename || delete)
            {
                Rewrite(notebook, rename);
            }
            else if (recursive)
            {
                Print(NoteSearch.Beneath(notebook, Locator.Directory(run.Directory())).TagLists(), json);
            }
            else if (run.Operands.Count == 0)
            {
                notebook.RequireDatabase();
                Print(NoteSearch.Everywhere(notebook, indexed ? null : Operands.Here()).TagLists(), json);
            }
            else
            {
                PrintOf(new NoteReader(notebook).Describe(Views.Follow(Locator.One(run.OneFile()))), json);
            }
        });

    private string[] Names() =>
        run.Operands is [string list, ..] ? Tagging.Parse(list) : throw run.Misuse("missing tag");

    /// <summary>A walk takes the regular files of a tree, and its directories.</summary>
    private IEnumerable<LocatedFile> Files(List<BytePath> paths, bool recursive, Notebook notebook)
    {
        IEnumerable<BytePath> InTree(BytePath root) =>
            new Tree(notebook, Locator.Directory(root))
                .Listings()
                .SelectMany(listing =>
                    listing
                        .Entries.Where(entry =>
                            entry.Kind == FileKind.Regular
                            || (entry.Kind == FileKind.Symlink && Views.Contain(listing.Directory.Key))
                        )
                        .Select(entry => entry.Path)
                        .Prepend(listing.Directory.Path)
                );
        return paths
            .SelectMany(path => recursive && FileSystem.IsDirectory(path) ? InTree(path) : [path])
            .Chunk(NoteWriter.Portion)
            .SelectMany(run.Locate);
    }

    private void Rewrite(Notebook notebook, bool renames)
    {
        Tree? tree =
            Operands.Here() is { } here && !Views.Contain(here)
                ? new(notebook, LocatedFile.At(here)!) { IsImplied = true, Reporter = Reporting.Nowhere }
                : null;
        TagRewriting rewriting = new(notebook, tree);
        switch (renames, run.Operands)
        {
            case (true, [string from, string to]):
                rewriting.Rename(
                    from.Trim(),
                    TagSet.Objection(to) is { } objection ? throw new Failure(objection) : to.Trim()
                );
                break;
            case (false, [string name]):
                rewriting.Delete(name.Trim());
                break;
            default:
                throw run.Misuse(renames ? "--rename takes two tags, OLD and NEW" : "--delete takes one tag");
        }

        run.Remark(
            $"{(renames ? "renamed on" : "removed from")} {Wording.Count(rewriting.Changed, "file")}; {rewriting.Whereabouts}"
        );
        if (rewriting.Away > 0)
        {
            run.Warn(
                $"{Wording.Count(rewriting.Away, "file was", "files were")} not found; 'dirnotes repair' finishes the job there"
            );
        }
    }

    private void PrintOf(ListedFile file, bool json)
    {
        OutputLine line = new(file);
        run.Status = line.Tags is [] ? ExitStatus.Failure : run.Status;
        if (json)
        {
            run.Out.Line($"{new TagsLine(line.Path, line.PathBase64, line.Tags)}");
            return;
        }

        Array.ForEach(line.Tags!, tag => run.Out.Fields(tag));
    }

    private void Print(List<string[]> lists, bool json)
    {
        run.Status = lists.Count == 0 ? ExitStatus.Failure : run.Status;
        if (run.Out.IsTerminal && !json)
        {
            PrintTree(TagNode.Of(lists));
            return;
        }

        foreach (
            (string tag, int count) in lists
                .SelectMany(tags => tags)
                .CountBy(tag => tag)
                .OrderBy(pair => pair.Key, StringComparer.Ordinal)
        )
        {
            run.Out.Line(json ? $"{new TagsLine(Tag: tag, Count: count)}" : $"{TerminalText.Escape(tag)}\t{count}");
        }
    }

    /// <summary>A name with many values, such as a score, stands for them all.</summary>
    private void PrintTree(List<TagNode> nodes)
    {
        const int MostValues = 8;
        ILookup<string?, TagNode> byName = nodes.ToLookup(node =>
            TagValue.Split(node.Tag) is (string name, not null) ? name : null
        );
        string Label(TagNode node) =>
            new string(' ', 2 * node.Depth)
            + TerminalText.Escape(node.Depth > 0 && node.Tag.Contains('=') ? $"={node.Label}" : node.Label)
            + (byName[node.Tag].Count() is int values and > MostValues ? $" ({values} values)" : "");
        List<TagNode> shown =
        [
            .. nodes.Except(
                byName
                    .Where(values => values.Key is not null && values.Count() > MostValues)
                    .SelectMany(values => values)
            ),
        ];
        int width = shown.Select(node => TextLayout.Width(Label(node))).DefaultIfEmpty().Max();
        shown.ForEach(node => run.Out.Line($"{TextLayout.Pad(Label(node), width)}  {node.Count}"));
    }
}
