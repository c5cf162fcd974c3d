using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

internal static class TableRoot
{
    private const int MostToTry = 1_000;

    /// <summary>
    /// Where a table's paths start when the user has not said. After <c>export -o p/notes.jsonl p</c> they start beside
    /// the table, and taking the current directory would give the note of <c>p/README</c> to <c>README</c>.
    /// </summary>
    public static BytePath Of(Source table, IFormat format)
    {
        // A pipe lies in no directory, and a database has absolute paths.
        BytePath here = FileSystem.Resolve(BytePath.Current);
        bool isFile = FileSystem.Find(table.Path, follow: true)?.Kind == FileKind.Regular;
        if (table.Directory == here || !isFile || format is DirnotesDatabase)
        {
            return here;
        }

        List<string> names =
        [
            .. format
                .Read(table with { Reporter = Reporting.Nowhere })
                .Take(MostToTry)
                .Select(note => EntryMatcher.FromWindows(note.Name))
                .Where(name => name is not ([] or ['/', ..])),
        ];

        // The note of "." fits every directory, so it counts only when it is alone.
        names = names.FindAll(name => name != ".") is [_, ..] others ? others : names;
        bool Fits(BytePath directory) => names.Exists(name => table.Names.Find(directory, name) is not null);
        return !Fits(table.Directory) ? here
            : !Fits(here) ? table.Directory
            : throw table.Broken(
                $"its paths fit both the current directory and {table.Path.Parent}; say which with --root"
            );
    }
}
