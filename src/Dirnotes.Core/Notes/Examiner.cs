using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Identifies files and sets their two homes side by side, within one transaction.</summary>
/// <param name="tables">Null when there is no database.</param>
internal sealed class Examiner(Notebook notebook, Transaction? tables, Surroundings around, Depth depth = Depth.History)
{
    private readonly AttributeHome attributes = notebook.Attributes;
    private readonly Func<string?, long> fingerprintOf = notebook.Attributes.FingerprintOf;

    public Identifier? Identifier { get; } =
        tables is null
            ? null
            : new(tables, around, new Recognition(around, notebook.Database, notebook.Attributes)) { Depth = depth };

    /// <summary>What is known of a file when the database cannot be read.</summary>
    public static NotedFile WithoutDatabase(LocatedFile file, AttributeReading attribute) =>
        new(file, null, new NoteState(attribute.Note, null, Drift.DatabaseUnread));

    public NotedFile Examine(LocatedFile file) => Examine(file, attributes.Read(file));

    public NotedFile Examine(LocatedFile file, AttributeReading attribute, params ReadOnlySpan<BytePath> aliases)
    {
        Identity? identity = around.Sight(file) is not { } sighting
            ? null
            : Identifier?.Identify(sighting, attribute.Note?.Text, aliases)
                ?? new Identity(sighting, Evidence.None, null, []);
        return Compare(file, identity, attribute);
    }

    public NotedFile Compare(LocatedFile file, Identity? identity, AttributeReading attribute)
    {
        // Where the texts agree, three calls are saved.
        bool differs = attribute.IsReadable && attribute.Note?.Text != identity?.History.Note?.Text;
        bool isUnsigned = differs && attribute.Note is { Author: null, Date: null };
        attribute = isUnsigned && attributes.Read(file, signed: true) is { Note: not null } signed ? signed : attribute;
        NoteState state = new(attribute.Note, null);
        return new NotedFile(file, null, state, differs ? attributes.AheadSince(file) : null)
        {
            HasAttributes = attribute.IsReadable,
        }.As(identity, fingerprintOf);
    }

    /// <summary>Looks in a known file's place, and then near it.</summary>
    /// <param name="file">The file, if it was found and is identified as this one.</param>
    public Whereabouts Follow(KnownFile record, out NotedFile? file)
    {
        NotedFile? IfIt(LocatedFile? there) =>
            there is not null
            && Examine(there, attributes.Read(there), record.Name) is { Identity: { } identity } noted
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
}
