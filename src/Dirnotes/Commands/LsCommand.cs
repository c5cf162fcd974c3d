using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands;

[RegisterCommands]
internal sealed class LsCommand(Invocation run)
{
    /// <summary>list files with their notes</summary>
    /// <remarks>
    /// On a terminal, notes are aligned and wrapped. To a pipe, each file is one line of fields between tabs, with
    /// line breaks spelled \n. A * marks a file whose attributes and database disagree; status says more.
    ///
    /// Colours follow LS_COLORS and NO_COLOR.
    /// </remarks>
    /// <param name="detailed">add each file's size and date, and each note's author and date</param>
    /// <param name="all">include names that begin with a dot</param>
    /// <param name="recursive">list subdirectories too</param>
    /// <param name="directory">list a directory itself, not its contents</param>
    /// <param name="noted">only files that have a note</param>
    /// <param name="sort">sort by</param>
    /// <param name="reverse">in the opposite order</param>
    [Command("ls")]
    [Syntax("[-l] [-a] [-R] [--noted] [--sort KEY] [PATH...]")]
    [Example("dirnotes ls -l", "this directory, in detail")]
    [Example("dirnotes ls -R --noted -0 | xargs -0 du -ch", "how large the noted files are")]
    public void Run(
        [Flag("l", Name = "long")] bool detailed = false,
        [Flag("a")] bool all = false,
        [Flag("R")] bool recursive = false,
        [Flag("d")] bool directory = false,
        [Flag] bool noted = false,
        [Value("KEY", Choices = ["name", "size", "date", "note"])] string? sort = null,
        [Flag("r")] bool reverse = false,
        [Color] string? color = null,
        [Json] bool json = false,
        [PrintPaths] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            using Notebook notebook = run.OpenNotebook(config);
            NoteReader reader = new(notebook);
            Home preferred = notebook.Settings.Preferred;
            SortKey key = FileOrder.Named(sort);
            ListingTable table = new(run, new Palette(run, color), preferred, detailed);
            Details details =
                detailed || json ? Details.Signature | Details.Status
                : key is SortKey.Size or SortKey.Date || table.IsColoured ? Details.Status
                : Details.None;

            // As ls does: the files that were named come first, then each directory's contents.
            List<LocatedFile> named = run.Locate(run.Operands.Count > 0 ? run.Paths() : [BytePath.Current]);
            ILookup<bool, LocatedFile> opened = named.ToLookup(file => !directory && FileSystem.IsDirectory(file.Path));
            bool several = recursive || run.Operands.Count > 1;
            if (opened[false].ToList() is [_, ..] files)
            {
                Dictionary<BytePath, BytePath> keys = files
                    .DistinctBy(file => file.Path)
                    .ToDictionary(file => file.Path, file => file.Key);
                List<ListedFile> listed = reader
                    .Read(files, details)
                    .ConvertAll(noted => new ListedFile(
                        noted.File.Path,
                        noted.File.Status.Kind,
                        noted.State,
                        noted.File.Status
                    ));
                Show(listed, null, file => keys[file.Path]);
            }

            foreach (LocatedFile each in opened[true])
            {
                ShowDirectory(each.Path);
            }

            void ShowDirectory(BytePath path) =>
                run.Attempt(() =>
                {
                    LocatedFile place = Locator.Directory(path);
                    List<BytePath> beneath = [];
                    Show(
                        reader.List(place, details, hidden: all),
                        path,
                        file => place.Key.Join(file.Path.Name),
                        recursive ? beneath : null
                    );
                    beneath.ForEach(ShowDirectory);
                });

            // Files in their natural order flow straight through to a pipe.
            void Show(
                IEnumerable<ListedFile> listed,
                BytePath? inside,
                Func<ListedFile, BytePath> keyOf,
                List<BytePath>? directories = null
            )
            {
                listed =
                    key == SortKey.Name && inside is not null
                        ? listed
                        : listed.Order(Comparer<ListedFile>.Create(FileOrder.By(key, preferred)));
                List<ListedFile> aligned = [];
                foreach (ListedFile file in reverse ? listed.Reverse() : listed)
                {
                    if (file.Kind == FileKind.Directory)
                    {
                        directories?.Add(file.Path);
                    }

                    if (noted && file.State.Shown(preferred) is null)
                    {
                        continue;
                    }

                    if (json)
                    {
                        run.Out.Line(AsJson(file, keyOf(file), preferred));
                    }
                    else if (nul)
                    {
                        run.Out.Write(file.Path.Terminated);
                    }
                    else if (run.Out.IsTerminal)
                    {
                        aligned.Add(file);
                    }
                    else
                    {
                        table.PrintLine(file, wholePath: inside is null || several);
                    }
                }

                if (aligned.Count > 0)
                {
                    table.PrintAligned(aligned, inside, several);
                }
            }
        });

    private static string AsJson(ListedFile file, BytePath key, Home preferred) =>
        new JsonLine(key, file.State.Shown(preferred))
            .Add(
                "type",
                file.Kind switch
                {
                    FileKind.Regular => "file",
                    FileKind.Directory => "directory",
                    FileKind.Symlink => "symlink",
                    _ => "special",
                }
            )
            .Add("size", file.Status?.Size ?? 0)
            .Add("modified", file.Status is { } status ? LocalTime.Format(status.Modified.Seconds) : null)
            .Add("differs", file.State.Differs)
            .ToString();
}
