using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

internal enum Presence
{
    Found,
    InTrash,
    Missing,

    /// <summary>Its drive is absent or cannot be identified, or its directory may not be read.</summary>
    OutOfReach,
}

/// <summary>Where a known file is now.</summary>
/// <param name="Path">Its last known place, unless it was found.</param>
/// <param name="File">Null unless it was found, in the trash or elsewhere.</param>
internal sealed record Whereabouts(KnownFile Known, Presence Presence, BytePath Path, NotedFile? File = null)
{
    /// <summary>
    /// All the versions whose entries are its history. A file that was found may have more, under other names.
    /// </summary>
    public List<FileVersion> Versions => File?.Identity!.Versions ?? Known.Versions;

    public static Whereabouts NotFound(KnownFile known, DiskView disk) =>
        new(
            known,
            Absence.CanBeShown(known.Latest, disk) ? Presence.Missing : Presence.OutOfReach,
            disk.PlaceOf(known.Latest) ?? known.Name
        );
}
