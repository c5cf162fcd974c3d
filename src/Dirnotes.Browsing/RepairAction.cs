using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using static Dirnotes.Platform.Text.Wording;

namespace Dirnotes.Browsing;

/// <summary>
/// The repair that a user asks a browser for. Unlike <see cref="AutoRepair"/>, it covers the subdirectories too.
/// </summary>
internal static class RepairAction
{
    /// <summary>Shows what a repair would do, and does it if the user agrees.</summary>
    public static void Repair(this Browser browser)
    {
        Desk desk = browser.Desk;
        BytePath root = browser.Own.Path;
        List<Finding> findings = [];
        desk.Host.Start(desk.NewJob("Checking notes", Survey, Ask));

        Scope ScopeOf(Job job) => new(root) { Cancellation = job.Cancellation };

        void Survey(Job job, Notebook notebook) =>
            findings = new Repairer(notebook, ScopeOf(job)) { IsDryRun = true }
                .Run()
                .Findings;

        void Ask(Job job)
        {
            if (findings.Count == 0)
            {
                desk.Message = job.Summary ?? new Message("Nothing needs a repair", IsError: false);
                return;
            }

            desk.Message = job.Summary;
            int certain = findings.Count(finding => finding.IsCertain);
            string question =
                certain == findings.Count
                    ? $"Repair {Count(certain, "note")}?"
                    : $"Repair {certain} of {Count(findings.Count, "note")}? The others need your decision.";
            List<Detail> details = findings.ConvertAll(finding => new Detail(
                finding.Paths(root),
                TerminalText.Escape($"{finding.Label}; {finding.Advice(root)}")
            ));
            desk.Host.Confirm(question, "Repair", details, agreed =>
            {
                if (agreed)
                {
                    desk.Write("Repairing", Mend);
                }
            });
        }

        string Mend(Job job, Notebook notebook)
        {
            int mended = new Repairer(notebook, ScopeOf(job)).Run().Findings.Count(finding => finding.IsCertain);
            desk.Steps.Add(mended == 0 ? null : new FinalStep("repair", [root]));
            return $"Repaired {Count(mended, "note")}";
        }
    }
}
