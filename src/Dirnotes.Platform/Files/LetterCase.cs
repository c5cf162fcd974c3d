using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>
/// Finds the stored spelling of a name. FAT and exFAT accept a name in any letter case, and have no inode numbers to
/// show that two spellings are the same file.
/// </summary>
internal sealed class LetterCase
{
    private readonly Dictionary<BytePath, bool> withInodes = [];
    private readonly Dictionary<BytePath, ILookup<string, string>> listings = [];

    /// <summary>
    /// Returns a path with each component spelled as its directory lists it. The path's directory must be resolved.
    /// </summary>
    public BytePath TrueSpelling(BytePath path) =>
        path.IsRoot || HasInodes(path.Parent) ? path : TrueSpelling(path.Parent).Join(TrueName(path));

    private static string OtherCase(string name) =>
        name.ToUpperInvariant() is string upper && upper != name ? upper : name.ToLowerInvariant();

    private bool HasInodes(BytePath directory) =>
        withInodes.TryGetValue(directory, out bool known)
            ? known
            : withInodes[directory] = IPlatform.Current.HasInodes(directory);

    private string TrueName(BytePath path)
    {
        (BytePath directory, string name) = (path.Parent, path.NameText);
        if (!listings.TryGetValue(directory, out ILookup<string, string>? names))
        {
            // Most FUSE mounts are case-sensitive. Looking up the name in another case shows that faster than listing
            // the directory.
            if (OtherCase(name) == name || FileSystem.IsMissing(directory.Join(OtherCase(name))))
            {
                return name;
            }

            listings[directory] = names = DirectoryListing
                .Children(directory)
                .Select(entry => entry.Path.NameText)
                .ToLookup(listed => listed.ToUpperInvariant());
        }

        List<string> alike = [.. names[name.ToUpperInvariant()]];
        return alike is [string only] && !FileSystem.IsMissing(path) ? only : name;
    }
}
