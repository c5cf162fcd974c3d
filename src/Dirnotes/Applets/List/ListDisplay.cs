using Dirnotes.CommandLine;
using Dirnotes.Core.Config;
using Dirnotes.Exchange;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Applets.List;

/// <summary>
/// The list tool's output: a heading for each directory, then names with their descriptions wrapped beside them.
/// </summary>
internal sealed class ListDisplay(Invocation run, ListSettings settings)
{
    public void Show(List<BytePath> paths, bool contents)
    {
        List<BytePath> files = [];
        List<BytePath> directories = [];
        paths.ForEach(path =>
            run.Attempt(() =>
            {
                bool open = contents && FileSystem.IsDirectory(path);
                LocatedFile found = open ? Locator.Directory(path) : Locator.One(path);
                directories.Add(open ? found.Key : found.Key.Parent);
                files.AddRange(
                    open
                        ? DirectoryListing
                            .Read(found.Path, hidden: false)
                            .Select(entry => found.Key.Join(entry.Path.Name))
                        : [found.Key]
                );
            })
        );

        ILookup<BytePath, BytePath> byDirectory = files.Distinct().ToLookup(file => file.Parent);
        foreach ((int index, BytePath directory) in directories.Distinct().Index())
        {
            DescriptionsFile? descriptions = null;
            run.Attempt(() =>
                descriptions = new DescriptionsFile(
                    SidecarFile.Read(directory, settings.FileName),
                    settings,
                    lenient: true
                )
            );
            run.Out.Write(index > 0 ? "\n" : "").Line($"Directory {TerminalText.Escape(directory.ToString())}:").Line();
            foreach (BytePath file in byDirectory[directory])
            {
                Print(TerminalText.Escape(file.NameText), descriptions?.Find(file.NameText));
            }
        }
    }

    private void Print(string name, string? description)
    {
        // A name that fills its column gets a line to itself, rather than be cut.
        List<string> lines = description is null
            ? []
            : TextLayout.Wrap(TerminalText.EscapeLines(description), Math.Max(10, run.Columns - settings.NameWidth));
        if (lines.Count == 0 || TextLayout.Width(name) >= settings.NameWidth)
        {
            run.Out.Line(name);
            name = "";
        }

        foreach (string line in lines)
        {
            run.Out.Write(TextLayout.Pad(name, settings.NameWidth)).Line(line);
            name = "";
        }
    }
}
