using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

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
            RepairResult result = new Repairer(notebook, new Scope(root) { Excluded = Excluded(exclude) })
            {
                IsDryRun = true,
            }.Run();
            List<Finding> findings =
            [
                .. result.Findings,
                .. new SyncStatus(notebook).Due(root, result),
                .. result.Conflicts,
            ];

            Palette palette = new(run, color);
            foreach (Finding finding in findings)
            {
                if (json)
                {
                    run.Out.Line(AsJson(finding));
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
            using Notebook notebook = run.OpenNotebook(config);
            using Interruption interruption = new();

            Home? winner = prefer switch
            {
                "db" => Home.Database,
                "xattr" => Home.Attributes,
                _ => null,
            };
            Scope scope = new(root)
            {
                Excluded = Excluded(exclude),

                Cancellation = interruption.Token,
                Prefer = winner,
            };
            Repairer repairer = new(notebook, scope) { IsDryRun = dryRun };
            Palette palette = new(run, color);
            List<Finding> findings;
            try
            {
                repairer.Run();
            }
            finally
            {
                // A repair that is cut short still says what it has done.

                findings = [.. repairer.Result.Findings.OrderBy(finding => !finding.IsCertain)];
                findings.ForEach(finding => Print(finding, palette));
                repairer.Result.Sent.Tell(run, notebook.NewDiskView());
            }

            int mended = findings.Count(finding => finding.IsCertain);
            if (findings.Count > 0)
            {
                run.Out.Line($"{mended} {(dryRun ? "to mend" : "mended")}, {findings.Count - mended} left for you");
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
        JsonLine? from = finding.From is null ? null : JsonLine.Of(finding.From, value: null);
        return $"{new OutputLine(JsonLine.Of(finding.Path, finding.Note, finding.Field)) { Status = finding.Label, Remedy = finding.Advice(null), Certain = finding.IsCertain, Command = finding.Command(null), From = from?.Path, FromBase64 = from?.PathBase64 }}";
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
