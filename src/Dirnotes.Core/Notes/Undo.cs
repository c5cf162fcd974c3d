using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Brings an earlier text back as a new entry, so that an undo can be undone.</summary>
internal static class Undo
{
    /// <param name="number">The entry to bring back, counting from the oldest as 1. By default, the last that differs from the note.</param>
    public static List<LocatedFile> Run(Notebook notebook, IReadOnlyList<LocatedFile> files, int? number = null)
    {
        Dictionary<LocatedFile, List<HistoryEntry>> histories = [];
        foreach ((int i, List<HistoryEntry> history) in notebook.Histories(files).Index())
        {
            histories[files[i]] = history;
        }

        return new NoteWriter(notebook).Write(files, (file, state) =>
        {
            List<HistoryEntry> history = histories[file];
            string? shown = state.Shown(notebook.Settings.Preferred)?.Text;
            HistoryEntry? entry =
                number is not int n ? history.Find(entry => entry.Note?.Text != shown)
                : n >= 1 && n <= history.Count ? history[^n]
                : throw new Failure(file.Path, $"there is no entry {n}; the history has {history.Count}");

            // Before a file's first note there was none.
            return entry is null && (shown is null || history.Count == 0)
                ? throw new Failure(file.Path, "there is nothing to undo")
                : new Note(entry?.Text ?? "");
        });
    }
}
