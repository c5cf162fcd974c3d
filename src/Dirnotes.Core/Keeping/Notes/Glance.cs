using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Interop;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Storage;

namespace Dirnotes.Core.Keeping.Notes;

/// <summary>
/// A page of a listing, as far as the attributes and the directory's index tell. It asks no database, so any thread
/// may take one.
/// </summary>
internal sealed class Glance(Notebook notebook, LocatedFile directory, DirectoryIndex index, Details details)
{
    public List<ListedFile> Files { get; } = [];

    /// <summary>Those of the files that have yet to be identified.</summary>
    public List<UnsureFile> Unsure { get; } = [];

    /// <param name="page">Positions in the listing.</param>
    /// <param name="hidden">Whether to list hidden files too.</param>
    public Glance At(Range page, bool hidden)
    {
        DirectoryListing listing = index.Listing;
        Files.Capacity = page.End.Value - page.Start.Value;
        for (int i = page.Start.Value; i < page.End.Value; i++)
        {
            if (hidden || !listing.IsHiddenAt(i))
            {
                Add(listing.PathAt(i), listing.KindAt(i), index.ExpectedAt(i));
            }
        }

        return this;
    }

    private static NoteState InBoth(Note? note) => note is null ? NoteState.None : new NoteState(note, note);

    /// <param name="expected">Null when no record could fit the file.</param>
    private void Add(BytePath path, FileKind kind, Expectation? expected)
    {
        AttributeReading attribute = notebook.ReadAttributes(path, kind, details, expected?.Likely ?? Likely.Nothing);
        bool needsEntry = details.HasFlag(Details.Signature) && attribute.Note is not null;
        (NoteState? state, NoteState? tags) = expected switch
        {
            null => (index.Unrecorded(attribute.Note), index.Unrecorded(attribute.Tags?.Note)),
            { } agreed when !needsEntry && agreed.IsMetBy(attribute) => (
                InBoth(attribute.Note),
                InBoth(attribute.Tags?.Note)
            ),
            _ => (null, null),
        };

        bool wantsStatus = details.HasFlag(Details.Status);
        FileStatus? status = state is null || wantsStatus ? FileSystem.Find(path) : null;
        if (state is null && status is not null)
        {
            Unsure.Add(new UnsureFile(Files.Count, directory.Child(path, status), attribute));
        }

        Files.Add(
            new(path, kind, state ?? NoteState.None, wantsStatus ? status : null) { Tags = tags ?? NoteState.None }
        );
    }
}

/// <param name="Position">Among the files of its page.</param>
internal sealed record UnsureFile(int Position, LocatedFile File, AttributeReading Attribute);
