using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;

namespace Dirnotes.Browsing;

/// <summary>What a browser does to notes without an editor. Each action ends in a message and fresh rows.</summary>
internal static class NoteActions
{
    public static void Undo(this Desk desk) => desk.Write("Undoing", desk.Steps.Undo);

    public static void Redo(this Desk desk) => desk.Write("Redoing", desk.Steps.Redo);

    /// <summary>Several notes are cleared only if the user agrees.</summary>
    public static void Clear(this Browser browser)
    {
        List<ChosenFile> files = Row.Choose(browser.Current is null ? browser.Targets : browser.Subjects);
        void Answered(bool agreed)
        {
            if (agreed)
            {
                browser.Rewrite(files, ("Cleared", "clearing"), _ => "");
            }
        }

        if (files.Count > 1)
        {
            browser.Desk.Host.Confirm($"Clear the notes of {files.Count} files?", "Clear", [], Answered);
        }
        else
        {
            Answered(true);
        }
    }

    public static void Append(this Browser browser, List<ChosenFile> files, string text) =>
        browser.Rewrite(
            files,
            ("Added to", "addition to the note"),
            note => Note.Append(note == "" ? null : new Note(note), text),
            saved => browser.Desk.Editing.KeepUnappended(files, saved ? "" : text)
        );

    public static void Restore(this Browser browser, ChosenFile file, Entry entry) =>
        browser.Rewrite([file], ("Restored", "restoring"), _ => entry.Text ?? "");

    /// <summary>The note to paste elsewhere.</summary>
    public static string CopyNote(this Browser browser)
    {
        Draft draft = browser.Desk.Editing.Begin([browser.Subject]);
        string name = browser.Subject.Path.NameText;
        string note = draft.Start.Note != "" ? draft.Start.Note : throw new Failure($"{name} has no note to copy");
        browser.Desk.Say($"Copied the note of {name}");
        return note;
    }

    /// <summary>Where a file has two notes, keeps one of them.</summary>
    /// <param name="kept">
    /// The home whose note is kept, or null for the note that is shown. In a sync conflict, the attributes stand for
    /// the later edit, and the database for the earlier one.
    /// </param>
    public static void Settle(this Browser browser, List<Row> rows, Home? kept = null)
    {
        Note? Decide(NotedFile file)
        {
            // A conflict ends with a new entry that follows both edits.
            if (file.State.Drift != Drift.Unknown && file.History.Rival is { } rival)
            {
                return new Note((kept == Home.Database ? rival.Text : file.History.Note?.Text) ?? "");
            }

            Home home = kept ?? file.State.Source;
            Note? note = file.State.In(home) ?? (kept is null ? null : new Note(""));
            return note is not null && file.State.Differs && AttributeHome.CanHold(file.File.Status.Kind)
                ? note with
                {
                    Date = note.Date ?? LocalTime.Now.Date,
                }
                : null;
        }

        List<ChosenFile> files = Row.Choose(rows);
        browser.Change(("Settled", "settling"), rewriter => rewriter.Write(Field.Note, rewriter.Locate(files), Decide));
    }

    private static void Rewrite(
        this Browser browser,
        List<ChosenFile> files,
        (string, string) words,
        Func<string, string> rewrite,
        Action<bool>? done = null
    ) =>
        browser.Change(
            words,
            rewriter =>
                rewriter.Write(Field.Note, rewriter.Locate(files), (file, note) =>
                    rewriter.MayBeStranger(file, hasItsNote: note != "")
                        ? throw new Failure(file.Path, "another file has taken this name")
                        : rewrite(note)
                ),
            done
        );

    private static void Change(
        this Browser browser,
        (string Done, string Action) words,
        Action<Rewriter> change,
        Action<bool>? done = null
    )
    {
        browser.Desk.Write(
            "Saving",
            (_, notebook) =>
            {
                Rewriter rewriter = new(notebook);
                change(rewriter);
                browser.Desk.Steps.Add(rewriter.AsStep(words.Action));
                return rewriter.Changes switch
                {
                    [] => "No note was changed",
                    [TextChange only] => $"{words.Done} the note of {only.Path.NameText}",
                    var several => $"{words.Done} {several.Count} notes",
                };
            },
            done
        );
    }
}
