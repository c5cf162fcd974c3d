using System.Text;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Logs;

/// <summary>
/// Gives a path in a log the spelling that it has on this machine. macOS and some clouds decompose the accents in a
/// name, so one machine's <c>é</c> may be another's <c>e</c> and accent. It remembers directories, so use one for one
/// job.
/// </summary>
internal sealed class LocalSpelling(BytePath root)
{
    private readonly Dictionary<BytePath, BytePath> known = [];
    private readonly Dictionary<BytePath, ILookup<string, BytePath>> listings = [];

    /// <summary>For a file that is not here, it is one spelling that all the equivalent ones share.</summary>
    /// <param name="place">A path within the folder.</param>
    public BytePath Of(BytePath place)
    {
        if (Ascii.IsValid(place.Bytes) || place.IsAbsolute || $"/{place}/".Contains("/../"))
        {
            return place;
        }

        if (!known.TryGetValue(place, out BytePath? spelled))
        {
            spelled = FileSystem.IsMissing(root.Combine(place)) ? Respelled(place) : place;
            known[place] = spelled;
        }

        return spelled;
    }

    private BytePath Respelled(BytePath place)
    {
        BytePath directory = place.Parent == BytePath.Current ? root : root.Combine(Of(place.Parent));
        string name = Canonical.Form(place.NameText);
        BytePath path = directory.Join(place.Name);
        if (FileSystem.IsMissing(path))
        {
            path = Listing(directory)[name].FirstOrDefault() ?? directory.Join(name);
        }

        return path.SeenFrom(root);
    }

    private ILookup<string, BytePath> Listing(BytePath directory)
    {
        if (!listings.TryGetValue(directory, out ILookup<string, BytePath>? names))
        {
            names = TreeWalker
                .Children(directory)
                .ToLookup(entry => Canonical.Form(entry.Path.NameText), entry => entry.Path);
            listings[directory] = names;
        }

        return names;
    }
}
