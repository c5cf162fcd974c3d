using System.Text;
using System.Text.Unicode;
using Dirnotes.Core.Files;
using Dirnotes.Core.Formats;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Exchange;

/// <summary>Writes the notes of a directory, or of a tree, in other formats.</summary>
internal sealed class Exporter(Notebook notebook, LocatedFile root, bool recursive)
{
    private readonly IReporter reporter = notebook.Reporter;

    /// <summary>How many notes have been written.</summary>
    public int Count { get; private set; }

    public void WriteJsonLines(bool history, Action<string> writeLine) => EachDirectory(withRoot: true, (_, files) =>
        {
            List<List<HistoryEntry>>? histories = history ? notebook.Histories(files.Select(file => file.File)) : null;
            foreach ((int i, (LocatedFile file, Note? note)) in files.Index())
            {
                foreach (
                    Note entry in histories is not null ? HistoryMerge.Timeline(histories[i], note)
                    : note is null ? []
                    : [note]
                )
                {
                    writeLine(new JsonLine(file.Key.SeenFrom(root.Key), entry).ToString());
                }
            }
        });

    public void WriteCsv(Action<string> writeLine)
    {
        writeLine(Csv.Header);
        EachDirectory(withRoot: true, (_, files) => files
                .FindAll(file => file.Note is not null)
                .ForEach(item =>
                    reporter.Attempt(() =>
                    {
                        BytePath path = item.File.Key.SeenFrom(root.Key);
                        writeLine(
                            Utf8.IsValid(path.Bytes)
                                ? Csv.Row(path.ToString(), item.Note!)
                                : throw new Failure(
                                    item.File.Path,
                                    "skipped: CSV cannot hold a name that is not UTF-8; jsonl can"
                                )
                        );
                    })
                ));
    }

    public void WriteSidecars(ISidecarFormat format, Encoding? encoding) =>
        EachDirectory(withRoot: false, (directory, files) =>
        {
            int written = 0;
            SidecarFile.Update(directory, format.FileName, encoding, backup: format is Descriptions, source =>
            {
                ISidecar sidecar = format.Open(source);
                bool changed = false;
                foreach ((LocatedFile file, Note? note) in files)
                {
                    string? there = sidecar.Find(file.Key.NameText);
                    string? wanted = Wanted(file, note, there, format);
                    if (wanted != there && sidecar.Set(file.Key.NameText, wanted) is { } objection)
                    {
                        reporter.Fail(new Failure(file.Path, $"skipped: {objection}"));
                        continue;
                    }

                    changed |= wanted != there;
                    written += note is null ? 0 : 1;
                }

                return changed ? sidecar.ToBytes() : source.Bytes;
            });
            Count += written;
        });

    public void WriteFinderAttributes() => EachDirectory(withRoot: true, (_, files) => files.ForEach(item =>
                reporter.Attempt(() =>
                {
                    FinderAttribute finder = new();
                    string? there = finder
                        .Read(new Source(item.File.Path, item.File.Path.Parent, new NameMatcher()))
                        .FirstOrDefault()
                        ?.Note.Text;
                    if (Wanted(item.File, item.Note, there, finder) is var wanted && wanted != there)
                    {
                        finder.Write(item.File.Path, wanted);
                    }

                    Count += item.Note is null ? 0 : 1;
                })
            ));

    /// <summary>The text that a format should hold for a file. One that was never ours stays where we have none, and is told of where we have.</summary>
    private string? Wanted(LocatedFile file, Note? note, string? there, IFormat format)
    {
        string? ours = note is null || format.AsStored(note.Text) == "" ? null : format.AsStored(note.Text);
        if (
            there is null
            || there == ours
            || notebook.History(file).Exists(entry => format.AsStored(entry.Text ?? "") == there)
        )
        {
            return ours;
        }

        if (ours is not null)
        {
            reporter.Warn($"{file.Path}: replacing its {format.Name} entry, which was: {there}");
        }

        return ours ?? there;
    }

    private void EachDirectory(bool withRoot, Action<BytePath, List<(LocatedFile File, Note? Note)>> write)
    {
        Home preferred = notebook.Settings.Preferred;
        if (withRoot)
        {
            write(root.Path, [(root, notebook.Read(root).Shown(preferred))]);
        }

        Stack<LocatedFile> directories = new([root]);
        while (directories.TryPop(out LocatedFile? directory))
        {
            reporter.Attempt(() =>
            {
                LocatedFile Locate(ListedFile file) =>
                    new(
                        file.Path,
                        directory.Key.Join(file.Path.Name),
                        directory.Alias?.Join(file.Path.Name),
                        file.Status!
                    );
                List<(LocatedFile File, Note? Note)> files =
                [
                    .. notebook
                        .List(directory, Details.Signature | Details.Status)
                        .Where(file => file.Status is not null)
                        .Select(file => (Locate(file), file.State.Shown(preferred))),
                ];
                foreach (
                    LocatedFile beneath in files
                        .Select(item => item.File)
                        .Where(file => recursive && file.Status.IsDirectory)
                        .Reverse()
                )
                {
                    directories.Push(beneath);
                }

                write(directory.Path, files);
            });
        }

        // An export that looks whole but lacks the database's notes would be trusted as a backup.
        if (notebook.MissedDatabase)
        {
            throw new Failure("the export is incomplete, since the database could not be read");
        }
    }
}
