using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// Finds the file that another system meant: the exact name, or else the only one that differs just in accents'
/// spelling, or in case.
/// </summary>
internal sealed class NameMatcher
{
    private readonly Dictionary<BytePath, ILookup<string, string>> listings = [];

    public BytePath? Find(BytePath directory, string name, bool ignoreCase = true)
    {
        if (name.Length == 0 || name.Contains('\0'))
        {
            return null;
        }

        BytePath exact = directory.Combine(new BytePath(name));
        if (FileSystem.Find(exact) is not null)
        {
            return exact;
        }

        BytePath path = name[0] == '/' ? BytePath.Root : directory;
        foreach (string part in name.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if ((FileSystem.Find(path.Join(part)) is null ? Alike(path, part, ignoreCase) : part) is not { } actual)
            {
                return null;
            }

            path = path.Join(actual);
        }

        return path;
    }

    /// <summary>The name as it is spelled in a directory, or as given when no file there has it.</summary>
    public string Spelling(BytePath directory, string name) =>
        !name.Contains('/') && name is not ("." or "..") && Find(directory, name) is { } found ? found.NameText : name;

    private static string Loose(string name) => Canonical.Form(name).ToUpperInvariant();

    private string? Alike(BytePath directory, string name, bool ignoreCase)
    {
        if (!listings.TryGetValue(directory, out ILookup<string, string>? names))
        {
            // Entries mostly come directory by directory, and a whole tree's names would fill the memory.
            const int MostDirectories = 64;
            if (listings.Count >= MostDirectories)
            {
                listings.Clear();
            }

            listings[directory] = names = DirectoryListing
                .Children(directory)
                .Select(entry => entry.Path.NameText)
                .ToLookup(Loose);
        }

        List<string> loose = [.. names[Loose(name)]];
        List<string> equivalent = loose.FindAll(other => Canonical.Form(other) == Canonical.Form(name));
        return (equivalent.Count > 0 || !ignoreCase ? equivalent : loose) is [string only] ? only : null;
    }
}
