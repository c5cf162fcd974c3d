using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>A source's note that a file does not take.</summary>
internal sealed record Conflict(BytePath Source, string Theirs, string Kept);

/// <summary>A table's row that a later one for the same file has overruled.</summary>
internal sealed record OverruledRow(BytePath Source, int Line, int LaterLine);

/// <summary>What an import does to one file.</summary>
internal sealed record ImportPlan
{
    /// <summary>Entries to add under their own dates.</summary>
    public List<Entry> Merged { get; init; } = [];

    /// <summary>The note that the file has after the import. Null when the note does not change.</summary>
    public Note? Note { get; init; }

    /// <summary>Whether <see cref="Note"/> comes from a merged entry, and so needs no new entry.</summary>
    public bool IsMergedNote { get; init; }

    public IReadOnlyList<Conflict> Conflicts { get; init; } = [];

    public IReadOnlyList<OverruledRow> Overruled { get; init; } = [];

    /// <summary>Whether a source ends with a note that the file has had, and that was cleared.</summary>
    public bool HasClearedNote { get; init; }

    public bool StaysCleared => HasClearedNote && Note is null or { Text: "" };

    public bool IsEmpty => Merged.Count == 0 && Note is null;

    /// <summary>A file that only gains history, and refuses the note, counts as conflicting instead.</summary>
    public bool CountsAsImported => !IsEmpty && (Note is not null || Conflicts.Count == 0);

    public bool CountsAsUnchanged => IsEmpty && Conflicts.Count == 0;

    public Revision? Revision =>
        IsEmpty ? null : new Revision(IsMergedNote ? null : Note) { Merged = Merged, IsChecked = true };
}
