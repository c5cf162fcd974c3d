using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>Sets of paths that stand for whole trees.</summary>
internal static class PathSets
{
    /// <summary>Whether a path is one of some trees, or lies in one.</summary>
    public static bool Cover(this HashSet<BytePath> trees, BytePath path) =>
        trees.Contains(path) || (path.Parent != path && trees.Cover(path.Parent));

    /// <summary>The paths that lie within none of the others.</summary>
    public static HashSet<BytePath> Outermost(IEnumerable<BytePath> paths)
    {
        HashSet<BytePath> all = [.. paths];
        return [.. all.Where(path => path.Parent == path || !all.Cover(path.Parent))];
    }
}
