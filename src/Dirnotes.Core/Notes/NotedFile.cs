using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>The extra facts that are looked up only when a field's two homes hold different texts.</summary>
internal sealed record Circumstances
{
    public static readonly Circumstances None = new();

    /// <summary>When a write that the database missed was made.</summary>
    public Instant? Mark { get; init; }

    /// <summary>When the command that wrote the newest entry had written its last attribute.</summary>
    public Instant? NewestFinished { get; init; }

    /// <summary>Null outside a synced folder.</summary>
    public StampReading? Stamps { get; init; }
}

/// <summary>One field of a file, as its two homes have it.</summary>
/// <param name="HasAttributes">False when the file cannot hold attributes, or its attributes may not be read.</param>
internal sealed record FieldReading(NoteState State, Circumstances Circumstances, bool HasAttributes = true)
{
    public static readonly FieldReading None = new(NoteState.None, Circumstances.None);
}

/// <summary>
/// A file with all that is known of one selected field. That field is the note, unless <see cref="In"/> has selected
/// the tags.
/// </summary>
/// <param name="Identity">Null when the database cannot be read, or the file's directory has gone meanwhile.</param>
internal sealed record NotedFile(LocatedFile File, Identity? Identity, NoteState State)
{
    public Field Field { get; init; }

    public Circumstances Circumstances { get; init; } = Circumstances.None;

    /// <summary>When a write that the database missed was made, if the homes differ.</summary>
    public Instant? Mark => Circumstances.Mark;

    public History History => Identity?.HistoryOf(Field) ?? History.Empty;

    /// <summary>False when the file cannot hold attributes, or its attributes may not be read.</summary>
    public bool HasAttributes { get; init; } = true;

    /// <summary>Whether its path led nowhere while it was read. Nothing may be written or stored for it then.</summary>
    public bool HasVanished { get; init; }

    /// <summary>In a synced folder, the entry that lost a conflict with the current note.</summary>
    public Entry? Rival { get; init; }

    /// <summary>
    /// Whether its content has changed since its note was written. False unless <see cref="Details.Change"/> was asked
    /// for.
    /// </summary>
    public bool HasChanged { get; init; }

    /// <summary>The other field. Null when that was not read.</summary>
    public FieldReading? Other { get; init; }

    /// <summary>Whether either home has ever had anything in this field.</summary>
    public bool IsInUse => State.InAttributes is not null || History.Newest is not null;

    /// <summary>
    /// The same file with its other field selected. Null when that field is not in use, or was not read.
    /// </summary>
    public NotedFile? Beside =>
        Other is not null
        && (Other.State.InAttributes is not null || Identity?.HistoryOf(Field.Other()).Newest is not null)
            ? In(Field.Other())
            : null;

    /// <summary>This field, and the other if that is in use.</summary>
    public NotedFile[] Fields => Beside is { } other ? [this, other] : [this];

    /// <summary>Whether its attributes hold a note or tags.</summary>
    public bool HasAttribute => (State.InAttributes ?? Other?.State.InAttributes) is not null;

    /// <summary>Whether the attributes hold a change, in either field, that the histories lack.</summary>
    public bool HasNews => State.HasNews || Other is { State.HasNews: true };

    /// <summary>The stamps on the fields whose attributes differ from their histories.</summary>
    public List<Stamp> FoundStamps => [.. Fields.Select(each => each.Circumstances.Stamps?.Found).OfType<Stamp>()];

    /// <summary>The state of the file's tags. Empty unless the tags were read.</summary>
    public NoteState Tags => Field == Field.Tags ? State : Other?.State ?? NoteState.None;

    public ListedFile AsListed() =>
        new(File.Path, File.Status.Kind, State, File.Status)
        {
            Tags = Tags,
            Rival = Rival,
            HasChanged = HasChanged,
        };

    /// <summary>The same file with the given field selected. That field must have been read.</summary>
    public NotedFile In(Field kind) =>
        kind == Field
            ? this
            : new NotedFile(File, Identity, Other!.State)
            {
                Field = kind,
                Circumstances = Other.Circumstances,
                HasAttributes = Other.HasAttributes,
                HasVanished = HasVanished,
                Other = new FieldReading(State, Circumstances, HasAttributes),
            };

    /// <summary>The same file and attributes, compared with the histories of a given identity.</summary>
    /// <param name="fingerprintOf">As <see cref="AttributeHome.FingerprintOf"/>.</param>
    public NotedFile As(Identity? identity, Func<string?, long> fingerprintOf)
    {
        NoteState? other = Other is null ? null : Comparison.Of(Field.Other(), Other, identity, fingerprintOf);
        return this with
        {
            Identity = identity,
            State = Comparison.Of(
                Field,
                new FieldReading(State, Circumstances, HasAttributes),
                identity,
                fingerprintOf
            ),
            Other = ReferenceEquals(other, Other?.State) ? Other : Other! with { State = other! },
        };
    }

    /// <summary>The entry that would record what the attributes hold.</summary>
    public Entry News()
    {
        if (State.Entry is { } known)
        {
            return known;
        }
        Note found = State.News ?? new Note("");

        // Dolphin changes only the text, so the author and date in the attributes may belong to an earlier entry.
        bool isBorrowed =
            State.Drift != Drift.MissedByDatabase
            && History.Entries.Any(entry =>
                entry.Date == found.Date && entry.Author == found.Author && entry.Text != found.Text
            );
        Moment? signed = isBorrowed ? null : LocalTime.Parse(found.Date);
        Moment written = State.Drift == Drift.MissedByDatabase ? LocalTime.At(Mark!.Value) : signed ?? LocalTime.Now;
        Note note = new(found.Text, isBorrowed ? null : found.Author, signed is null ? written.Date : found.Date);
        EntryId id = Entry.IdFor(note, History.Holds, Field);
        return new Entry(id, note.Text, note.Author, note.Date, written, History.Heads) { Field = Field };
    }

    /// <summary>Its history, ending with the note that is shown even if only the attributes hold that yet.</summary>
    public History Timeline(Home preferred) =>
        State.Shown(preferred)?.Text == History.Note?.Text ? History : History.Of([.. History.Entries, News()]);
}

/// <param name="Status">Null unless it was asked for.</param>
internal sealed record ListedFile(BytePath Path, FileKind Kind, NoteState State, FileStatus? Status)
{
    /// <summary>The state of the file's tags. Empty unless the tags were asked for.</summary>
    public NoteState Tags { get; init; } = NoteState.None;

    /// <summary>As <see cref="NotedFile.Rival"/>.</summary>
    public Entry? Rival { get; init; }

    /// <summary>As <see cref="NotedFile.HasChanged"/>.</summary>
    public bool HasChanged { get; init; }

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
