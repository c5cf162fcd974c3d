using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>
/// Tells a person who lists a directory that a descript.ion or DESCRIPTIONS file there has notes to import.
/// </summary>
internal static class SidecarHint
{
    /// <summary>A listing should not wait for a huge file to be read.</summary>
    private const int Largest = 1 << 20;

    /// <summary>One line, or null when no such file has a note for a file that lacks one.</summary>
    public static string? For(LocatedFile directory, List<ListedFile> files, ListSettings settings)
    {
        ISidecarFormat[] formats = [new Descriptions(settings), new DescriptIon()];
        foreach (ISidecarFormat format in formats)
        {
            string[] spellings = [format.FileName, format.FileName.ToUpperInvariant()];
            BytePath? sidecar = spellings
                .Select(directory.Key.Join)
                .FirstOrDefault(path => FileSystem.Find(path) is { Kind: FileKind.Regular, Size: <= Largest });
            if (sidecar is not null && CountNew(sidecar, format, files) is int count and > 0)
            {
                return $"{sidecar.NameText} holds {Wording.Count(count, "more note")}; to take {(count == 1 ? "it" : "them")} in: "
                    + $"dirnotes import {ShellWord.For(directory.Path)}";
            }
        }

        return null;
    }

    /// <summary>
    /// Counts the files that have a note in the sidecar but none in dirnotes. Read errors are ignored here, because an
    /// import will report them.
    /// </summary>
    private static int CountNew(BytePath sidecar, ISidecarFormat format, List<ListedFile> files)
    {
        int count = 0;
        Failure.Of(() =>
        {
            ISidecar notes = format.Open(new Source(sidecar, sidecar.Parent, new NameMatcher()));
            count = files.Count(file => file is { Id: 0, Note: null } && notes.Find(file.Key.NameText) is not null);
        });
        return count;
    }
}
