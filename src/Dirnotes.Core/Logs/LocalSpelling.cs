using System.Text;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Logs;

/// <summary>
/// Finds the file at a place in a synced folder, however its accents are spelled here. It caches directories.
/// </summary>
internal sealed class LocalSpelling
{
    private readonly Dictionary<BytePath, ILookup<string, BytePath>> listings = [];

    /// <summary>A log is other people's text, so the result may lead anywhere, and must be checked.</summary>
    public BytePath PathOf(BytePath root, BytePath place)
    {
        BytePath path = root.Join(place.Bytes).Normalize();
        if (Ascii.IsValid(place.Bytes) || !FileSystem.IsMissing(path))
        {
            return path;
        }

        BytePath directory = PathOf(root, place.Parent);
        if (!listings.TryGetValue(directory, out ILookup<string, BytePath>? names))
        {
            listings[directory] = names = DirectoryListing
                .Children(directory)
                .ToLookup(entry => Canonical.Form(entry.Path.NameText), entry => entry.Path);
        }

        return names[place.NameText].FirstOrDefault() ?? path;
    }
}
