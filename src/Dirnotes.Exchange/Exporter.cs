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

/// <summary>Writes the notes of a directory, or of a tree, in other formats.</summary>
internal sealed class Exporter(Notebook notebook, LocatedFile root, bool recursive)
{
    private readonly IReporter reporter = notebook.Reporter;

    /// <summary>Null for all files.</summary>
    public Condition? Where { get; init; }

    public bool HasDotFiles { get; init; }

    /// <summary>Whether an export in place replaces a text that someone else wrote.</summary>
    public bool Overwrites { get; init; }

    /// <summary>How many notes have been written.</summary>
    public int Count { get; private set; }

    public void WriteJsonLines(bool history, Action<string> writeLine) =>
        EachFile(file =>
        {
            foreach (JsonLine line in history ? Entries(file) : Current(file))
            {
                writeLine(line.ToString());
            }
        });

    /// <param name="withTags">Whether to add a column for them.</param>
    public void WriteCsv(bool withTags, Action<string> writeLine)
    {
        writeLine(withTags ? $"{Csv.Header},tags" : Csv.Header);
        bool hasTags = false;
        EachFile(item =>
        {
            hasTags |= item.Tags is not null;
            if (item.Note is null && (!withTags || item.Tags is null))
            {
                return;
            }

            BytePath path = item.File.Key.SeenFrom(root.Key);
            string row = Csv.Row(path.ToString(), item.Note, withTags ? item.Tags?.Text ?? "" : null);
            if (!Utf8.IsValid(path.Bytes))
            {
                reporter.Fail(
                    new Failure(item.File.Path, "skipped: CSV cannot hold a name that is not UTF-8; jsonl can")
                );
            }
            else if (IsPlainText(row, item.File, "CSV"))
            {
                writeLine(row);
            }
        });
        if (hasTags && !withTags)
        {
            reporter.Remark("some files have tags, which this table leaves out; --tags adds them");
        }
    }

    /// <param name="linksFrom">The resolved directory in which the report will lie.</param>
    public Report AsReport(BytePath linksFrom)
    {
        List<ReportRow> rows = [];
        EachFile(item =>
        {
            if ((item.Note ?? item.Tags) is not null)
            {
                BytePath key = item.File.Key;
                rows.Add(
                    new ReportRow(
                        key.SeenFrom(root.Key),
                        key.RelativeTo(linksFrom),
                        item.File.Status.IsDirectory,
                        item.Note,
                        item.Tags
                    )
                );
            }
        });
        return new Report($"Notes on {root.Key.NameText}", rows);
    }

    public void WriteSidecars(ISidecarFormat format, Encoding? encoding) =>
        EachDirectory(withRoot: false, (directory, files) =>
        {
            int written = 0;
            SidecarFile.Update(directory, format.FileName, encoding, backup: format is Descriptions, source =>
            {
                ISidecar sidecar = format.Open(source);
                bool changed = false;
                foreach (Exported item in files)
                {
                    (LocatedFile file, Note? note) = (item.File, item.Note);
                    if (!IsPlainText(note?.Text ?? "", file, format.FileName))
                    {
                        continue;
                    }

                    string? there = sidecar.Find(file.Key.NameText);
                    string? wanted = Wanted(item, there, format);
                    if (wanted != there && sidecar.Set(file.Key.NameText, wanted) is { } objection)
                    {
                        reporter.Fail(new Failure(file.Path, $"skipped: {objection}"));
                        continue;
                    }

                    changed |= wanted != there;
                    written += IsExported(note, wanted, format) ? 1 : 0;
                }

                return changed ? sidecar.ToBytes() : source.Bytes;
            });
            Count += written;
        });

    public void WriteFinderAttributes() => EachFile(item => reporter.Attempt(() => WriteFinderAttribute(item)));

    private static bool IsExported(Note? note, string? stored, IFormat format) =>
        note is not null && format.AsStored(note.Text) == (stored ?? "");

    /// <summary>
    /// The files in the trash and in a sync tool's versions were deleted or replaced, and so were their notes.
    /// </summary>
    private static bool IsDiscarded(LocatedFile file) =>
        file.Status.IsDirectory && (Trash.IsCan(file.Key) || LeftOut.IsVersionFolder(file.Key));

    private void WriteFinderAttribute(Exported item)
    {
        if (!IsPlainText(item.Note?.Text ?? "", item.File, "the Finder's attribute"))
        {
            return;
        }

        FinderAttribute finder = new();
        Source source = new(item.File.Path, item.File.Path.Parent, new NameMatcher());
        string? there = finder.Read(source).FirstOrDefault(found => found.Field == Field.Note)?.Note.Text;
        if (Wanted(item, there, finder) is var wanted && wanted != there)
        {
            finder.Write(item.File.Path, wanted);
        }

        Count += IsExported(item.Note, wanted, finder) ? 1 : 0;
    }

    /// <summary>
    /// Whether a text can be exported. A text with a NUL or invalid UTF-8 is reported and skipped, because it would
    /// stop an import from reading the other notes in the same file.
    /// </summary>
    private bool IsPlainText(string text, LocatedFile file, string format)
    {
        if (Note.Objection(text) is null or Note.TooLarge)
        {
            return true;
        }

        reporter.Fail(
            new Failure(file.Path, $"skipped: {format} cannot hold a NUL, or text that is not UTF-8; jsonl can")
        );
        return false;
    }

    private IEnumerable<JsonLine> Entries(Exported item) =>
        item
            .Noted.Fields.SelectMany(each => each.Timeline(notebook.Settings.Preferred).Entries)
            .Select(entry => JsonLine.Of(item.File.Key.SeenFrom(root.Key), entry.Field, entry.AsWritten).Add(entry));

    private JsonLine[] Current(Exported item)
    {
        JsonLine line = new(item.File.Key.SeenFrom(root.Key), item.Note);
        line = item.Note is null ? line : line.Add(item.Noted.Timeline(notebook.Settings.Preferred).Newest!);
        return item.Tags is not null ? [line.AddTags(item.Tags)]
            : item.Note is not null ? [line]
            : [];
    }

    private void EachFile(Action<Exported> write) => EachDirectory(withRoot: true, (_, files) => files.ForEach(write));

    /// <summary>
    /// The text that a format should hold for a file. An existing text that is not in the file's history was written by
    /// someone else. No history could bring that text back, so it is replaced only on request.
    /// </summary>
    private string? Wanted(Exported item, string? there, IFormat format)
    {
        (LocatedFile file, Note? note) = (item.File, item.Note);
        string? ours = note is null || format.AsStored(note.Text) == "" ? null : format.AsStored(note.Text);
        if (
            there is null
            || there == ours
            || item.Noted.History.Entries.Any(entry => format.AsStored(entry.Text ?? "") == there)
        )
        {
            return ours;
        }

        if (ours is not null)
        {
            reporter.Warn(
                Overwrites
                    ? $"{file.Path}: replacing its {format.Name} entry, which was: {there}"
                    : $"{file.Path}: keeping its {format.Name} entry, which only --overwrite replaces: {there}"
            );
        }

        return Overwrites ? ours ?? there : there;
    }

    private bool IsWanted(Exported item) =>
        Where?.Matches(Subject.Of(item.Noted.AsListed(), item.File.Key, notebook.Settings.Preferred)) != false;

    private void EachDirectory(bool withRoot, Action<BytePath, List<Exported>> write)
    {
        NoteReader reader = new(notebook);
        List<Exported> Read(List<LocatedFile> files) =>
            reader
                .Read(files, Details.Signature | Details.Tags | (Where?.Needs ?? Details.None))
                .ConvertAll(file => new Exported(
                    file,
                    file.State.Shown(notebook.Settings.Preferred),
                    file.Tags.Shown(notebook.Settings.Preferred)
                ));
        if (withRoot)
        {
            write(root.Path, Read([root]).FindAll(IsWanted));
        }

        Stack<LocatedFile> directories = new([root]);
        while (directories.TryPop(out LocatedFile? directory))
        {
            reporter.Attempt(() =>
            {
                IEnumerable<LocatedFile?> listed = new DirectoryListing(directory.Path)
                    .Entries(hidden: HasDotFiles)
                    .MapInParallel(entry =>
                        FileSystem.Find(entry.Path) is { } status ? directory.Child(entry.Path, status) : null
                    );
                List<Exported> files = Read([.. listed.OfType<LocatedFile>().Where(file => !IsDiscarded(file))]);
                foreach (
                    LocatedFile beneath in files
                        .Select(item => item.File)
                        .Where(file => recursive && file.Status.IsDirectory)
                        .Reverse()
                )
                {
                    directories.Push(beneath);
                }

                write(directory.Path, files.FindAll(IsWanted));
            });
        }

        // An export that looks whole but lacks the database's notes would be trusted as a backup.
        if (notebook.MissedDatabase)
        {
            throw new Failure("the export is incomplete, since the database could not be read");
        }
    }

    /// <param name="Note">The note that the file shows.</param>
    private sealed record Exported(NotedFile Noted, Note? Note, Note? Tags)
    {
        public LocatedFile File => Noted.File;
    }
}
