using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Files;

/// <summary>FAT and exFAT answer to a name in any case, and give no inode by which to tell that it is one file.</summary>
internal sealed class LetterCase
{
    private readonly Dictionary<BytePath, bool> withInodes = [];
    private readonly Dictionary<BytePath, ILookup<string, string>> listings = [];

    /// <summary>A path whose directory is resolved, with each name as its directory spells it.</summary>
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
            // Most FUSE mounts do tell case apart, and one call shows that sooner than a listing.
            if (OtherCase(name) == name || FileSystem.IsMissing(directory.Join(OtherCase(name))))
            {
                return name;
            }

            listings[directory] = names = TreeWalker
                .Children(directory)
                .Select(entry => entry.Path.NameText)
                .ToLookup(listed => listed.ToUpperInvariant());
        }

        List<string> alike = [.. names[name.ToUpperInvariant()]];
        return alike is [string only] && !FileSystem.IsMissing(path) ? only : name;
    }
}
