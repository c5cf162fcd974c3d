using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>What an undo did to one file.</summary>
/// <param name="Text">Empty when it now has no note.</param>
internal sealed record Restored(BytePath Path, string Text)
{
    public Field Field { get; init; }

    /// <summary>Whether the file was not found, so that only the database has changed.</summary>
    public bool IsAway { get; init; }
}

/// <summary>Brings an earlier text back as a new entry, so that an undo can be undone.</summary>
internal static class Undo
{
    /// <summary>
    /// Takes back each file's last change. That is the change to its tags if a command changed them after the note, and
    /// otherwise the change to its note.
    /// </summary>
    public static List<Restored> Latest(Notebook notebook, IReadOnlyList<LocatedFile> files)
    {
        static bool WasTaggedLast(NotedFile file) =>
            file.Known.Tags.Newest is { Operation: { } tagging } tags
            && !file.State.HasNews
            && (file.History.Newest is not { } note || (note.Operation != tagging && note.ListedAt < tags.ListedAt));

        List<NotedFile> noted = new NoteReader(notebook).Read(files);
        List<LocatedFile> Those(bool tagged) =>
            noted.FindAll(file => WasTaggedLast(file) == tagged).ConvertAll(file => file.File);
        Operation operation = new(notebook.Author);
        return
        [
            .. Run(notebook, Those(tagged: false), null, Field.Note, operation),
            .. Run(notebook, Those(tagged: true), null, Field.Tags, operation),
        ];
    }

    /// <param name="number">
    /// The entry to bring back, counting from the oldest as 1. By default, the last that differs from the note.
    /// </param>
    public static List<Restored> Run(
        Notebook notebook,
        IReadOnlyList<LocatedFile> files,
        int? number,
        Field kind = Field.Note,
        Operation? operation = null
    )
    {
        Dictionary<BytePath, string> texts = [];
        List<LocatedFile> written = new NoteWriter(notebook, operation) { Field = kind }.Write(
            files,
            file => new Revision(texts[file.File.Key] = Earlier(file, file.State.Shown?.Text, number))
        );
        return written.ConvertAll(file => new Restored(file.Path, texts[file.Key]) { Field = kind });
    }

    private static string Earlier(NotedFile file, string? shown, int? number)
    {
        IReadOnlyList<Entry> entries = file.History.Entries;
        if (number is int n)
        {
            return n >= 1 && n <= entries.Count
                ? entries[n - 1].Text ?? ""
                : throw new Failure(file.File.Path, $"there is no entry {n}; the history has {entries.Count}");
        }

        Reversal last = Reversal.OfLastChange(file.History, file.Field, shown ?? "");
        return last.ChangesNothing
            ? throw new Failure(file.File.Path, "there is nothing to undo")
            : last.ApplyTo(last.After)!;
    }
}
