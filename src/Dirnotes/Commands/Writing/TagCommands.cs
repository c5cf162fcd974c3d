using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Search;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands.Writing;

/// <summary>tag and untag, which change tags, and tags, which shows them.</summary>
[RegisterCommands]
internal sealed class TagCommands(Invocation run)
{
    /// <summary>add tags to files</summary>
    /// <remarks>
    /// Adds each NAME to the tags of each file. A / nests one tag in another, as in tax/2025. Dolphin shows them too.
    /// </remarks>
    [Command("tag")]
    [Syntax("NAME[,NAME...] FILE...", FirstOperandIsTags = true)]
    [Example("dirnotes tag tax/2025,paid invoice-*.pdf", "two tags on many files")]
    public void Tag([FilesFrom] string? filesFrom = null, [ReadNul] bool nul = false, [Config] string? config = null) =>
        run.Do(() =>
        {
            string[] names = Names();
            List<BytePath> paths = run.Files(1, filesFrom, nul);
            using Notebook notebook = run.OpenNotebook(config);
            bool hasChanged = new Tagging(notebook).Add(run.Locate(paths), names).Count > 0;

            // A directory is often named as a tag is, but a file's name is likelier the first of a glob.
            if (hasChanged && run.FileTakenForText() is { IsDirectory: false })
            {
                run.WarnOfSlip($"the tag is '{run.Operands[0]}', which is the name of a file");
            }
        });

    /// <summary>remove tags from files</summary>
    /// <remarks>Removes each NAME from the tags of each file. They stay in the history, and undo brings them back.</remarks>
    /// <param name="all">remove every tag</param>
    [Command("untag")]
    [Syntax("NAME[,NAME...] FILE...", "--all FILE...", FirstOperandIsTags = true)]
    [Example("dirnotes untag todo report.odt", "remove one tag")]
    public void Untag(
        [Flag("a")] bool all = false,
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
            List<BytePath> paths = run.Files(all ? 0 : 1, filesFrom, nul);
            using Notebook notebook = run.OpenNotebook(config);
            List<LocatedFile> files = run.Locate(paths);
            List<LocatedFile> changed = new Tagging(notebook).Change(files, had => had.Except(names ?? had));
            if (changed.Count == 0 && files.Count > 0 && run.Status == ExitStatus.Success)
            {
                run.Remark(all ? "there was no tag to remove" : $"no file had the tag '{run.Operands[0]}'");
            }
        });

    /// <summary>print a file's tags, or all tags</summary>
    /// <remarks>
    /// Prints the tags of FILE, one a line. Without FILE, prints every tag in the database, a tab, and the number of
    /// files that have it. The exit status is 1 when there is none.
    /// </remarks>
    /// <param name="rename">rename the tag OLD, and those nested in it, on every file</param>
    [Command("tags")]
    [Syntax("[--json] [FILE]", "--rename OLD NEW")]
    [Example("dirnotes tags", "see which tags are in use")]
    [Example("dirnotes tags --rename taxes tax", "mend a name everywhere")]
    public void Tags(
        [Flag(Group = "format")] bool rename = false,
        [Json] bool json = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            using Notebook notebook = run.OpenNotebook(config);
            if (rename)
            {
                Rename(notebook);
            }
            else if (run.Operands.Count == 0)
            {
                PrintAll(notebook, json);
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
        (int changed, int away) = new TagRenaming(notebook, from.Trim(), name).Run();
        run.Remark($"renamed on {Wording.Count(changed, "file")}");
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

    private void PrintAll(Notebook notebook, bool json)
    {
        notebook.RequireDatabase();
        Dictionary<string, long> counts;
        using (ProgressLine progress = new(run))
        {
            counts = new SearchIndex(notebook.Database, progress.Show).CountTags();
        }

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
