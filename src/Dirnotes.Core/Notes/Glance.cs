using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Reads a file without identifying it, which is enough if its attributes hold what the database expects. It does not
/// query the database, so any thread may use it.
/// </summary>
internal sealed class Glance(AttributeHome attributes, Details details)
{
    /// <summary>The file with its note and tags. Null if the file has to be identified.</summary>
    public ListedFile? At(BytePath path, BytePath key, FileKind kind, Expectation? expected)
    {
        XattrFile file = path.Attributes();
        bool hasTags = details.HasFlag(Details.Tags);

        // One call can show that a file has neither a note nor tags.
        bool reads =
            expected != DirectoryIndex.Unsure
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
        return !agrees || (needsEntries && (note ?? tags) is not null)
            ? null
            : new ListedFile(path, key, kind)
            {
                State = InBoth(note),
                Tags = InBoth(tags),
                Status = details.HasFlag(Details.Status) ? FileSystem.Find(path) : null,
                Id = expected?.Id ?? 0,
            };
    }

    private static NoteState InBoth(Note? note) => note is null ? NoteState.None : new NoteState(note, note);
}
