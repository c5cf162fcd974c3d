using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands.Upkeep;

/// <summary>status, which shows a plan, and repair, which carries it out.</summary>
[RegisterCommands]
internal sealed class RepairCommands(Invocation run)
{
    private readonly BytePath? here = Operands.Here();

    /// <summary>show what a repair would do</summary>
    /// <remarks>
    /// Looks through DIRECTORY, or the current one, and everything beneath. It names each file whose attribute was
    /// lost, that is not in the database, whose two notes differ, that has moved, or that is missing, and says what
    /// would mend it. It also says when a sync is due. The exit status is 0 only when there is none of these.
    ///
    /// In a synced folder it also shows each conflict between two machines' edits, until that note is written again. A
    /// conflict does not change the exit status.
    /// </remarks>
    [Command("status")]
    [Syntax("[--json] [--exclude PATTERN] [DIRECTORY]")]
    [Example("dirnotes status ~/projects", "see what a repair would do there")]
    public void Status(
        [Exclude] string? exclude = null,
        [Color] string? color = null,
        [Json] bool json = false,
        [PrintPaths] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            BytePath root = Root();
            using Notebook notebook = run.OpenNotebook(config);
            List<Finding> findings;
            using (ProgressLine progress = new(run))
            {
                findings = RepairSurvey
                    .Plan(notebook, new Scope(root) { Excluded = Excluded(exclude), Progress = progress.Show })
                    .Findings;
                findings.AddRange(new SyncStatus(notebook).Findings(root));
            }

            Palette palette = new(run, color);
            foreach (Finding finding in findings)
            {
                if (json)
                {
                    // A file that came along with its directory was not read any further than its text.
                    run.Out.Line(
                        AsJson(
                            finding.Folder is null
                                ? finding
                                : finding with
                                {
                                    Note = notebook
                                        .AttributesOf(finding.Field)
                                        .Read(finding.Path, FileKind.Regular, signed: true)
                                        .Note,
                                }
                        )
                    );
                }
                else if (nul)
                {
                    run.Out.Write(finding.Path.SeenFrom(here).Terminated);
                }
                else
                {
                    Print(finding, palette);
                }
            }

            findings.RemoveAll(finding => finding.Trouble == Trouble.Conflict);
            run.Status = findings.Count > 0 ? ExitStatus.Failure : run.Status;
            if (!json && !nul && run.Out.IsTerminal)
            {
                run.Out.Line(
                    findings.Count == 0
                        ? "All notes are in step."
                        : $"\n'dirnotes repair' mends {findings.Count(finding => finding.IsCertain)} of these {findings.Count}."
                );
            }
        });

    /// <summary>catch up with other programs' moves, saves and edits</summary>
    /// <remarks>
    /// Mends all that is certain in DIRECTORY, or the current one, and everything beneath: notes lost to an editor's
    /// save, to mv or to cp, notes that other programs changed, and a database that is gone. A file that came from
    /// elsewhere is found where it is now.
    ///
    /// It deletes nothing. What it cannot be sure of, it reports and leaves, with the command that would settle it.
    /// It passes over snapshots, the trash, .git, node_modules and caches, unless a note was written there.
    /// </remarks>
    /// <param name="prefer">the home that wins where the two differ</param>
    /// <param name="move">give the note and history that OLD had, or was wrongly given, to NEW</param>
    [Command("repair")]
    [Syntax("[-n] [--prefer xattr|db] [--exclude PATTERN] [DIRECTORY]", "--move OLD NEW")]
    [Example("dirnotes repair ~", "after a day of moving files about")]
    [Example("dirnotes repair --move draft.txt final.pdf", "say where a note belongs")]
    public void Repair(
        [DryRun] bool dryRun = false,
        [Value("HOME", Choices = ["xattr", "db"])] string? prefer = null,
        [Exclude] string? exclude = null,
        [Flag(Generation = 1)] bool move = false,
        [Color] string? color = null,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            if (move)
            {
                Move(hasOtherOptions: dryRun || prefer is not null || exclude is not null, config);
                return;
            }

            BytePath root = Root();
            // A repair sends nothing to a synced folder's log. What it finds in the attributes may have been carried
            // here from release 1.1.0, whose own log line is still on its way.
            using Notebook notebook = new(run.LoadSettings(config), run.Variables, run);
            using Interruption interruption = new();
            using ProgressLine progress = new(run);
            Home? winner = prefer switch
            {
                "db" => Home.Database,
                "xattr" => Home.Attributes,
                _ => null,
            };
            Scope scope = new(root)
            {
                Excluded = Excluded(exclude),
                Progress = progress.Show,
                Cancellation = interruption.Token,
            };
            RepairPlan plan = RepairSurvey.Plan(notebook, scope, winner);

            Palette palette = new(run, color);
            int mended = 0;
            void Tell(Finding finding)
            {
                run.ShowStatusLine("");
                Print(finding, palette);
                mended += finding.IsCertain ? 1 : 0;
            }

            if (dryRun)
            {
                plan.Findings.FindAll(finding => finding.IsCertain).ForEach(Tell);
            }
            else
            {
                new RepairRunner(notebook, progress.Show, interruption.Token).Apply(plan, Tell);
            }

            List<Finding> left = plan.Findings.FindAll(finding => !finding.IsCertain);
            left.ForEach(Tell);
            run.ShowStatusLine("");
            if (mended + left.Count > 0)
            {
                run.Out.Line($"{mended} {(dryRun ? "to mend" : "mended")}, {left.Count} left for you");
            }
            else if (run.Out.IsTerminal)
            {
                run.Out.Line("Nothing to mend.");
            }
        });

    private static LeftOut Excluded(string? patterns) => new([.. patterns?.Split('\0').Select(Anchored) ?? []]);

    /// <summary>A pattern that begins with a dot or two means a path from here.</summary>
    private static string Anchored(string pattern) =>
        pattern is ['.', '/', ..] or ['.', '.', '/', ..]
            ? Glob.Beneath(FileSystem.Resolve(BytePath.Current), pattern)
            : pattern;

    private void Move(bool hasOtherOptions, string? config)
    {
        if (hasOtherOptions || run.Paths() is not [BytePath from, BytePath to])
        {
            throw run.Misuse("--move takes two paths, OLD and NEW, and no other option");
        }

        using Notebook notebook = run.OpenNotebook(config);
        int entries = Reassignment.Run(notebook, from, to);
        run.Out.Line($"moved {Wording.Count(entries, "entry", "entries")}: {TerminalText.Escape($"{from} -> {to}")}");
    }

    private static string AsJson(Finding finding)
    {
        JsonLine line = JsonLine
            .Of(finding.Path, finding.Field, finding.Note)
            .Add("status", finding.Label)
            .Add("remedy", finding.Advice(null))
            .Add("certain", finding.IsCertain);
        line = finding.Command(null) is { } command ? line.Add("command", command) : line;
        return (finding.From is { } from ? line.Add("from", from) : line).ToString();
    }

    private BytePath Root()
    {
        BytePath root = Locator.Tree(run.Directory());
        return FileSystem.TryStatus(root, out _) is { Failed: true } error
            ? throw new Failure(run.Directory(), error)
            : root;
    }

    private void Print(Finding finding, Palette palette) =>
        run
            .Out.Write(palette.Paint($"{finding.Label}:", finding.IsCertain ? Palette.Good : Palette.Warning))
            .Write(new string(' ', Math.Max(1, 15 - finding.Label.Length)))
            .Write(finding.Paths(here))
            .Line(palette.Paint($"  ({TerminalText.Escape(finding.Advice(here))})", Palette.Dim));
}
