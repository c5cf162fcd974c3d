using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>
/// One save of a draft. It begins again each time that the user agrees to write over something unseen.
/// </summary>
/// <param name="mayAsk">False to decline a save that needs a confirmation.</param>
internal sealed class Saving(Desk desk, Draft draft, bool mayAsk, Action<SaveOutcome> done)
{
    private const int MostToShow = 200;

    private readonly HashSet<Surprise> accepted = [];
    private List<Surprise> surprises = [];

    public void Start()
    {
        surprises = [];
        desk.Write("Saving", (_, notebook) => Write(notebook), Finish);
    }

    private string? Write(Notebook notebook)
    {
        if (draft.Objection() is { } why)
        {
            throw new Failure(why);
        }

        Rewriter rewriter = new(notebook);
        List<LocatedFile> files = rewriter.Locate(draft.Files);
        surprises = Surprises(files, rewriter).FindAll(surprise => !accepted.Contains(surprise));
        if (surprises.Count > 0)
        {
            return null;
        }

        rewriter.Write(Field.Note, draft.ChangesNote ? files : [], NoteAfter);
        rewriter.Write(Field.Tags, draft.ChangesTags ? files : [], (_, tags) => draft.TagsAfter(tags));
        desk.Steps.Add(rewriter.AsStep(draft.ChangesNote ? "edit" : "tagging"));
        return Outcome(rewriter.Changes);
    }

    /// <summary>
    /// Repeats the check under the write lock, because another program may have changed the note since <see
    /// cref="Surprises"/> read it.
    /// </summary>
    private string NoteAfter(LocatedFile file, string note) =>
        draft.WouldLose(note) && !accepted.Contains(new Surprise(file.Key, note))
            ? throw new Failure(file.Path, "its note has just been changed")
            : draft.Typed.Note;

    private void Finish(bool succeeded)
    {
        if (surprises.Count == 0)
        {
            done(succeeded ? SaveOutcome.Saved : SaveOutcome.Failed);
        }
        else if (mayAsk)
        {
            List<Detail> details = [.. surprises.Take(MostToShow).Select(surprise => surprise.Detail).OfType<Detail>()];
            if (details.Count > 0)
            {
                details.Insert(
                    0,
                    new Detail("Your note", draft.Typed.Note == "" ? "(none)" : Beginning(draft.Typed.Note))
                );
            }

            desk.Host.Confirm(Question(), details.Count > 0 ? "Replace" : "Save", details, Answered);
        }
        else
        {
            done(SaveOutcome.Declined);
        }
    }

    private void Answered(bool agreed)
    {
        if (agreed)
        {
            accepted.UnionWith(surprises);
            Start();
        }
        else
        {
            done(SaveOutcome.Declined);
        }
    }

    private string Question() =>
        surprises switch
        {
            [{ Note: null } only] => $"Another file has taken the name {only.Name}. Save to that?",
            _ when surprises.TrueForAll(each => each.Note is null) =>
                $"Other files have taken {surprises.Count} of the names. Save to those?",
            [Surprise only] when draft.Files.Count == 1 =>
                $"The note of {only.Name} has changed meanwhile. Replace it?",
            [Surprise only] => $"Replace the note of {only.Name}?",
            _ => $"Replace the notes of {surprises.Count} files?",
        };

    private List<Surprise> Surprises(List<LocatedFile> files, Rewriter rewriter)
    {
        // Errors in this read are discarded, because the write that follows reports them.
        using Notebook notebook = new Notebook(
            desk.Settings,
            desk.Variables,
            Reporting.Nowhere,
            TimeSpan.FromSeconds(1)
        );
        List<Surprise> unseen = [];
        foreach (NotedFile file in new NoteReader(notebook).Read(files))
        {
            string note = file.State.Shown?.Text ?? "";

            bool mayBeStranger = rewriter.MayBeStranger(file.File, hasItsNote: note != "" && note == draft.Start.Note);
            if (draft.WouldLose(note) || mayBeStranger)
            {
                unseen.Add(new Surprise(file.File.Key, draft.WouldLose(note) ? note : null));
            }
        }

        return unseen;
    }

    private static string Outcome(List<TextChange> changes) =>
        changes switch
        {
            [] => "Nothing needed saving",
            [{ Field: Field.Note, After: "" } only] => $"Cleared the note of {only.Path.NameText}",
            _ => $"Saved the {Nouns(changes)} of {ChosenFile.Names(changes.Select(change => change.Path))}",
        };

    private static string Beginning(string note) => TerminalText.EscapeLines(TextLayout.Clip(note, 2000));

    private static string Nouns(List<TextChange> changes) =>
        string.Join(" and ", changes.Select(change => change.Field.Name()).Distinct());

    /// <param name="Note">
    /// The note that the save would overwrite. Null when no note would be lost, but another file has taken the name.
    /// </param>
    private sealed record Surprise(BytePath Key, string? Note)
    {
        public string Name => TerminalText.Escape(Key.NameText);

        public Detail? Detail => Note is null ? null : new Detail($"Now on {Name}", Beginning(Note));
    }
}
