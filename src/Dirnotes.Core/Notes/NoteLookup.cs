using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Notes;

/// <summary>How much a caller needs to know of a file's history.</summary>
internal enum Depth
{
    /// <summary>
    /// Only the note. For a file that takes the <see cref="FastPath"/>, the history has just its newest entry.
    /// </summary>
    Note,

    History,

    /// <summary>
    /// The whole history, and a search for the inodes of earlier versions, in case what was taken for a save was really
    /// a different file.
    /// </summary>
    Thorough,
}

/// <summary>
/// Looks up the notes of files within one transaction: it identifies each, and compares its two homes.
/// </summary>
/// <param name="tables">Null when there is no database.</param>
internal sealed class NoteLookup(Notebook notebook, Transaction? tables, DiskView disk, Depth depth = Depth.History)
{
    private readonly Func<string?, long> fingerprintOf = notebook.Attributes.FingerprintOf;

    private FormerPaths FormerPaths => field ??= new(tables!.Catalog);

    private ClaimCollector Collector =>
        field ??= new(tables!, disk, FormerPaths, new FileProbe(notebook.Database, notebook.Attributes));

    private Stamper Stamper => field ??= new(notebook, tables, disk);

    /// <summary>What is known of a file when the database cannot be read.</summary>
    public static NotedFile WithoutDatabase(LocatedFile file, AttributeReading attribute) =>
        new(file, null, Unread(attribute))
        {
            Other = attribute.Tags is { } tags ? new FieldReading(Unread(tags), Circumstances.None) : null,
        };

    public NotedFile Examine(LocatedFile file) => Examine(file, notebook.ReadBoth(file));

    /// <param name="attribute">
    /// The attributes as read by path. They may belong to a different inode than the file's status describes.
    /// </param>
    /// <param name="hints">
    /// The names of further known files that the file may be, besides those that its path and inode lead to.
    /// </param>
    /// <returns>
    /// The file that is at the path. If a save came between the system calls, the result describes the new inode.
    /// </returns>
    public NotedFile Examine(LocatedFile file, AttributeReading attribute, params ReadOnlySpan<BytePath> hints)
    {
        Identity? identity = Identify(file, attribute, hints);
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
                : Compare(pinned.File, Identify(pinned.File, again, hints), again, pinned);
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

    /// <summary>
    /// Compares the attributes of a pinned file with the histories of an identity that the caller has chosen.
    /// </summary>
    public NotedFile Compare(PinnedFile pinned, Identity identity) =>
        Compare(identity.DiskFile.File, identity, notebook.ReadBoth(pinned), pinned);

    /// <summary>Looks for a known file in its place, and then near it.</summary>
    public Whereabouts Follow(KnownFile known)
    {
        BytePath place = disk.PlaceOf(known.Latest) ?? known.Name;
        if (IfItIs(known, disk.FileAt(place)) is { } inPlace)
        {
            return new Whereabouts(known, Presence.Found, place, inPlace);
        }

        foreach (DiskFile near in disk.Nearby.Find(known.Latest, disk.PlaceOf(known.Latest)))
        {
            if (IfItIs(known, near) is { } moved)
            {
                return new Whereabouts(
                    known,
                    Trash.Holds(near.Key) ? Presence.InTrash : Presence.Found,
                    near.Key,
                    moved
                );
            }
        }

        return Whereabouts.NotFound(known, disk);
    }

    /// <summary>A known file without those earlier versions that have turned up nearby as files of their own.</summary>
    public KnownFile WithoutTurnedUp(KnownFile known) =>
        Resolver.Resolve(Collector.CollectForEarlierVersions(known)).PartEndingWith(known, known.Latest);

    private static NoteState Unread(AttributeReading attribute) => new(attribute.Note, null, Drift.DatabaseUnread);

    private static bool Differs(AttributeReading? attribute, Identity? identity, Field kind) =>
        attribute is not null && attribute.Note?.Text != identity?.HistoryOf(kind).Note?.Text;

    private NotedFile? IfItIs(KnownFile known, DiskFile? candidate)
    {
        if (candidate is null)
        {
            return null;
        }

        NotedFile file = Examine(candidate.File, notebook.ReadBoth(candidate.File), known.Name);
        return file.Identity?.Includes(known.Latest.Id) == true ? file : null;
    }

    /// <summary>Null when the file's directory has gone meanwhile.</summary>
    private Identity? Identify(LocatedFile located, AttributeReading attribute, ReadOnlySpan<BytePath> hints)
    {
        if (disk.Describe(located) is not { } file)
        {
            return null;
        }

        if (tables is null)
        {
            return new Identity(file);
        }

        if (depth == Depth.Note && hints.IsEmpty && ByFastPath(file, attribute) is { } unchanged)
        {
            return unchanged;
        }

        List<Claim> claims = Collector.Collect(
            file,
            attribute.Note?.Text,
            hints,
            depth == Depth.Thorough,
            out List<KnownFile> recordedHere
        );
        Identity identity =
            claims.Count == 0
                ? new Identity(file) { Namesakes = recordedHere }
                : Identity.Of(file, Resolver.Resolve(claims), recordedHere) with
                {
                    Claims = claims,
                };

        // A write records a file under the hard link that the user has named.
        return tables.IsWrite && identity.Name != file.Key ? identity with { Name = file.Key } : identity;
    }

    /// <summary>
    /// Identifies a file without the resolver, if its note is the same in both homes and it has no tags. Returns null
    /// for any other file, because that file needs its whole history.
    /// </summary>
    private Identity? ByFastPath(DiskFile file, AttributeReading attribute)
    {
        if (attribute is not { Note: { } note, Tags: null or { Note: null } } || FormerPaths.Of(file).Count > 1)
        {
            return null;
        }

        if (
            tables!.Catalog.Briefly(file.Key) is not { Entries.Count: 1 } version
            || !FastPath.IsRecordedFile(version, file.Status)
        )
        {
            return null;
        }

        bool agrees = version.OfNote.Agrees(note.Text) && (attribute.Tags is null || version.OfTags.Agrees(null));
        Identity identity = Identity.InPlace(file, new KnownFile([version]));
        return agrees && identity.IsStored ? identity : null;
    }

    /// <summary>
    /// Whether the attributes must be read again from a pinned file, because something would be concluded or stored
    /// from them. A reading by path is not safe for that: if <c>sed -i</c> has replaced the file since its status was
    /// taken, the old inode would seem to have lost its note.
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
        OperationId? operation = identity is { IsSuccessor: true } ? identity.HistoryOf(kind).Newest?.Operation : null;
        return new Circumstances
        {
            Mark = notebook.AttributesOf(kind).AheadSince(pinned),
            Stamps = identity is null ? null : Stamper.Read(pinned, identity, kind),
            NewestFinished = operation is null ? null : tables?.Operations?.FinishOf(operation.Value),
        };
    }
}
