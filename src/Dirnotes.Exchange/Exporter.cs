using System.Text;
using System.Text.Unicode;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Exchange;

/// <summary>Writes the notes of a tree in other formats.</summary>
/// <param name="where">Which files to export.</param>
/// <param name="overwrites">Whether an export in place replaces a text that someone else wrote.</param>
internal sealed class Exporter(Tree tree, Condition where, bool overwrites)
{
    private readonly IReporter reporter = tree.Notebook.Reporter;
    private readonly NoteReader reader = new(tree.Notebook);
    private long listed;

    /// <summary>The files for a table or a report, those without a note or tags included.</summary>
    public IEnumerable<ListedFile> Listed() =>
        tree.Files(Details.Signature | Details.Tags | where.Needs).Where(where.Matches);

    /// <summary>The files with their histories.</summary>
    public IEnumerable<NotedFile> Noted() => Wanted([tree.Root]).Concat(tree.Listings().SelectMany(Wanted));

    public IEnumerable<JsonLine> JsonLines(bool history) =>
        Noted()
            .SelectMany(file =>
                history
                    ? file
                        .Fields.SelectMany(each => each.Timeline.Entries)
                        .Select(entry => JsonLine.Of(PathOf(file.File.Key), entry))
                    : Current(file)
            );

    public IEnumerable<string> CsvLines(IEnumerable<ListedFile> files, string[] valueNames)
    {
        yield return Csv.Header(valueNames);
        foreach (ListedFile file in files)
        {
            string row = Csv.Row(PathOf(file.Key).ToString(), file, valueNames);
            if (!Utf8.IsValid(PathOf(file.Key).Bytes))
            {
                reporter.Fail(new Failure(file.Path, "skipped: CSV cannot hold a name that is not UTF-8; jsonl can"));
            }
            else if (IsPlainText(row, file.Path, "CSV"))
            {
                yield return row;
            }
        }
    }

    /// <summary>Returns how many notes the sidecars hold afterwards.</summary>
    public int WriteSidecars(ISidecarFormat format, Encoding? encoding) =>
        reporter
            .AttemptEach(tree.Listings(), listing =>
            {
                int count = 0;
                SidecarFile.Update(
                    listing.Directory.Path,
                    format.FileName,
                    encoding,
                    backup: format is Descriptions,
                    source =>
                    {
                        ISidecar sidecar = format.Open(source);
                        bool hasChanged = false;
                        void Set(NotedFile file, string? text)
                        {
                            hasChanged |= sidecar.Set(file.File.Key.NameText, text) is { } objection
                                ? throw new Failure(file.File.Path, $"skipped: {objection}")
                                : true;
                        }

                        count = Write(Wanted(listing), format, file => sidecar.Find(file.File.Key.NameText), Set);
                        return hasChanged ? sidecar.ToBytes() : source.Bytes;
                    }
                );
                return count;
            })
            .Sum();

    public int WriteFinderAttributes()
    {
        FinderAttribute finder = new();
        string? Find(NotedFile file) =>
            finder
                .Read(new Source(file.File.Path, file.File.Path.Parent, new NameMatcher()))
                .FirstOrDefault(found => found.Field == Field.Note)
                ?.Note.Text;
        return Write(Noted(), finder, Find, (file, text) => finder.Write(file.File.Path, text));
    }

    private BytePath PathOf(BytePath key) => key.SeenFrom(tree.Root.Key);

    private List<NotedFile> Wanted(DirectoryListing listing)
    {
        reporter.ShowProgress(new JobProgress($"{listing.Directory.Key}", listed += listing.Unsorted.Count));
        return Wanted(
            listing
                .Entries.MapInParallel(entry =>
                    FileSystem.Find(entry.Path) is { } status ? listing.Directory.Child(entry.Path, status) : null
                )
                .OfType<LocatedFile>()
        );
    }

    private List<NotedFile> Wanted(IEnumerable<LocatedFile> files) =>
        reader.Read(files).FindAll(file => where.Matches(file.AsListed(where.Needs)));

    private JsonLine[] Current(NotedFile file)
    {
        (BytePath path, Note? note, Note? tags) = (PathOf(file.File.Key), file.State.Shown, file.Tags.Shown);
        JsonLine line = note is null
            ? JsonLine.Of(path, value: null)
            : JsonLine.Of(
                path,
                file.Timeline.Newest! with
                {
                    Text = note.Text,
                    Author = note.Author,
                    Date = note.Date,
                }
            );
        return (note ?? tags) is null ? [] : [line with { Tags = tags is null ? null : TagSet.Names(tags.Text) }];
    }

    /// <summary>
    /// Brings a format's texts in line with the notes, and returns how many notes it then holds. A text that is not in
    /// the file's history was written by someone else. No history could bring that text back, so it is replaced only
    /// on request.
    /// </summary>
    private int Write(
        IEnumerable<NotedFile> files,
        IFormat format,
        Func<NotedFile, string?> find,
        Action<NotedFile, string?> set
    ) =>
        reporter
            .AttemptEach(
                files.Where(file => IsPlainText(file.State.Shown?.Text ?? "", file.File.Path, format.Name)),
                file =>
                {
                    (string? there, string? ours) = (
                        find(file),
                        format.AsStored(file.State.Shown?.Text ?? "") is { Length: > 0 } text ? text : null
                    );
                    bool isForeign =
                        there is not null
                        && there != ours
                        && !file.History.Entries.Any(entry => format.AsStored(entry.Text ?? "") == there);
                    if (isForeign && ours is not null)
                    {
                        reporter.Warn(
                            overwrites
                                ? $"{file.File.Path}: replacing its {format.Name} entry, which was: {there}"
                                : $"{file.File.Path}: keeping its {format.Name} entry, which only --overwrite replaces: {there}"
                        );
                    }

                    bool isKept = isForeign && (!overwrites || ours is null);
                    if (!isKept && ours != there)
                    {
                        set(file, ours);
                    }

                    return !isKept && ours is not null ? 1 : 0;
                }
            )
            .Sum();

    /// <summary>
    /// Whether a text can be exported. A text with a NUL or invalid UTF-8 is reported and skipped, because it would
    /// stop an import from reading the other notes in the same file.
    /// </summary>
    private bool IsPlainText(string text, BytePath file, string format) =>
        Note.Objection(text) is null or Note.TooLarge
        || reporter.Attempt(() =>
            throw new Failure(file, $"skipped: {format} cannot hold a NUL, or text that is not UTF-8; jsonl can")
        );
}
