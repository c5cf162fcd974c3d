using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands;

/// <summary>status, which shows a plan, and repair, which carries it out.</summary>
internal sealed class RepairCommands(Invocation run)
{
    private readonly BytePath? here = FileSystem.TryResolve(BytePath.Current, out BytePath? resolved, out _)
        ? resolved
        : null;

    public static Syntax StatusSyntax =>
        new("status", "show the notes that are out of step")
        {
            Usage = ["[--json] [DIRECTORY]"],
            Description = """
                Looks through DIRECTORY, or the current one, and everything beneath. It names each file whose attribute was
                lost, that is not in the database, whose two notes differ, that has moved, or that is missing, and says
                what would mend it. The exit status is 0 only when there is none.
                """,
            Options = CommonOptions.With(Palette.Option, CommonOptions.Json, CommonOptions.PrintPaths),
            Examples = [new("dirnotes status ~/projects", "see what a repair would do there")],
        };

    public static Syntax RepairSyntax =>
        new("repair", "find lost notes and put them back")
        {
            Usage = ["[--dry-run] [--prefer xattr|db] [DIRECTORY]"],
            Description = """
                Mends all that is certain in DIRECTORY, or the current one, and everything beneath: notes lost to an
                editor's save, to mv or to cp, notes that other programs changed, and a database that is gone. A file that
                came from elsewhere is found where it is now.

                It never guesses and never deletes. What it cannot be sure of, it reports and leaves.
                """,
            Options = CommonOptions.With(
                CommonOptions.DryRun,
                new("", "prefer", "the home that wins where the two differ")
                {
                    Value = "HOME",
                    Choices = ["xattr", "db"],
                },
                Palette.Option
            ),
            Examples = [new("dirnotes repair ~", "after a day of moving files about")],
        };

    [Command("status")]
    public void Status(
        [Value] string? color = null,
        bool json = false,
        bool nul = false,
        [Value] string? config = null
    ) =>
        run.Do(() =>
        {
            BytePath root = Root();
            using Notebook notebook = run.OpenNotebook(config);
            List<Finding> findings;
            using (ProgressLine progress = new(run))
            {
                findings = new RepairPlan(notebook, root, progress: progress.Show).Findings;
            }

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

    [Command("repair")]
    public void Repair(
        bool dryRun = false,
        [Value] string? prefer = null,
        [Value] string? color = null,
        [Value] string? config = null
    ) =>
        run.Do(() =>
        {
            BytePath root = Root();
            using Notebook notebook = run.OpenNotebook(config);
            using Interruption interruption = new();
            using ProgressLine progress = new(run);
            Home? winner = prefer switch
            {
                "db" => Home.Database,
                "xattr" => Home.Attributes,
                _ => null,
            };
            RepairPlan plan = new(notebook, root, winner, progress.Show, cancellation: interruption.Token);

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
                new Mender(notebook, progress.Show, interruption.Token).Apply(plan, Tell);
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

    private static string AsJson(Finding finding)
    {
        JsonLine line = new JsonLine(finding.Path, finding.Note)
            .Add("status", finding.Label)
            .Add("remedy", finding.Advice)
            .Add("certain", finding.IsCertain);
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
            .Line(palette.Paint($"  ({TerminalText.Escape(finding.Advice)})", Palette.Dim));
}
