using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;

namespace Dirnotes.Browsing;

/// <summary>One of the two notes of a <see cref="Dispute"/>.</summary>
/// <param name="Label">Says in plain words where the note comes from.</param>
internal sealed record Candidate(string Label, Note? Note);

/// <summary>A file has two notes, and only a person can say which is right.</summary>
/// <param name="First">The note in the attributes, or the later of two edits.</param>
internal sealed record Dispute(string Title, Candidate First, Candidate Second)
{
    /// <summary>Null for a file with one note, or none.</summary>
    public static Dispute? Of(NoteState state, Entry? rival)
    {
        // Only Drift.Unknown needs the user's choice. A repair can settle every other difference between the attributes
        // and the database.
        if (state.Drift == Drift.Unknown)
        {
            return new Dispute(
                "This file has two different notes",
                new Candidate("On the file", state.InAttributes),
                new Candidate("Kept by dirnotes", state.InDatabase)
            );
        }

        return rival is null
            ? null
            : new Dispute(
                "Two edits of this note conflict",
                new Candidate(Label("Later", state.InDatabase?.Author), state.InDatabase),
                new Candidate(Label("Earlier", rival.Author), rival.Note)
            );
    }

    private static string Label(string when, string? author) =>
        author is null ? when : $"{when}, by {TerminalText.Escape(author)}";
}
