using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// One transaction, in which files are identified and their two homes are compared. Disposing it ends the transaction.
/// </summary>
internal sealed class NoteLookup(Notebook notebook, Tables tables, DiskView disk) : IDisposable
{
    private readonly List<PinnedFile> pins = [];

    public Tables Tables => tables;

    public DiskView Disk => disk;

    public Identifier Identifier { get; } = new(tables, disk, notebook.Received);

    /// <summary>Whether the database could not be read, so that the tables are empty.</summary>
    public bool IsUnread { get; init; }

    private bool IsWrite => tables.Turn is not null;

    /// <summary>Reads some files on all cores. An item is null for a file that has gone.</summary>
    public IEnumerable<DiskFile?> Inspect(IReadOnlyList<LocatedFile?> files)
    {
        // A write to a few files keeps them open, and so reaches a file even if that is renamed meanwhile.
        const int MostOpen = 32;
        bool keepsOpen = IsWrite && pins.Count + files.Count <= MostOpen;
        foreach (
            Held? held in files.MapInParallel(file =>
                file is null ? null : disk.Inspect(file, samples: IsWrite, keepsOpen)
            )
        )
        {
            pins.AddRange(held?.Pin is { } pin ? [pin] : []);
            yield return disk.Describe(held?.File, held);
        }
    }

    /// <summary>An item is null for a file that has gone.</summary>
    public IEnumerable<NotedFile?> Examine(IReadOnlyList<LocatedFile?> files) => Inspect(files).Select(Examine);

    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(file))]
    public NotedFile? Examine(DiskFile? file)
    {
        NotedFile? noted = file is null ? null : NotedFile.Of(Identifier.Of(file));
        return !IsUnread || noted is null
            ? noted
            : noted with
            {
                OfNote = Unread(noted.OfNote),
                Tags = Unread(noted.Tags),
            };
    }

    /// <summary>Looks for many known files. Most are in their places, and those are read on all cores.</summary>
    public IEnumerable<Whereabouts> Follow(List<KnownFile> files)
    {
        List<BytePath?> places = files.ConvertAll(known => disk.Resolve(disk.PlaceOf(known.Seen)));
        List<LocatedFile?> there = [.. places.MapInParallel(place => place is null ? null : LocatedFile.At(place))];
        return Examine(there)
            .Select(
                (file, i) =>
                    file?.Known == files[i]
                        ? new Whereabouts(files[i], Presence.Found, file.File.Key, file)
                        : Follow(files[i])
            );
    }

    /// <summary>Looks for a known file in its place, and then near it.</summary>
    public Whereabouts Follow(KnownFile known)
    {
        foreach (DiskFile candidate in Identifier.PlacesOf(known))
        {
            bool isTrashed = Trash.Holds(candidate.Key) && !Trash.Holds(known.Seen?.Path ?? BytePath.Root);
            NotedFile file = Examine(candidate);
            if (file.Known == known || file.Identity.Absorbed.Contains(known))
            {
                return new Whereabouts(file.Known, isTrashed ? Presence.InTrash : Presence.Found, candidate.Key, file);
            }

            // Some desktops trash a file of another drive by copying it into the home.
            if (isTrashed && file.Known.Id == 0 && candidate.IsExactCopyOf(known.Seen!))
            {
                return new Whereabouts(known, Presence.InTrash, candidate.Key);
            }
        }

        return known.Seen is { } seen
            ? new Whereabouts(
                known,
                Absence.CanBeShown(seen, disk) ? Presence.Missing : Presence.OutOfReach,
                disk.PlaceOf(seen) ?? seen.Path
            )
            : new Whereabouts(known, Presence.OutOfReach, known.Logged?.Place ?? BytePath.Root);
    }

    public void Dispose()
    {
        pins.ForEach(pin => pin.Dispose());
        tables.Dispose();
    }

    private static NoteState Unread(NoteState state) =>
        state.HasNews ? new(state.InAttributes, null, Drift.DatabaseUnread) : state;
}
