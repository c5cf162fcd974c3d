using Dirnotes.Platform;

namespace Dirnotes.Browsing;

internal enum SaveOutcome
{
    Saved,

    /// <summary>The user would not write over what is there now.</summary>
    Declined,
    Failed,
}

/// <summary>Begins, cancels, resumes and saves drafts.</summary>
internal sealed class Editing(Desk desk)
{
    /// <summary>A larger selection is not read for what its files have in common, and starts empty.</summary>
    private const int MostToRead = 500;

    private readonly List<Draft> beingSaved = [];
    private readonly Stack<Draft> cancelled = [];

    /// <summary>
    /// An append that is being typed, has failed or was cancelled. Its note is the text for the next to start from.
    /// </summary>
    public Draft? Unappended { get; private set; }

    /// <summary>All that has been typed and not saved, the oldest first.</summary>
    public List<Draft> Unsaved => [.. cancelled.Reverse().Append(Unappended).OfType<Draft>()];

    public void KeepUnappended(List<ChosenFile> files, string text) =>
        Unappended = text == "" ? null : new Draft(files, new Texts("", "")).WithNote(text);

    /// <summary>Starts from what the files hold now, or will once the saves that are under way are done.</summary>
    public Draft Begin(List<Row> rows)
    {
        Texts Coming(Row row) =>
            beingSaved
                .Where(draft => draft.Files.Exists(row.Chosen.IsSameAs))
                .Aggregate(row.Texts, (texts, draft) => draft.AppliedTo(texts));
        List<Row> read = rows.Count <= MostToRead ? rows : [];
        Row.Reread(read, desk.Glance);
        return new Draft(rows.ConvertAll(row => row.Chosen), Texts.SharedBy(read.ConvertAll(Coming)));
    }

    /// <summary>Keeps what was typed for <see cref="Resume"/>, or else for <see cref="UnsavedTexts"/>.</summary>
    /// <param name="key">The key that resumes the edit.</param>
    public void Cancel(Draft draft, string key)
    {
        if (draft.IsChanged)
        {
            cancelled.Push(draft);
            desk.Warn($"Not saved; {key} brings the edit back");
        }
    }

    public Draft Resume() =>
        cancelled.TryPop(out Draft? draft) ? draft : throw new Failure("no edit has been cancelled");

    /// <summary>Asks first when that would write over something that the user has not seen.</summary>
    /// <param name="mayAsk">
    /// False when no question can be asked: the terminal has closed, or the user may be typing the next note and would
    /// answer by accident. A save that needs a confirmation is then declined.
    /// </param>
    public void Save(Draft draft, Action<SaveOutcome>? done = null, bool mayAsk = true)
    {
        if (!draft.IsChanged)
        {
            done?.Invoke(SaveOutcome.Saved);
            return;
        }

        beingSaved.Add(draft);
        new Saving(desk, draft, mayAsk, Done).Start();

        void Done(SaveOutcome outcome)
        {
            beingSaved.Remove(draft);
            done?.Invoke(outcome);
        }
    }
}
