using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>A file with its identity, and what both homes hold of its note and its tags.</summary>
internal sealed record NotedFile(Identity Identity, NoteState OfNote, NoteState Tags)
{
    /// <summary>The field that <see cref="State"/> and <see cref="History"/> are about.</summary>
    public Field Field { get; init; }

    public LocatedFile File => Identity.File.File;

    public KnownFile Known => Identity.Known;

    public NoteState State => StateOf(Field);

    public History History => Known.HistoryOf(Field);

    /// <summary>In a synced folder, the entry that lost a conflict with the current note.</summary>
    public Entry? Rival => Identity.Folder is null ? null : Known.Notes.Rival;

    /// <summary>Whether either home has ever had anything in this field.</summary>
    public bool IsInUse => State.InAttributes is not null || History.Newest is not null;

    /// <summary>Whether neither home knows anything of the file.</summary>
    public bool IsBare =>
        Known is { Id: 0, Entries.Count: 0 } && Identity.File.Held is { IsEmpty: true, Obsolete.Count: 0 };

    /// <summary>The file once for each field.</summary>
    public NotedFile[] Fields => [In(Field.Note), In(Field.Tags)];

    public static NotedFile Of(Identity identity) =>
        new(identity, new HomeRule(identity, Field.Note).Apply(), new HomeRule(identity, Field.Tags).Apply());

    /// <summary>Whether the file is recorded under another of its hard links, which is still there.</summary>
    public bool IsOtherLink(DiskView disk) =>
        Known.Seen is { } seen
        && seen.Path != File.Key
        && disk.FileAt(disk.PlaceOf(seen)) is { } other
        && other.Key != File.Key
        && other.IsSameFile(Identity.File);

    public NoteState StateOf(Field kind) => kind == Field.Note ? OfNote : Tags;

    public NotedFile In(Field kind) => kind == Field ? this : this with { Field = kind };

    public ListedFile AsListed(Details details = Details.None) =>
        new(File.Path, File.Key, File.Status.Kind)
        {
            State = OfNote,
            Tags = Tags,
            Status = File.Status,
            Id = Known.Id,
            Rival = Rival,
            HasChanged = details.HasFlag(Details.Change) && ContentChange.IsSinceNote(this),
        };

    /// <summary>Its history, ending with the note that is shown even if only the attributes hold that yet.</summary>
    public History Timeline =>
        State.Entry is { } news && State.Shown?.Text != History.Note?.Text ? History.With([news]) : History;
}

/// <summary>Where a known file is now.</summary>
/// <param name="Path">Its last known place, unless it was found.</param>
/// <param name="File">Null unless it was found.</param>
internal sealed record Whereabouts(KnownFile Known, Presence Presence, BytePath Path, NotedFile? File = null);

/// <summary>A file as a listing, a search or a browser has it.</summary>
/// <param name="Path">As the user has named it, or its directory.</param>
/// <param name="Key">Its absolute path.</param>
internal sealed record ListedFile(BytePath Path, BytePath Key, FileKind Kind)
{
    public NoteState State { get; init; } = NoteState.None;

    /// <summary>The state of the file's tags. It may be empty unless the tags were asked for.</summary>
    public NoteState Tags { get; init; } = NoteState.None;

    /// <summary>It may be null unless it was asked for.</summary>
    public FileStatus? Status { get; init; }

    /// <summary>The <see cref="KnownFile.Id"/>, or 0.</summary>
    public long Id { get; init; }

    /// <summary>Only a search has files that are not where they were last seen.</summary>
    public Presence Presence { get; init; }

    /// <summary>As <see cref="NotedFile.Rival"/>.</summary>
    public Entry? Rival { get; init; }

    /// <summary>
    /// Whether its content has changed since its note was written. It needs <see cref="Details.Change"/>.
    /// </summary>
    public bool HasChanged { get; init; }

    public Note? Note => State.Shown;

    /// <summary>The note, or for a file without one the tags. The file's author and date are taken from this.</summary>
    public Note? Signed => Note ?? Tags.Shown;

    /// <summary>
    /// Whether output for other programs marks the two homes as differing. A kind of file that cannot hold attributes
    /// is never marked.
    /// </summary>
    public bool IsMarked =>
        State is { Differs: true, IsInTransit: false, Drift: not Drift.DatabaseUnread } && AttributeHome.CanHold(Kind);
}

/// <summary>What a listing needs beyond names and texts. Each costs calls for every file.</summary>
[Flags]
internal enum Details
{
    None = 0,
    Signature = 1,
    Status = 2,
    Tags = 4,

    /// <summary>Whether the content has changed since the note. That takes the note's date too.</summary>
    Change = 8 | Signature,
}
