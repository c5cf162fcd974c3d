using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Text;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Notes;

namespace Dirnotes.Core.Browsing;

internal enum SaveOutcome
{
    Saved,

    /// <summary>The user would not write over what is there now.</summary>
    Declined,
    Failed,
}

/// <summary>The way of a <see cref="Draft"/> from its beginning to its save.</summary>
internal sealed class Editing(Desk desk)
{
    /// <summary>A larger selection is not read for what its files have in common, and starts empty.</summary>
    private const int MostToRead = 500;
    private const int MostToShow = 200;

    private readonly List<Draft> beingSaved = [];
    private Draft? cancelled;

    /// <summary>The text of an append that failed, for the next to start from.</summary>
    public string Unappended { get; set; } = "";

    /// <summary>Starts from what the files hold now, or will once the saves that are under way are done.</summary>
    public Draft Begin(List<Row> rows, Home mode)
    {
        Texts Coming(Row row) =>
            beingSaved
                .Where(draft => draft.Files.Exists(row.Chosen.IsSameAs))
                .Aggregate(row.TextsIn(mode), (texts, draft) => draft.AppliedTo(texts));
        List<Row> read = rows.Count <= MostToRead ? rows : [];
        Row.Reread(read, desk.Glance);
        return new Draft(rows.ConvertAll(row => row.Chosen), mode, Texts.SharedBy(read.ConvertAll(Coming)));
    }

    /// <summary>Keeps what was typed for <see cref="Resume"/>.</summary>
    /// <param name="key">The key that calls that.</param>
    public void Cancel(Draft draft, string key)
    {
        if (draft.IsChanged)
        {
            cancelled = draft;
            desk.Warn($"Not saved; {key} brings the edit back");
        }
    }

    public Draft Resume()
    {
        Draft draft = cancelled ?? throw new Failure("no edit has been cancelled");
        cancelled = null;
        return draft;
    }

    /// <summary>Asks first when that would write over something that the user has not seen.</summary>
    /// <param name="mayAsk">False when keys may be on their way that would answer. The save is then declined.</param>
    public void Save(Draft draft, Action<SaveOutcome>? done = null, bool mayAsk = true)
    {
        if (!draft.IsChanged)
        {
            done?.Invoke(SaveOutcome.Saved);
            return;
        }

        beingSaved.Add(draft);
        Attempt(draft, accepted: [], mayAsk, outcome =>
        {
            beingSaved.Remove(draft);
            done?.Invoke(outcome);
        });
    }

    private static string Question(Draft draft, List<Surprise> surprises) =>
        surprises switch
        {
            [{ Note: null } only] => $"Another file has taken the name {only.Name}. Save to that?",
            [Surprise only] when draft.Files.Count == 1 =>
                $"The note of {only.Name} has changed meanwhile. Replace it?",
            [Surprise only] => $"Replace the note of {only.Name}?",
            _ => $"Replace the notes of {surprises.Count} files?",
        };

    private List<Surprise> Surprises(Draft draft, List<LocatedFile> files)
    {
        // Any trouble is for the write to tell of.
        using Notebook notebook = new(desk.Settings, desk.Variables, Reporting.Nowhere, TimeSpan.FromSeconds(1));
        bool isReplaced =
            (draft.Files, files) is ([ChosenFile chosen], [LocatedFile found]) && chosen.IsReplacedBy(found);
        List<Surprise> surprises = [];
        foreach (NotedFile file in new NoteReader(notebook).Read(files, Details.None))
        {
            string note = file.State.Shown(draft.Mode)?.Text ?? "";

            // A file that still shows the note is the same to its user, as after a save.
            bool mayBeStranger = isReplaced && (note == "" || note != draft.Start.Note);
            if (draft.WouldLose(note) || mayBeStranger)
            {
                surprises.Add(new Surprise(file.File.Key, draft.WouldLose(note) ? note : null));
            }
        }

        return surprises;
    }

    private static string Outcome(List<TextChange> changes) =>
        changes switch
        {
            [] => "Nothing needed saving",
            [{ Field: Field.Note, After: "" } only] => $"Cleared the note of {only.File.Path.NameText}",
            _ => $"Saved the {Nouns(changes)} of {ChosenFile.Names(changes.Select(change => change.File.Path))}",
        };

    private static string Nouns(List<TextChange> changes) =>
        string.Join(" and ", changes.Select(change => change.Field.Name()).Distinct());

    /// <param name="accepted">What the user has agreed to write over.</param>
    private void Attempt(Draft draft, HashSet<Surprise> accepted, bool mayAsk, Action<SaveOutcome> done)
    {
        List<Surprise> surprises = [];
        desk.Write("Saving", (_, notebook) => Work(notebook), Finish);

        string? Work(Notebook notebook)
        {
            Rewriter rewriter = new(notebook, draft.Mode);
            List<LocatedFile> files = draft.Objection() is { } why
                ? throw new Failure(why)
                : rewriter.Locate(draft.Files);
            surprises = Surprises(draft, files).FindAll(surprise => !accepted.Contains(surprise));
            if (surprises.Count > 0)
            {
                return null;
            }

            rewriter.Write(Field.Note, draft.ChangesNote ? files : [], NoteAfter);
            rewriter.Write(Field.Tags, draft.ChangesTags ? files : [], (_, tags) => draft.TagsAfter(tags));
            desk.Steps.Add(rewriter.AsStep(draft.ChangesNote ? "edit" : "tagging"));
            return Outcome(rewriter.Changes);
        }

        // Asked again under the lock, for a note that came in the last instant.
        string NoteAfter(LocatedFile file, string note) =>
            draft.WouldLose(note) && !accepted.Contains(new Surprise(file.Key, note))
                ? throw new Failure(file.Path, "its note has just been changed")
                : draft.Typed.Note;

        void Finish(bool succeeded)
        {
            if (surprises.Count == 0)
            {
                done(succeeded ? SaveOutcome.Saved : SaveOutcome.Failed);
                return;
            }

            if (!mayAsk)
            {
                done(SaveOutcome.Declined);
                return;
            }

            List<string> lines = [.. surprises.Take(MostToShow).Select(surprise => surprise.Line).OfType<string>()];
            desk.Host.Confirm(Question(draft, surprises), lines.Count > 0 ? "Replace" : "Save", lines, Answered);
        }

        void Answered(bool agreed)
        {
            if (agreed)
            {
                Attempt(draft, [.. accepted, .. surprises], mayAsk, done);
            }
            else
            {
                done(SaveOutcome.Declined);
            }
        }
    }

    /// <param name="Note">The note that would be written over. Null when the surprise is the file itself.</param>
    private sealed record Surprise(BytePath Key, string? Note)
    {
        public string Name => TerminalText.Escape(Key.NameText);

        public string? Line => Note is null ? null : $"{Name}: {TerminalText.EscapeLines(TextLayout.Clip(Note, 2000))}";
    }
}
