using System.Globalization;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// The earlier part of a path's history, written for a file that has left it. When a note is written for the newcomer,
/// the old file's record is set aside under the name <c>ROWID:PATH</c>, so that a repair can still give it what is its own.
/// </summary>
/// <param name="LastEntry">The rowid of the last entry that was the old file's.</param>
internal sealed record Tenancy(BytePath Path, long LastEntry)
{
    public BytePath RecordName => new($"{LastEntry}:{Path}");

    public static Tenancy? Named(BytePath name) =>
        !name.IsAbsolute
        && name.ToString().Split(':', 2) is [string id, string path]
        && long.TryParse(id, CultureInfo.InvariantCulture, out long entry)
            ? new Tenancy(new BytePath(path), entry)
            : null;
}
