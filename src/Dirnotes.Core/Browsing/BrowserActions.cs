using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Transfers;
using Dirnotes.Core.Values;
using static Dirnotes.Core.Text.Wording;

namespace Dirnotes.Core.Browsing;

/// <summary>What a browser can do to notes and files. Each action ends in a message and fresh rows.</summary>
internal static class BrowserActions
{
    /// <param name="done">Told whether every file took the note, so that the text can be kept when not.</param>
    public static void Save(this Browser browser, IReadOnlyList<Row> rows, string text, Action<bool>? done = null) =>
        browser.Change(
            "Saving",
            rows,
            (notebook, files) =>
                $"{(text.Length == 0 ? "Cleared" : "Saved")} {Count(new NoteWriter(notebook).Set(files, text).Count, "note")}",
            done
        );

    public static void Clear(this Browser browser) => browser.Save(browser.Targets, "");

    /// <param name="number">The entry to bring back, counting from the oldest as 1. By default, the previous text.</param>
    public static void Undo(this Browser browser, IReadOnlyList<Row> rows, int? number = null) =>
        browser.Change("Undoing", rows, (notebook, files) =>
            $"Restored {Count(Notes.Undo.Run(notebook, files, number).Count, "note")}"
        );

    /// <summary>Makes the other home hold the notes that are shown, with their authors and dates.</summary>
    public static void CopyToOtherHome(this Browser browser, bool all)
    {
        Home mode = browser.View.Mode;
        browser.Change(
            "Copying notes",
            all ? browser.Rows.FindAll(row => !row.IsParent) : browser.Targets,
            (notebook, files) =>
            {
                List<LocatedFile> copied = new NoteWriter(notebook).Write(files, file =>
                    file.State.Differs
                    && AttributeHome.CanHold(file.File.Status.Kind)
                    && file.State.Shown(mode) is { } note
                        ? new Revision(note with { Date = note.Date ?? Interop.LocalTime.Now.Date })
                        : null
                );
                return $"Copied {Count(copied.Count, "note")} to the other home";
            }
        );
    }

    /// <summary>Copies or moves files, asking about each that would overwrite something.</summary>
    public static void Transfer(this Browser browser, List<Row> rows, TransferKind kind, BytePath destination)
    {
        List<BytePath> sources = rows.ConvertAll(row => row.Path);
        List<TransferStep> planned = [];
        string title = kind == TransferKind.Copy ? "Copying" : "Moving";
        Message? refusal = null;
        browser.Host.Start(
            browser.NewJob(
                title,
                (_, notebook) => planned = new Transfer(notebook, kind).Plan(sources, destination),
                job =>
                {
                    browser.Message = refusal = job.Summary;
                    AskFrom(0);
                }
            )
        );

        void AskFrom(int start)
        {
            if (planned.FindIndex(start, step => step.Existing is not null) is int next and >= 0)
            {
                string verb =
                    planned[next].Existing!.IsDirectory && kind == TransferKind.Copy ? "Merge into" : "Overwrite";
                browser.Host.Confirm(
                    $"{verb} {TerminalText.Escape(planned[next].Destination.NameText)}?",
                    verb.Split(' ')[0],
                    [],
                    agreed =>
                    {
                        if (!agreed)
                        {
                            planned.RemoveAt(next);
                        }

                        AskFrom(agreed ? next + 1 : next);
                    }
                );
            }
            else if (planned.Count > 0)
            {
                browser.Write(title, (job, notebook) =>
                {
                    if (refusal is not null)
                    {
                        job.Fail(new Failure(refusal.Text));
                    }

                    int count = new Transfer(notebook, kind).Run(planned, job.Progress, job.Cancellation).Count;
                    return $"{(kind == TransferKind.Copy ? "Copied" : "Moved")} {Count(count, "file")} to {destination}";
                });
            }
        }
    }

    /// <summary>Shows what a repair of this directory and everything beneath would do, and does it if the user agrees.</summary>
    public static void Repair(this Browser browser)
    {
        BytePath root = browser.Own.Path;
        RepairPlan? plan = null;
        void Survey(Job job, Notebook notebook) =>
            plan = Core.Repair.Survey.Plan(
                notebook,
                new Scope(root) { Progress = job.Progress, Cancellation = job.Cancellation }
            );
        browser.Host.Start(browser.NewJob("Checking notes", Survey, job =>
            {
                List<Finding> findings = plan?.Findings ?? [];
                int certain = findings.Count(finding => finding.IsCertain);
                browser.Message = job.Summary
                    ?? (findings.Count == 0 ? new Message("All notes are in step", IsError: false) : null);
                if (findings.Count > 0)
                {
                    List<string> lines = findings.ConvertAll(finding =>
                        $"{finding.Label}: {finding.Paths(root)} ({TerminalText.Escape(finding.Advice(root))})"
                    );
                    browser.Host.Confirm(
                        $"Repair {certain} of {Count(findings.Count, "note")} out of step?",
                        "Repair",
                        lines,
                        agreed => Mend(agreed ? plan : null)
                    );
                }
            }));

        void Mend(RepairPlan? agreed)
        {
            if (agreed is not null)
            {
                browser.Write("Repairing", (job, notebook) =>
                {
                    int mended = 0;
                    new Mender(notebook, job.Progress, job.Cancellation).Apply(agreed, _ => mended++);
                    return $"Repaired {Count(mended, "note")}";
                });
            }
        }
    }

    /// <summary>A job that counts what a repair could mend in this directory alone, and keeps quiet about any trouble.</summary>
    public static Job CountRepairable(this Browser browser, Action<int> counted)
    {
        BytePath root = browser.Own.Path;
        int count = 0;
        return browser.NewJob(
            "",
            (job, notebook) =>
                count = new NoteReader(notebook).List(Locator.Directory(root), Details.None).Any(file => file.IsMarked)
                    ? Survey
                        .Plan(notebook, new Scope(root) { Depth = 1, Cancellation = job.Cancellation })
                        .Findings.Count(finding => finding.IsCertain)
                    : 0,
            _ => counted(count)
        );
    }

    private static void Change(
        this Browser browser,
        string title,
        IReadOnlyList<Row> rows,
        Func<Notebook, List<LocatedFile>, string> change,
        Action<bool>? done = null
    )
    {
        if (rows.Count > 0)
        {
            browser.Write(
                title,
                (job, notebook) => change(notebook, new Locator().LocateAll(rows.Select(row => row.Path), job)),
                done
            );
        }
    }

    private static void Write(
        this Browser browser,
        string title,
        Func<Job, Notebook, string> work,
        Action<bool>? done = null
    )
    {
        string outcome = "";
        browser.Host.Start(
            browser.NewJob(
                title,
                (job, notebook) => outcome = work(job, notebook),
                writes: true,
                finish: job =>
                {
                    browser.Reload();
                    browser.Message = job.Summary ?? new Message(outcome, IsError: false);
                    done?.Invoke(!job.Failed);
                }
            )
        );
    }
}
