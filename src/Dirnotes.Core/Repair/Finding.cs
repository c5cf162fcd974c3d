using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

internal enum Trouble
{
    /// <summary>Nothing to tell the user: only the file's recorded identity is out of date.</summary>
    None,
    AttributeLost,
    NotInDatabase,
    Different,
    Moved,
    Missing,
}

/// <summary>What makes the two homes agree, once the history is at the right path.</summary>
internal enum Remedy
{
    Nothing,

    /// <summary>Write the database's note to the attributes.</summary>
    Restore,

    /// <summary>Add the attributes' note, or its removal, to the history.</summary>
    Record,

    /// <summary>Nobody can tell which is right, so the user must.</summary>
    Undecided,
}

/// <summary>One path that is out of step, and what would mend it.</summary>
/// <param name="Note">The note that it concerns: the one that wins, when one does.</param>
internal sealed record Finding(Suspect Suspect, Trouble Trouble, Remedy Remedy, Note? Note, string? Doubt = null)
{
    public BytePath Path => Suspect.Path;

    public BytePath? From => Suspect.MovedFrom?.Tenancy?.Path ?? Suspect.MovedFrom?.Path;

    public bool IsCertain => Trouble != Trouble.Missing && Remedy != Remedy.Undecided;

    public string Label =>
        Trouble switch
        {
            Trouble.AttributeLost => "attribute lost",
            Trouble.NotInDatabase => "not in the database",
            Trouble.Different => "different",
            Trouble.Moved => "moved",
            _ => "missing",
        };

    /// <summary>The path, or for a move both, ready to show: relative to a directory when within it.</summary>
    public string Paths(BytePath? directory) =>
        TerminalText.Escape(
            From is { } from
                ? $"{from.SeenFrom(directory)} -> {Path.SeenFrom(directory)}"
                : $"{Path.SeenFrom(directory)}"
        );

    /// <summary>What repair does, or what the user can do.</summary>
    public string Advice =>
        (Trouble, Remedy) switch
        {
            (Trouble.Missing, _) when Doubt is not null => $"{Doubt}; set the note on the right one, or prune it",
            (Trouble.Missing, _) => "run repair where the file is now, or prune the note",
            (_, Remedy.Undecided) => $"{Doubt}; choose with --prefer xattr or --prefer db",
            (Trouble.Moved, Remedy.Restore) => "move the history and restore the attribute",
            (Trouble.Moved, _) => "move the history",
            (_, Remedy.Restore) => Note is null
                ? "remove the attribute, as the note was cleared"
                : "restore the attribute from the database",
            _ => Note is null ? "record that the note was removed" : "record the attribute in the database",
        };
}
