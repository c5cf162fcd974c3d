using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// One page of a listing, with what the files' attributes and the directory's index tell about their notes. Reading a
/// page does not query the database, so any thread may do it.
/// </summary>
internal sealed class ListingPage(Notebook notebook, LocatedFile directory, DirectoryIndex index, Details details)
{
    public LocatedFile Directory => directory;

    public List<ListedFile> Files { get; } = [];

    /// <summary>Those of the files that have yet to be identified, by their positions among the files.</summary>
    public Dictionary<int, FileReading> Unsure { get; } = [];

    /// <param name="page">Positions in the listing.</param>
    /// <param name="hidden">Whether to list hidden files too.</param>
    public ListingPage Read(Range page, bool hidden)
    {
        // The listing's items are copied in a separate pass first. If they were read between the system calls below,
        // each read would be a CPU cache miss.
        DirectoryListing listing = index.Listing;
        Listed[] entries = new Listed[page.End.Value - page.Start.Value];
        int count = 0;
        for (int i = page.Start.Value; i < page.End.Value; i++)
        {
            if (hidden || !listing.IsHiddenAt(i))
            {
                entries[count++] = new Listed(listing.PathAt(i), listing.KindAt(i), index.ExpectedAt(i));
            }
        }

        Files.Capacity = count;
        foreach ((BytePath path, FileKind kind, Expectation? expected) in entries.AsSpan(..count))
        {
            Add(path, kind, expected);
        }

        return this;
    }

    private static NoteState InBoth(Note? note) => note is null ? NoteState.None : new NoteState(note, note);

    /// <param name="expected">Null when no version could fit the file.</param>
    private void Add(BytePath path, FileKind kind, Expectation? expected)
    {
        AttributeReading attribute = notebook.ReadAttributes(path, kind, details, expected?.Likely ?? Likely.Nothing);
        bool needsEntry = details.HasFlag(Details.Signature) && attribute.Note is not null;
        (NoteState? state, NoteState? tags) = expected switch
        {
            null when details.HasFlag(Details.Change) && needsEntry => (null, null),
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
            Unsure[Files.Count] = new FileReading(directory.Child(path, status), attribute);
        }

        Files.Add(
            new(path, kind, state ?? NoteState.None, wantsStatus ? status : null) { Tags = tags ?? NoteState.None }
        );
    }

    private readonly record struct Listed(BytePath Path, FileKind Kind, Expectation? Expected);
}
