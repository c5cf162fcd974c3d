using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using static Dirnotes.Platform.Text.Wording;

namespace Dirnotes.Browsing;

/// <summary>What a browser does to files. Each action ends in a message and fresh rows.</summary>
internal static class FileActions
{
    /// <summary>As on a button.</summary>
    public static string Verb(this TransferKind kind) => kind == TransferKind.Copy ? "Copy" : "Move";

    /// <summary>Taken before the user is asked where to, since the rows may change meanwhile.</summary>
    public static List<ChosenFile> FilesToTransfer(this Browser browser) =>
        browser.Targets is [_, ..] targets ? Row.Choose(targets) : throw new Failure("choose a file first");

    public static ChosenFile FileToRename(this Browser browser) =>
        browser.FilesToTransfer() is [ChosenFile only] ? only : throw new Failure("choose one file to rename");

    public static void Rename(this Browser browser, ChosenFile file, string name)
    {
        if (name is "" or "." or ".." || name.AsSpan().ContainsAny('/', '\0'))
        {
            throw new Failure($"'{name}' cannot be the name of a file");
        }

        if (name != file.Path.NameText)
        {
            browser.Desk.Write("Renaming", (job, notebook) =>
            {
                browser.Desk.Steps.Add(MoveStep.Make("rename", [(file, file.Path.Parent.Join(name))], job, notebook));
                return $"Renamed {file.Path.NameText} to {name}";
            });
        }
    }

    /// <summary>Copies or moves files, asking about each that would overwrite something.</summary>
    public static void Transfer(this Browser browser, List<ChosenFile> files, TransferKind kind, BytePath destination)
    {
        List<TransferStep> planned = [];
        string title = kind == TransferKind.Copy ? "Copying" : "Moving";
        Message? refusal = null;
        browser.Desk.Host.Start(
            browser.Desk.NewJob(
                title,
                (job, notebook) =>
                    planned = new Transfer(notebook, kind).Plan(Sources(job, notebook.NewDiskView()), destination),
                job =>
                {
                    browser.Desk.Message = refusal = job.Summary;
                    AskFrom(0);
                }
            )
        );

        List<BytePath> Sources(Job job, DiskView disk)
        {
            Locator locator = new();
            return job.AttemptEach(files, file => file.Locate(locator, disk).Path);
        }

        Detail Describe(string role, BytePath path)
        {
            Row row = new(path, FileKind.Unknown);
            Row.Reread([row], browser.Desk.Glance);
            string size = row.File!.Status is { IsDirectory: false } status ? Count(status.Size, "byte") : "Folder";
            return new Detail(
                TerminalText.Escape($"{role}: {path}"),
                $"{size}, modified {row.Date}\n{(row.Note is null ? "(no note)" : row.Excerpt)}"
            );
        }

        void AskFrom(int start)
        {
            if (planned.FindIndex(start, step => step.Existing is not null) is int next and >= 0)
            {
                string verb =
                    planned[next].Existing!.IsDirectory && kind == TransferKind.Copy ? "Merge into" : "Overwrite";
                browser.Desk.Host.Confirm(
                    $"{verb} {TerminalText.Escape(planned[next].Destination.NameText)}?",
                    verb.Split(' ')[0],
                    [Describe("There now", planned[next].Destination), Describe("New", planned[next].Source.Path)],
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
                browser.Desk.Write(title, (job, notebook) =>
                {
                    if (refusal is not null)
                    {
                        job.Fail(new Failure(refusal.Text));
                    }

                    List<TransferStep> done = new Transfer(notebook, kind).Run(planned, job.Cancellation);
                    browser.Desk.Steps.Add(StepOf(kind, done));
                    return $"{(kind == TransferKind.Copy ? "Copied" : "Moved")} {Count(done.Count, "file")} to {destination}";
                });
            }
        }
    }

    private static Step? StepOf(TransferKind kind, List<TransferStep> done) =>
        done.Count == 0 ? null
        : kind == TransferKind.Move && done.TrueForAll(step => step.Existing is null) ? new MoveStep("move", done)
        : new FinalStep(kind == TransferKind.Move ? "move" : "copy", done.Select(step => step.Source.Path));
}
