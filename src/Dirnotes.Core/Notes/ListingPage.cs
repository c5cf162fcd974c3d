using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Notes;

/// <summary>
/// One page of a listing, with what the files' attributes and the directory's index tell about their notes. Reading a
/// page does not query the database, so any thread may do it.
/// </summary>
internal sealed class ListingPage(
    AttributeHome attributes,
    LocatedFile directory,
    DirectoryIndex index,
    Details details
)
{
    public LocatedFile Directory => directory;

    public List<ListedFile> Files { get; } = [];

    /// <summary>Those of the files that have yet to be identified, by their positions among the files.</summary>
    public Dictionary<int, Held> Unsure { get; } = [];

    /// <param name="page">Positions in the listing.</param>
    /// <param name="hidden">Whether to list hidden files too.</param>
    public ListingPage Read(Range page, bool hidden, DiskView disk)
    {
        for (int i = page.Start.Value; i < page.End.Value; i++)
        {
            if (hidden || !index.Listing.IsHiddenAt(i))
            {
                Add(index.Listing.PathAt(i), index.Listing.KindAt(i), index.Expected[i], disk);
            }
        }

        return this;
    }

    private static NoteState InBoth(Note? note) => note is null ? NoteState.None : new NoteState(note, note);

    private void Add(BytePath path, FileKind kind, Expectation? expected, DiskView disk)
    {
        XattrFile file = path.Attributes();
        bool hasTags = details.HasFlag(Details.Tags);

        // One call can show that a file has neither a note nor tags.
        bool mayAgree = expected != DirectoryIndex.Unsure;
        bool reads =
            mayAgree
            && AttributeHome.CanHold(kind)
            && (expected is not null || !hasTags || attributes.MayBeNoted(file));
        Note? note = reads ? attributes.Glance(file, Field.Note) : null;
        Note? tags = reads && hasTags ? attributes.Glance(file, Field.Tags) : null;

        bool agrees =
            (expected?.Note ?? 0) == Fingerprint.Of(note?.Text)
            && (!hasTags || (expected?.Tags ?? 0) == Fingerprint.Of(tags?.Text));

        // An author or a date that the attributes lack may be in the entries, and so is the content at the time of the
        // note.
        note = note is not null && details.HasFlag(Details.Signature) ? attributes.Signed(file, note) : note;
        bool needsEntries =
            details.HasFlag(Details.Change)
            || (details.HasFlag(Details.Signature) && note is not { Author: not null, Date: not null });
        bool isSure = agrees && !(needsEntries && (note ?? tags) is not null);
        FileStatus? status = !isSure || details.HasFlag(Details.Status) ? FileSystem.Find(path) : null;
        if (!isSure && status is not null && disk.Inspect(directory.Child(path, status)) is { } held)
        {
            Unsure[Files.Count] = held;
        }

        Files.Add(
            new(path, kind, InBoth(note), details.HasFlag(Details.Status) ? status : null) { Tags = InBoth(tags) }
        );
    }
}
