using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Notes;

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

    private Stamper Stamper => field ??= new(notebook, tables, around);

    /// <summary>What is known of a file when the database cannot be read.</summary>
    public static NotedFile WithoutDatabase(LocatedFile file, AttributeReading attribute) =>
        new(file, null, Unread(attribute))
        {
            Other = attribute.Tags is { } tags ? new FieldReading(Unread(tags), Circumstances.None) : null,
        };

    public NotedFile Examine(LocatedFile file) => Examine(file, notebook.ReadBoth(file));

    /// <param name="attribute">As read by path, so it may be of another inode than the file's status.</param>
    /// <returns>The file that has the path. After a save that came between the calls, that is the new inode.</returns>
    public NotedFile Examine(LocatedFile file, AttributeReading attribute, params ReadOnlySpan<BytePath> aliases)
    {
        Identity? identity = Identify(file, attribute, aliases);
        if (!NeedsSecondReading(identity, attribute))
        {
            return Compare(file, identity, attribute, pinned: null);
        }

        using PinnedFile? pinned = notebook.PinCurrent(file);
        if (pinned is not null)
        {
            AttributeReading again = attribute.Tags is null
                ? notebook.Attributes.Read(pinned, signed: true)
                : notebook.ReadBoth(pinned);
            bool isUnchanged = pinned.File.Status.IsSameInode(file.Status) && again.HasTextsOf(attribute);
            NotedFile noted = isUnchanged
                ? Compare(file, identity, again, pinned)
                : Compare(pinned.File, Identify(pinned.File, again, aliases), again, pinned);
            if (pinned.HasReachedOneInode)
            {
                return noted;
            }
        }

        return Compare(file, identity, AttributeReading.NeitherSupported, pinned: null) with
        {
            HasVanished = true,
        };
    }

    /// <summary>Sets the attributes of a pinned file beside the histories that the caller has chosen for it.</summary>
    public NotedFile Compare(PinnedFile pinned, Identity identity) =>
        Compare(identity.Sighting.File, identity, notebook.ReadBoth(pinned), pinned);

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

    private static bool Differs(AttributeReading? attribute, Identity? identity, Field kind) =>
        attribute is not null && attribute.Note?.Text != identity?.HistoryOf(kind).Note?.Text;

    private Identity? Identify(LocatedFile file, AttributeReading attribute, ReadOnlySpan<BytePath> aliases) =>
        around.Sight(file) is { } sighting
            ? Identifier?.Identify(sighting, attribute, aliases) ?? Identity.Unknown(sighting)
            : null;

    /// <summary>
    /// Whether anything would be concluded or stored from attributes that were read by path. If <c>sed -i</c> has
    /// replaced the file since its status was taken, the old inode would seem to have lost its note.
    /// </summary>
    private bool NeedsSecondReading(Identity? identity, AttributeReading attribute)
    {
        if (attribute.Error == XattrError.Unsupported)
        {
            return false;
        }

        bool willBeRecorded = tables is { IsWrite: true } && identity is { IsStale: true };
        return willBeRecorded
            || attribute.Error == XattrError.FileNotFound
            || Differs(attribute, identity, Field.Note)
            || Differs(attribute.Tags, identity, Field.Tags);
    }

    private NotedFile Compare(LocatedFile file, Identity? identity, AttributeReading attribute, PinnedFile? pinned)
    {
        FieldReading note = Complete(pinned, identity, Field.Note, attribute);
        return new NotedFile(file, null, note.State)
        {
            Circumstances = note.Circumstances,
            HasAttributes = note.HasAttributes,
            Other = attribute.Tags is { } tags ? Complete(pinned, identity, Field.Tags, tags) : null,
        }.As(identity, fingerprintOf);
    }

    private FieldReading Complete(PinnedFile? pinned, Identity? identity, Field kind, AttributeReading attribute)
    {
        if (pinned is not null && attribute.IsReadable && Differs(attribute, identity, kind))
        {
            return new FieldReading(new NoteState(attribute.Note, null), LookInto(pinned, identity, kind));
        }

        return attribute is { Note: null, IsReadable: true }
            ? FieldReading.None
            : new FieldReading(new NoteState(attribute.Note, null), Circumstances.None, attribute.IsReadable);
    }

    private Circumstances LookInto(PinnedFile pinned, Identity? identity, Field kind)
    {
        long? operation =
            identity?.Evidence == Evidence.Continuation ? identity.HistoryOf(kind).Newest?.Operation : null;
        return new Circumstances
        {
            Mark = notebook.AttributesOf(kind).AheadSince(pinned),
            Stamps = identity is null ? null : Stamper.Read(pinned, identity, kind),
            NewestFinished = operation is null ? null : tables?.Operations?.FinishOf(operation.Value),
        };
    }
}
