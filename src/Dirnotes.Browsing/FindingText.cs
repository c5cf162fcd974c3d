using Dirnotes.Core.Repair;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>How the commands and the browsers word a finding of a repair.</summary>
internal static class FindingText
{
    extension(Finding finding)
    {
        public string Label =>
            finding.Trouble switch
            {
                Trouble.AttributeLost when finding.Field == Field.Tags => "tags lost",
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
                finding.From is { } from
                    ? $"{from.SeenFrom(directory)} -> {finding.Path.SeenFrom(directory)}"
                    : $"{finding.Path.SeenFrom(directory)}"
            );

        /// <summary>What repair does, or what the user can do.</summary>
        public string Advice(BytePath? directory) =>
            (finding.Trouble, finding.Remedy) switch
            {
                (Trouble.SyncDue, _) => $"run: {finding.Command(directory)}",
                (Trouble.Conflict, _) =>
                    $"{Note.Quoted(finding.Note)} has won over {Note.Quoted(finding.Rival!.Note)}; "
                        + $"to settle it, write the note again: {finding.Command(directory)}",
                (Trouble.Missing, _) when finding.Candidate is not null =>
                    $"{finding.Doubt}; if so: {finding.Command(directory)}",
                (Trouble.Missing, _) =>
                    $"{(finding.Doubt is null ? "" : $"{finding.Doubt}; ")}run repair where the file is now, "
                        + $"prune the {finding.Field.Name()}, "
                        + $"or: {finding.Command(directory)}",
                (_, Remedy.Undecided) => $"{finding.Doubt}; --prefer xattr takes the file as it is, "
                    + $"and this the database's {finding.Field.Name()}: "
                    + $"{finding.Command(directory)}",
                (Trouble.Moved, Remedy.Restore) => "move the history and restore the attribute",
                (Trouble.Moved, _) => "move the history",
                (_, Remedy.Merge) when finding.Field == Field.Tags => "merge the tags of both homes",
                (_, Remedy.Merge) => "record the attribute in the history, and restore the newer note",
                (_, Remedy.Restore) when finding.Field == Field.Tags => "restore the tags from the database",
                _ when finding.Field == Field.Tags => "record the tags in the database",
                (_, Remedy.Restore) => finding.Note is null
                    ? "remove the attribute, as the note was cleared"
                    : "restore the attribute from the database",
                _ => finding.Note is null ? "record that the note was removed" : "record the attribute in the database",
            };

        /// <summary>The command that would settle a doubt, to be run in a directory. Null when there is none.</summary>
        public string? Command(BytePath? directory)
        {
            string Word(BytePath path) => ShellWord.For(path.SeenFrom(directory));
            return (finding.Trouble, finding.Remedy) switch
            {
                (Trouble.Missing, _) => $"dirnotes repair --move {Word(finding.Path)} "
                    + $"{(finding.Candidate is null ? "NEW" : Word(finding.Candidate))}",
                (Trouble.SyncDue, _) => $"dirnotes sync {Word(finding.Path)}",
                (Trouble.Conflict, _) when finding.Note is null => $"dirnotes clear {Word(finding.Path)}",
                (Trouble.Conflict, _) => $"dirnotes set --from {Word(finding.Path)} {Word(finding.Path)}",
                (_, Remedy.Undecided) => $"dirnotes repair --prefer db {Word(finding.Path)}",
                _ => null,
            };
        }
    }
}
