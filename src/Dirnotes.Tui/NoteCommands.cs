using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Values;

namespace Dirnotes.Tui;

/// <summary>The commands that change notes and tags, with what each asks the user.</summary>
internal sealed class NoteCommands(Screen screen, Dialogs dialogs, Browser browser)
{
    private readonly Desk desk = browser.Desk;
    private string? copied;

    /// <summary>Goes on from file to file for as long as the user ends each edit with Tab.</summary>
    public void Edit()
    {
        // Space selects a row and moves the cursor down. The cursor goes back to the selected row, because Tab
        // continues with the row after the cursor.
        if (browser.Targets is [Row only])
        {
            MoveTo(only.Path);
        }

        EditFrom(BeginEdit());
    }

    public void EditNext()
    {
        browser.Selection.Clear();
        if (Next() is { } next)
        {
            MoveTo(next.Path);
            Edit();
        }
        else
        {
            desk.Say("There is no next file");
        }
    }

    public void Resume()
    {
        Draft draft = desk.Editing.Resume();
        MoveTo(draft.Files[0].Path);
        if (draft.ChangesTags)
        {
            EditTags(draft);
        }
        else
        {
            EditFrom(draft);
        }
    }

    public void EditOutside()
    {
        Draft draft = BeginEdit();
        using ExternalEditor editor = new(desk.Variables);
        string? edited = null;
        screen.Lend(() => draft = draft.WithNote(edited = editor.Edit(draft.Start.Note)));
        if (SavingIfTerminated(() => draft, () => SaveOrKeep(draft)) == SaveOutcome.Failed)
        {
            throw editor.Keep(desk.Message!.Text);
        }

        if (edited == draft.Start.Note)
        {
            desk.Say(ExternalEditor.Unchanged);
        }
    }

    public void EditTags() => EditTags(BeginEdit());

    public void Append()
    {
        Draft draft = BeginEdit();
        TextEditor editor = new(desk.Editing.Unappended?.Typed.Note ?? "", multiline: false);
        bool isAnswered;
        try
        {
            isAnswered = dialogs.Ask(new Prompt($"Append to {draft.Subject}: "), editor);
        }
        catch (Terminated) when (editor.Text != "")
        {
            browser.Append(draft.Files, editor.Text);
            throw;
        }

        if (isAnswered && editor.Text != "")
        {
            browser.Append(draft.Files, editor.Text);
        }
        else
        {
            desk.Editing.KeepUnappended(draft.Files, editor.Text);
        }
    }

    public void Copy() => copied = browser.CopyNote();

    public void Paste() =>
        desk.Editing.Save(BeginEdit().WithNote(copied ?? throw new Failure("no note has been copied; y does that")));

    public void Choose()
    {
        Row row = browser.Subject;
        if (row.Dispute is not { } dispute)
        {
            desk.Say($"The note of {row.Path.NameText} has only one text");
        }
        else if (
            dialogs.Choose($"Keep which note? a: {dispute.First.Label}; d: {dispute.Second.Label}")
            is ("a" or "d")
                and string answer
        )
        {
            browser.Settle([row], answer == "a" ? Home.Attributes : Home.Database);
        }
    }

    public void KeepShown()
    {
        if (dialogs.Choose("Keep the text that is shown: 1 for this note, a for all") is ("1" or "a") and string answer)
        {
            browser.Settle(answer == "a" ? browser.Rows.FindAll(row => !row.IsParent) : browser.Subjects);
        }
    }

    /// <summary>
    /// With no current row, an edit applies to the directory's own note. That is refused when a search or a filter has
    /// found nothing, because the directory's note is not on screen then.
    /// </summary>
    private Draft BeginEdit() =>
        browser.Current is null && browser.View.IsNarrowed
            ? throw new Failure("choose a file first")
            : browser.BeginEdit();

    private void EditFrom(Draft first)
    {
        for (Draft draft = first; EditOne(draft) is { } next; draft = BeginEdit())
        {
            browser.Selection.Clear();
            MoveTo(next);
        }
    }

    /// <summary>
    /// The text stays on screen until it is saved or cancelled. Returns the file to edit next, if any.
    /// </summary>
    private BytePath? EditOne(Draft draft)
    {
        TextEditor editor = new(draft.Typed.Note, multiline: true);

        // The next file is chosen before the save, because the new note may sort this file to another row.
        ChosenFile? next = draft.Files.Count == 1 ? Next() : null;
        return SavingIfTerminated(() => draft.WithNote(editor.Text), Loop);

        BytePath? Loop()
        {
            while (dialogs.Edit($"Note for {draft.Subject}", editor) is var end and not EditEnd.Cancel)
            {
                draft = draft.WithNote(editor.Text);

                // After Tab or Ctrl+T, the user may already be typing on. Those keys must not answer a question or run
                // as commands, so the save asks nothing, and the editor stays open even if there is no next file.
                SaveOutcome outcome = Save(draft, mayAsk: end == EditEnd.Save);
                draft = outcome == SaveOutcome.Saved ? draft.AsSaved : draft;
                switch (end, outcome)
                {
                    case (EditEnd.Save, SaveOutcome.Saved):
                        return null;
                    case (EditEnd.SaveAndTag, SaveOutcome.Saved):
                        draft = EditTags(draft);
                        break;
                    case (_, SaveOutcome.Saved)
                        when next?.CurrentPath(desk.Glance) is { } path && browser.Rows.Exists(row => row.Path == path):
                        return path;
                    case (_, SaveOutcome.Saved):
                        desk.Say("Saved. There is no next file; Enter ends the edit");
                        break;
                    case (not EditEnd.Save, SaveOutcome.Declined):
                        desk.Say("Not saved, since that would replace another note; Enter shows it");
                        break;
                }
            }

            Cancel(draft.WithNote(editor.Text));
            return null;
        }
    }

    /// <summary>Returns the draft from which to go on, which has the new tags if they were saved.</summary>
    private Draft EditTags(Draft draft)
    {
        TextEditor editor = new(
            draft.TagLine == "" || draft.ChangesTags ? draft.TagLine : $"{draft.TagLine}, ",
            multiline: false
        );
        Prompt prompt = new($"Tags of {draft.Subject}: ")
        {
            Complete = text => Completion.OfTags(text, desk.KnownTags()),
            Hint = "Commas separate tags; Tab completes",
        };
        Draft Typed() => draft.WithTags(editor.Text);
        if (SavingIfTerminated(Typed, () => dialogs.Ask(prompt, editor)))
        {
            return SaveOrKeep(Typed()) == SaveOutcome.Saved ? Typed().AsSaved : draft;
        }

        Cancel(Typed());
        return draft;
    }

    /// <summary>
    /// When the terminal closes or a signal comes during an edit, what has been typed is saved before the browser ends.
    /// </summary>
    private T SavingIfTerminated<T>(Func<Draft> typed, Func<T> edit)
    {
        try
        {
            return edit();
        }
        catch (Terminated)
        {
            SaveOrKeep(typed(), mayAsk: false);
            throw;
        }
    }

    private SaveOutcome SaveOrKeep(Draft draft, bool mayAsk = true)
    {
        SaveOutcome outcome = Save(draft, mayAsk);
        if (outcome != SaveOutcome.Saved)
        {
            Cancel(draft);
        }

        return outcome;
    }

    /// <summary>
    /// The terminal browser runs jobs synchronously, so the outcome is known when <c>Editing.Save</c> returns.
    /// </summary>
    private SaveOutcome Save(Draft draft, bool mayAsk)
    {
        SaveOutcome outcome = SaveOutcome.Failed;
        desk.Editing.Save(draft, result => outcome = result, mayAsk);
        return outcome;
    }

    private void Cancel(Draft draft) => desk.Editing.Cancel(draft, "b");

    private ChosenFile? Next() =>
        browser.Cursor + 1 < browser.Rows.Count ? browser.Visible(browser.Cursor + 1, 1)[0].Chosen : null;

    private void MoveTo(BytePath path) =>
        browser.Cursor = browser.Rows.FindIndex(row => row.Path == path) is int index and >= 0 ? index : browser.Cursor;
}
