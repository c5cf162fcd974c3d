using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Files;

/// <summary>
/// The patterns of the nearest <c>.stignore</c> at or above a folder. The first pattern that matches a file, or a
/// directory above it, decides.
/// </summary>
internal sealed class SyncthingIgnore
{
    public const string FileName = ".stignore";

    private const int MostBytes = 1 << 20;

    private readonly BytePath? top;
    private readonly List<Rule> rules = [];
    private readonly HashSet<InodeId> included = [];
    private readonly Dictionary<BytePath, int> firstRules = [];

    /// <param name="root">Resolved.</param>
    public SyncthingIgnore(BytePath root)
    {
        top = new MarkedTrees(directory => FileSystem.Find(directory.Join(FileName)) is not null).RootOf(root);
        if (top is not null && Failure.Of(() => Include(top.Join(FileName))) is not null)
        {
            // Syncthing carries nothing either while it cannot read its patterns.
            rules = [new Rule("*", Keeps: false, IgnoresCase: false)];
        }
    }

    public bool Excludes(BytePath file) => rules.Count > 0 && rules.ElementAtOrDefault(FirstRule(file))?.Keeps == false;

    /// <summary>Turns <c>*.{a,b}</c> into <c>*.a</c> and <c>*.b</c>.</summary>
    private static IEnumerable<string> Alternatives(string pattern) =>
        pattern.Length < Libc.MaxPath
        && pattern.IndexOf('}') is int end and > 0
        && pattern.LastIndexOf('{', end) is int start and >= 0
            ? pattern[(start + 1)..end]
                .Split(',')
                .SelectMany(choice => Alternatives(pattern[..start] + choice + pattern[(end + 1)..]))
            : [pattern];

    private void Include(BytePath path)
    {
        if (!included.Add(FileSystem.Status(path, follow: true).Id))
        {
            return;
        }

        using OpenFile file = OpenFile.Open(path, OpenMode.NoWait);
        byte[] content = new byte[Math.Min(file.FindStatus()?.Size ?? 0, MostBytes)];
        string text = LosslessUtf8.Decode(content.AsSpan(0, file.Fill(content))).TrimStart('\uFEFF');
        foreach (string line in text.Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line.Split(' ', 2, StringSplitOptions.TrimEntries) is ["#include", string other])
            {
                Include(path.Parent.Join(other));
            }
            else if (line is not ([] or ['/', '/', ..]))
            {
                Add(line, keeps: false, ignoresCase: false);
            }
        }
    }

    private void Add(string pattern, bool keeps, bool ignoresCase)
    {
        const int MostAlternatives = 1_000;
        while (pattern is ['!', ..] or ['(', '?', 'i' or 'd', ')', ..])
        {
            keeps |= pattern[0] == '!';
            ignoresCase |= pattern is ['(', '?', 'i', ..];
            pattern = pattern[(pattern[0] == '!' ? 1 : 4)..];
        }

        // A final slash stands for a directory's contents, and a leading "**/" says no more than its absence.
        pattern = pattern is [.., '/'] ? $"{pattern}*" : pattern;
        pattern = pattern is ['*', '*', '/', .. string rest] ? rest : pattern;
        rules.AddRange(
            Alternatives(ignoresCase ? pattern.ToLowerInvariant() : pattern)
                .Take(MostAlternatives)
                .Select(each => new Rule(each, keeps, ignoresCase))
        );
    }

    /// <summary>The position of the rule that decides, or the number of rules if none does.</summary>
    private int FirstRule(BytePath path)
    {
        if (path == top)
        {
            return rules.Count;
        }

        if (!firstRules.TryGetValue(path.Parent, out int above))
        {
            firstRules[path.Parent] = above = FirstRule(path.Parent);
        }

        string[] parts = $"/{path.SeenFrom(top)}".Split('/');
        return rules.FindIndex(0, above, rule => rule.Matches(parts)) is int own and >= 0 ? own : above;
    }

    private sealed record Rule(string Pattern, bool Keeps, bool IgnoresCase)
    {
        /// <param name="parts">Of a path from the top. The first is empty, as is that of an anchored pattern.</param>
        public bool Matches(string[] parts)
        {
            // A glob's star matches slashes too. It cannot if the path is cut to as many parts as the pattern has.
            bool isDeep = Pattern.Contains("**");
            bool isAnchored = Pattern is ['/', ..];
            string path = string.Join(
                '/',
                isDeep ? parts : parts.Skip(isAnchored ? 0 : 1).TakeLast(Pattern.Count('/') + 1)
            );
            return Glob.Matches(
                isDeep && !isAnchored ? $"*/{Pattern}" : Pattern,
                IgnoresCase ? path.ToLowerInvariant() : path
            );
        }
    }
}
