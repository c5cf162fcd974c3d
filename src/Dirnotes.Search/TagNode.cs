using Dirnotes.Platform.Text;
using Dirnotes.Xattr;

namespace Dirnotes.Search;

/// <summary>
/// A tag in the tree of all tags. <c>tax/2025</c> lies beneath <c>tax</c>, and <c>rating=4</c> beneath <c>rating</c>.
/// </summary>
/// <param name="Label">The last part of the tag.</param>
/// <param name="Count">How many files have this tag, or one beneath it.</param>
internal sealed record TagNode(string Tag, string Label, int Depth, long Count, bool HasChildren)
{
    /// <summary>The whole tree, with each tag before those beneath it.</summary>
    /// <param name="lists">The tags of each file.</param>
    public static List<TagNode> Of(List<string[]> lists)
    {
        Dictionary<string, int> counts = lists
            .SelectMany(tags => tags.SelectMany(Lineage).Distinct())
            .CountBy(tag => tag)
            .ToDictionary();
        ILookup<string, string> children = counts.Keys.ToLookup(tag => Lineage(tag).SkipLast(1).LastOrDefault(""));
        List<TagNode> nodes = [];
        AddChildren("", depth: 0);
        return nodes;

        void AddChildren(string parent, int depth)
        {
            foreach (string tag in children[parent].OrderBy(tag => NaturalOrder.KeyOf(LosslessUtf8.Encode(tag))))
            {
                string label = parent == "" ? tag : tag[(parent.Length + 1)..];
                nodes.Add(new TagNode(tag, label, depth, counts[tag], children.Contains(tag)));
                AddChildren(tag, depth + 1);
            }
        }
    }

    /// <summary>
    /// A tag's ancestors and then the tag: <c>a/b/c</c> gives <c>a</c>, <c>a/b</c> and <c>a/b/c</c>. The only ancestor
    /// of <c>url=http://x/y</c> is <c>url</c>.
    /// </summary>
    public static List<string> Lineage(string tag)
    {
        const int Deepest = 16;
        List<string> lineage = [];
        for (int i = 1; i < tag.Length - 1 && tag[i - 1] != '=' && lineage.Count < Deepest; i++)
        {
            if (tag[i] is '/' or '=')
            {
                lineage.Add(tag[..i]);
            }
        }

        lineage.Add(tag);
        return lineage;
    }
}
