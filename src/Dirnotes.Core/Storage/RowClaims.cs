using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>A file whose attributes hold the text of one of a name's rows.</summary>
/// <param name="Row">The index of the newest such row.</param>
internal sealed record Claim(ulong Inode, int Row);

/// <summary>
/// Another program's row knows only a path, a size and a time, in which files can be alike. The one that holds the row's
/// text shows whose it is.
/// </summary>
internal sealed class RowClaims(AttributeHome attributes, Variables variables)
{
    /// <summary>All the files of an archive may be alike, and each would be compared with each.</summary>
    private const int MostTwins = 8;

    private Surroundings Around => field ??= new(variables);

    /// <summary>The claim on the newest row, if there is any. Of equal ones, the recorded file's.</summary>
    public Claim? On(BytePath name, List<KnownFile> records, List<SharedRow> rows)
    {
        if (records.Find(record => record is { HasItsName: true, IsNameOnly: false }) is not { } recorded)
        {
            return null;
        }

        List<LocatedFile> files = LocatedFile.At(name) is { } there ? [there] : [];
        if (!files.Exists(file => IsRecorded(file, recorded)))
        {
            files.AddRange(TwinsOfMoved(recorded));
        }

        return files
            .OrderByDescending(file => IsRecorded(file, recorded))
            .Select(file => ClaimOf(file, rows))
            .OfType<Claim>()
            .MaxBy(claim => claim.Row);
    }

    private static bool IsRecorded(LocatedFile file, KnownFile record) => file.Status.Id.Inode == record.Inode;

    /// <summary>A file that has moved nearby, and those like it. None if it is gone: they may then be its copies.</summary>
    private List<LocatedFile> TwinsOfMoved(KnownFile record)
    {
        BytePath? place = Around.PlaceOf(record);
        IEnumerable<Sighting> Near(KnownFile sought) => Around.Near(sought, place).Take(MostTwins);
        List<LocatedFile> twins =
        [
            .. Near(record)
                .Concat(Near(record with { Volume = null }))
                .Select(twin => twin.File)
                .Where(twin => record.Resembles(twin.Status)),
        ];
        return twins.Exists(twin => IsRecorded(twin, record)) ? twins : [];
    }

    private Claim? ClaimOf(LocatedFile file, List<SharedRow> rows) =>
        attributes.Read(file).Note is { } note && rows.FindLastIndex(row => row.Text == note.Text) is int row and >= 0
            ? new Claim(file.Status.Id.Inode, row)
            : null;
}
