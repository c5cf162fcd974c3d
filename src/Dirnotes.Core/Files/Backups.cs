using Dirnotes.Core.Values;

namespace Dirnotes.Core.Files;

/// <summary>
/// Given a file with a backup's name, such as <c>a.txt~</c>, finds the original in the same directory. Each directory
/// is read once.
/// </summary>
internal sealed class Backups
{
    /// <summary>
    /// More files than this with one stem are a series, such as frames, and too many to compare in pairs.
    /// </summary>
    private const int MostRelatives = 64;

    private readonly Dictionary<BytePath, ILookup<string, BytePath>> byStem = [];

    public BytePath? OriginalOf(BytePath path)
    {
        if (!byStem.TryGetValue(path.Parent, out ILookup<string, BytePath>? neighbours))
        {
            byStem[path.Parent] = neighbours = TreeWalker
                .Children(path.Parent)
                .Select(entry => entry.Path)
                .ToLookup(Stem);
        }

        return neighbours[Stem(path)]
            .Take(MostRelatives)
            .Where(other => other != path && BackupName.IsOf(path, other))
            .MinBy(other => other.Bytes.Length);
    }

    private static string Stem(BytePath path) => path.NameText.TrimStart('.').Split('.', '~', '(')[0].TrimEnd();
}
