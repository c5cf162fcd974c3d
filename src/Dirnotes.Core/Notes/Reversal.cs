using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// A change of a note or of tags that is to be taken back. <c>dirnotes undo</c>, <c>dirnotes undo FILE</c> and the
/// browsers differ only in which change they pick. The texts are empty where there was no note.
/// </summary>
internal sealed record Reversal(Field Field, string Before, string After)
{
    public bool ChangesNothing => Before == After;

    /// <summary>What a user is told when <see cref="ApplyTo"/> has no answer.</summary>
    public string Refusal => $"left as it is, since its {Field.Noun()} has been changed again";

    /// <summary>
    /// The change that an operation made to one history. Entries that were written on top of the operation's entries
    /// are ignored.
    /// </summary>
    public static Reversal OfOperation(long operation, History history, Field kind)
    {
        HashSet<EntryId> ownAndLater = [];
        List<Entry> before = [];
        List<Entry> after = [];
        foreach (Entry entry in history.Entries)
        {
            if (entry.Operation == operation)
            {
                ownAndLater.Add(entry.Id);
                after.Add(entry);
            }
            else if (Array.Exists(entry.Parents, ownAndLater.Contains))
            {
                ownAndLater.Add(entry.Id);
            }
            else
            {
                before.Add(entry);
                after.Add(entry);
            }
        }

        return new Reversal(kind, Outcome(before, kind), Outcome(after, kind));
    }

    /// <summary>The change that led to the text that a file shows. Before its first note, a file had none.</summary>
    public static Reversal OfLastChange(History history, Field kind, string shown) =>
        new(kind, history.Entries.LastOrDefault(entry => (entry.Text ?? "") != shown)?.Text ?? "", shown);

    /// <summary>
    /// The text that takes the change back. For tags, that keeps whatever else has been added or removed since. A note
    /// that has been changed again cannot be taken apart like that, and gets null.
    /// </summary>
    /// <param name="shown">The text that the file has now.</param>
    public string? ApplyTo(string shown)
    {
        if (Field == Field.Tags)
        {
            return TagSet.Merge(before: After, ours: shown, theirs: Before);
        }

        return shown == After ? Before : null;
    }

    private static string Outcome(List<Entry> entries, Field kind) =>
        kind == Field.Tags ? TagMerge.Of(entries) : entries.LastOrDefault()?.Text ?? "";
}
