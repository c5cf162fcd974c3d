using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

internal enum Trouble
{
    /// <summary>Nothing to tell the user: only the file's stored version is out of date.</summary>
    None,
    AttributeLost,
    NotInDatabase,
    Different,
    Moved,
    Missing,
    SyncDue,

    /// <summary>Two machines have changed a note, neither knowing of the other. Nothing is out of step.</summary>
    Conflict,
}

/// <summary>What is to be done, beyond storing the file's identity.</summary>
internal enum Remedy
{
    Nothing,

    /// <summary>Write the database's note to the attributes.</summary>
    Restore,

    /// <summary>Add the attributes' note, or its removal, to the history.</summary>
    Record,

    /// <summary>Merge the changes in both homes, and write the result to both.</summary>
    Merge,

    /// <summary>Record that another file has taken a known file's name.</summary>
    Displace,

    /// <summary>Forget a known file that is gone and has no entries.</summary>
    Forget,

    /// <summary>Nobody can tell what is right, so the user must.</summary>
    Undecided,
}

/// <summary>One path that is out of step, and what would mend it.</summary>
/// <param name="Note">The note that it concerns: the one that wins, when one does.</param>
internal sealed record Finding(BytePath Path, Trouble Trouble, Remedy Remedy, Note? Note)
{
    public Field Field { get; init; }

    public NotedFile? File { get; init; }

    /// <summary>The same file's other field, which is mended in the same step.</summary>
    public Finding? Beside { get; init; }

    /// <summary>This finding, and the finding for the other field if there is one.</summary>
    public Finding[] Parts => Beside is null ? [this] : [this, Beside];

    public LostFile? Lost { get; init; }

    /// <summary>Set when the file has moved only because its directory was renamed.</summary>
    public RenamedFolder? Folder { get; init; }

    public BytePath? From { get; init; }

    public string? Doubt { get; init; }

    /// <summary>The file on disk that is most likely to be the missing file.</summary>
    public BytePath? Candidate { get; init; }

    /// <summary>In a conflict, the note that has lost.</summary>
    public Entry? Rival { get; init; }

    public bool IsCertain => Remedy != Remedy.Undecided;

    public string Label =>
        Trouble switch
        {
            Trouble.AttributeLost when Field == Field.Tags => "tags lost",
            Trouble.AttributeLost => "attribute lost",
            Trouble.NotInDatabase => "not in the database",
            Trouble.Different => "different",
            Trouble.Moved => "moved",
            Trouble.SyncDue => "sync due",
            Trouble.Conflict => "conflict",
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
    public string Advice(BytePath? directory) =>
        (Trouble, Remedy) switch
        {
            (Trouble.SyncDue, _) => $"run: {Command(directory)}",
            (Trouble.Conflict, _) => $"{Wording.Quoted(Note)} has won over {Wording.Quoted(Rival!.Note)}; "
                + $"to settle it, write the note again: {Command(directory)}",
            (Trouble.Missing, _) when Candidate is not null => $"{Doubt}; if so: {Command(directory)}",
            (Trouble.Missing, _) =>
                $"{(Doubt is null ? "" : $"{Doubt}; ")}run repair where the file is now, prune the {Field.Name()}, "
                    + $"or: {Command(directory)}",
            (_, Remedy.Undecided) =>
                $"{Doubt}; --prefer xattr takes the file as it is, and this the database's {Field.Name()}: "
                    + $"{Command(directory)}",
            (Trouble.Moved, Remedy.Restore) => "move the history and restore the attribute",
            (Trouble.Moved, _) => "move the history",
            (_, Remedy.Merge) when Field == Field.Tags => "merge the tags of both homes",
            (_, Remedy.Merge) => "record the attribute in the history, and restore the newer note",
            (_, Remedy.Restore) when Field == Field.Tags => "restore the tags from the database",
            _ when Field == Field.Tags => "record the tags in the database",
            (_, Remedy.Restore) => Note is null
                ? "remove the attribute, as the note was cleared"
                : "restore the attribute from the database",
            _ => Note is null ? "record that the note was removed" : "record the attribute in the database",
        };

    /// <summary>The command that would settle a doubt, to be run in a directory. Null when there is none.</summary>
    public string? Command(BytePath? directory)
    {
        string Word(BytePath path) => ShellWord.For(path.SeenFrom(directory));
        return (Trouble, Remedy) switch
        {
            (Trouble.Missing, _) =>
                $"dirnotes repair --move {Word(Path)} {(Candidate is null ? "NEW" : Word(Candidate))}",
            (Trouble.SyncDue, _) => $"dirnotes sync {Word(Path)}",
            (Trouble.Conflict, _) when Note is null => $"dirnotes clear {Word(Path)}",
            (Trouble.Conflict, _) => $"dirnotes set --from {Word(Path)} {Word(Path)}",
            (_, Remedy.Undecided) => $"dirnotes repair --prefer db {Word(Path)}",
            _ => null,
        };
    }
}
