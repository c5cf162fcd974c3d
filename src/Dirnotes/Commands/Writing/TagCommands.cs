using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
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
            List<LocatedFile> files = Files(paths, recursive, notebook);
            bool hasChanged =
                new Tagging(notebook)
                    .Change(files, had => set ? TagSpelling.Set(had, names) : TagSpelling.Added(had, names))
                    .Count > 0;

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
            List<LocatedFile> files = Files(paths, recursive, notebook);
            HashSet<string> unmet = [.. names ?? []];
            IEnumerable<string> Remaining(string[] had)
            {
                unmet.RemoveWhere(name => TagSpelling.Meant(name, had).Length > 0);
                return had.Except(names?.SelectMany(name => TagSpelling.Meant(name, had)) ?? had);
            }

            if (new Tagging(notebook).Change(files, Remaining).Count == 0 && all && files.Count > 0)
            {
                run.Remark("there was no tag to remove");
            }

            foreach (string name in unmet.Where(_ => files.Count > 0))
            {
                run.Warn($"no file had the tag '{name}'");
            }
        });

    /// <summary>print a file's tags, or all tags</summary>
    /// <remarks>
    /// Prints the tags of FILE, one a line. Without FILE, prints every tag in the database, a tab, and the number of
    /// files that have it. The exit status is 1 when there is none.
    /// </remarks>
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

            if (rename)
            {
                Rename(notebook);
            }
            else if (delete)
            {
                string name = run.Operands is [string only] ? only.Trim() : throw run.Misuse("--delete takes one tag");
                Tell("removed from", new TagRewriting(notebook).Delete(name));
            }
            else if (recursive || run.Operands.Count == 0)
            {
                Print(recursive ? CountInTree(notebook) : CountInDatabase(notebook), json);
            }
            else
            {
                PrintOf(Locator.One(run.OneFile()), notebook, json);
            }
        });

    private string[] Names() =>
        run.Operands is [string list, ..] ? Tagging.Parse(list) : throw run.Misuse("missing tag");

    private void Rename(Notebook notebook)
    {
        if (run.Operands is not [string from, string to])
        {
            throw run.Misuse("--rename takes two tags, OLD and NEW");
        }

        string name = TagSet.Objection(to) is { } objection ? throw new Failure(objection) : to.Trim();
        Tell("renamed on", new TagRewriting(notebook).Rename(from.Trim(), name));
    }

    /// <summary>
    /// A walk takes regular files and directories, and passes over what a repair does, such as <c>.git</c>.
    /// </summary>
    private List<LocatedFile> Files(List<BytePath> paths, bool recursive, Notebook notebook)
    {
        LeftOut leftOut = new(notebook.Settings.Exclude);
        bool IsWanted(TreeEntry entry) =>
            entry.Kind == FileKind.Regular
            || (
                entry.Kind == FileKind.Directory
                && entry.Path.NameText != MarkedTrees.LogDirectory
                && !leftOut.Skips(entry.Path)
            );

        List<BytePath> all = [];
        foreach (
            TreeEntry entry in recursive
                ? paths.SelectMany(new TreeWalker { Follow = FollowLinks.AtRoot, Enter = IsWanted }.Walk)
                : []
        )
        {
            if (entry.Failure is { } failure)
            {
                run.Fail(failure);
            }
            else if (entry.Depth == 0 || IsWanted(entry))
            {
                all.Add(entry.Path);
            }
        }

        return run.Locate(recursive ? all : paths);
    }

    private void Tell(string done, (int Changed, int Away) outcome)
    {
        (int changed, int away) = outcome;
        run.Remark($"{done} {Wording.Count(changed, "file")}");
        if (away > 0)
        {
            run.Warn(
                $"{Wording.Count(away, "file was", "files were")} not found; 'dirnotes repair' finishes the job there"
            );
        }
    }

    private void PrintOf(LocatedFile file, Notebook notebook, bool json)
    {
        NoteState state = new NoteReader(notebook).Read([file], Details.Tags)[0].Tags;
        Note? tags = state.Shown(notebook.Settings.Preferred);
        run.Status = tags is null ? ExitStatus.Failure : run.Status;
        if (json)
        {
            run.Out.Line(new JsonLine().Add("path", file.Key).AddTags(tags).ToString());
            return;
        }

        Array.ForEach(TagSet.Names(tags?.Text), tag => run.Out.Line(TerminalText.Escape(tag)));
    }

    private Dictionary<string, long> CountInDatabase(Notebook notebook)
    {
        notebook.RequireDatabase();
        using ProgressLine progress = new(run);
        return new SearchIndex(notebook, progress.Show).CountTags();
    }

    private Dictionary<string, long> CountInTree(Notebook notebook) =>
        new TreeSearch(notebook).CountTags(Locator.Directory(run.Directory()));

    private void Print(Dictionary<string, long> counts, bool json)
    {
        run.Status = counts.Count == 0 ? ExitStatus.Failure : run.Status;
        int width = counts.Keys.Aggregate(0, (widest, tag) =>
            Math.Max(widest, TextLayout.Width(TerminalText.Escape(tag)))
        );
        foreach (string tag in counts.Keys.Order(StringComparer.Ordinal))
        {
            string name = TerminalText.Escape(tag);
            run.Out.Line(
                json ? new JsonLine().Add("tag", tag).Add("count", counts[tag]).ToString()
                : run.Out.IsTerminal ? $"{TextLayout.Pad(name, width)}  {counts[tag]}"
                : $"{name}\t{counts[tag]}"
            );
        }
    }
}
