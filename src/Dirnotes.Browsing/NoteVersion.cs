using Dirnotes.Core.Values;

namespace Dirnotes.Browsing;

/// <summary>One entry of a note's history, as a browser shows it.</summary>
/// <param name="Number">As <c>dirnotes history</c> counts, from 1.</param>
/// <param name="Before">Null for the first.</param>
internal sealed record NoteVersion(int Number, Entry Entry, Entry? Before)
{
    /// <summary>Empty for a clearing.</summary>
    public string Text => Entry.Note?.Text ?? "";

    public List<DiffPiece> Changes() => WordDiff.Between(Before?.Note?.Text ?? "", Text);

    /// <summary>Newest first.</summary>
    public static List<NoteVersion> AllOf(History history)
    {
        List<NoteVersion> versions = [];
        for (int i = history.Entries.Count - 1; i >= 0; i--)
        {
            versions.Add(new NoteVersion(i + 1, history.Entries[i], i > 0 ? history.Entries[i - 1] : null));
        }

        return versions;
    }
}
