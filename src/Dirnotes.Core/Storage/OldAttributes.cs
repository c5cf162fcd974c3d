using System.Globalization;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Storage;

/// <summary>
/// The migration of a file's attributes. Formats 2 to 4 put <c>NAME.ahead</c> beside a value that the database had
/// missed, and format 4 put <c>NAME.stamp</c> beside each value in a synced folder. The first stamp replaces them.
/// </summary>
internal static class OldAttributes
{
    /// <summary>Adds what the old attributes say to the reading of a file that has no stamp.</summary>
    public static Held Read(
        Held held,
        IReadOnlyList<XattrName> names,
        XattrName note,
        XattrName tags,
        Func<XattrName, string?> get
    )
    {
        XattrName[] old = [$"{note}.stamp", $"{tags}.stamp", $"{note}.ahead", $"{tags}.ahead"];
        (StampPart? ofNote, StampPart? ofTags) = (PartOf(get(old[0])), PartOf(get(old[1])));

        // The note is under an earlier `xattr_tag`, which only a stamp could have named. It is missing, and not
        // cleared.
        bool hasOtherName =
            held.Note is null
            && names.Any(name => name != $"{note}.author" && $"{name}".EndsWith(".author", StringComparison.Ordinal));
        return held with
        {
            Obsolete = Array.FindAll(old, names.Contains),
            Stamp =
                (ofNote ?? ofTags) is not null || hasOtherName ? new Stamp(Uid: 0, IsSent: true, ofNote, ofTags) : null,
        };
    }

    /// <summary>
    /// Its fields were 1, the text's hash, the writer, the heads, the parents and the UTC, and then more.
    /// </summary>
    private static StampPart? PartOf(string? text) =>
        text?.Split(';') is ["1", var hash, _, var heads, _, var utc, ..]
        && long.TryParse(utc, CultureInfo.InvariantCulture, out long time)
            ? StampPart.Parse($"{hash} {time:x} {heads}")
            : null;
}
