using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Identification;
using Dirnotes.Core.Keeping.Storage;

namespace Dirnotes.Core.Keeping.Notes;

/// <summary>Identifies files and sets their two homes side by side, within one transaction.</summary>
/// <param name="tables">Null when there is no database.</param>
internal sealed class Examiner(Notebook notebook, Transaction? tables, Surroundings around, Depth depth = Depth.History)
{
    private readonly Func<string?, long> fingerprintOf = notebook.Attributes.FingerprintOf;

    public Identifier? Identifier { get; } =
        tables is null
            ? null
            : new(tables, around, new Recognition(tables, around, notebook.Database, notebook.Attributes))
            {
                Depth = depth,
            };

    /// <summary>What is known of a file when the database cannot be read.</summary>
    public static NotedFile WithoutDatabase(LocatedFile file, AttributeReading attribute) =>
        new(file, null, Unread(attribute))
        {
            Other = attribute.Tags is { } tags ? new FieldReading(Unread(tags)) : null,
        };

    public NotedFile Examine(LocatedFile file) => Examine(file, notebook.ReadBoth(file));

    public NotedFile Examine(LocatedFile file, AttributeReading attribute, params ReadOnlySpan<BytePath> aliases)
    {
        Identity? identity = around.Sight(file) is not { } sighting
            ? null
            : Identifier?.Identify(sighting, attribute, aliases) ?? Identity.Unknown(sighting);
        return Compare(file, identity, attribute);
    }

    public NotedFile Compare(LocatedFile file, Identity? identity, AttributeReading attribute)
    {
        FieldReading note = Complete(file, identity, Field.Note, attribute);
        return new NotedFile(file, null, note.State, note.Mark)
        {
            HasAttributes = note.HasAttributes,
            Other = attribute.Tags is { } tags ? Complete(file, identity, Field.Tags, tags) : null,
        }.As(identity, fingerprintOf);
    }

    /// <summary>Looks in a known file's place, and then near it.</summary>
    /// <param name="file">The file, if it was found and is identified as this one.</param>
    public Whereabouts Follow(KnownFile record, out NotedFile? file)
    {
        NotedFile? IfIt(LocatedFile? there) =>
            there is not null
            && Examine(there, notebook.ReadBoth(there), record.Name) is { Identity: { } identity } noted
            && identity.Includes(record.Id)
                ? noted
                : null;

        BytePath place = around.PlaceOf(record) ?? record.Name;
        if ((file = IfIt(around.SightAt(place)?.File)) is not null)
        {
            return new Whereabouts(Presence.Found, place, file.File);
        }

        Whereabouts where = Identifier!.Seek(record);
        file = record.IsNameOnly ? null : IfIt(where.File);
        return where;
    }

    private static NoteState Unread(AttributeReading attribute) => new(attribute.Note, null, Drift.DatabaseUnread);

    /// <summary>Reads the signature and the mark too, unless the texts agree, which saves three calls.</summary>
    private FieldReading Complete(LocatedFile file, Identity? identity, Field kind, AttributeReading attribute)
    {
        if (!attribute.IsReadable || attribute.Note?.Text == identity?.HistoryOf(kind).Note?.Text)
        {
            return attribute is { Note: null, IsReadable: true }
                ? FieldReading.None
                : new FieldReading(new NoteState(attribute.Note, null), null, attribute.IsReadable);
        }

        AttributeHome home = notebook.AttributesOf(kind);
        Note? signed =
            kind == Field.Note && attribute.Note is { Author: null, Date: null }
                ? home.Read(file, signed: true).Note
                : null;
        return new FieldReading(new NoteState(signed ?? attribute.Note, null), home.AheadSince(file));
    }
}
