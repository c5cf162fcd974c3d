using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;

namespace Dirnotes.Search;

/// <summary>Changes files' tags. All the changes made through one instance form one operation.</summary>
internal sealed class Tagging(Notebook notebook, Operation? operation = null)
{
    private readonly NoteWriter writer = new(notebook, operation) { Field = Field.Tags };

    /// <summary>The names in a list that a user has typed, with commas between.</summary>
    public static string[] Parse(string list) =>
        Array.ConvertAll(list.Split(','), name =>
            TagSet.Objection(name) is { } wrong ? throw new Failure(wrong) : name.Trim()
        );

    /// <summary>
    /// Changes each file's tags, and returns how many files were written. A file that already has the resulting tags in
    /// both homes gets no entry.
    /// </summary>
    public int Change(IEnumerable<LocatedFile> files, Func<string[], IEnumerable<string>> change)
    {
        Revision? Revise(NotedFile file)
        {
            string had = file.State.Shown?.Text ?? "";
            string wanted = TagSet.Text(change(TagSet.Names(had)));
            return wanted != had ? new Revision(wanted)
                : file.State is { Differs: true, Drift: Drift.Late or Drift.Edited } ? new Revision(Note: null)
                : null;
        }

        return files.Chunk(NoteWriter.Portion).Sum(portion => writer.Write(portion, Revise).Count);
    }
}
