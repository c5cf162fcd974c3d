namespace Dirnotes.CommandLine;

internal static class Suggestion
{
    /// <summary>The command that a word of other tools stands for here.</summary>
    public static string? ForSynonym(string word) =>
        word switch
        {
            "search" or "grep" or "query" => "find",
            "show" or "cat" or "print" or "view" => "get",
            "rm" or "remove" or "delete" or "del" or "unset" => "clear",
            "add" or "write" or "note" => "set",
            _ => null,
        };

    /// <summary>The candidate that a word is most likely a slip for, if any is close.</summary>
    public static string? For(string word, IEnumerable<string> candidates)
    {
        string? best = null;
        int least = word.Length <= 4 ? 2 : 3;
        foreach (string candidate in word.Length is 0 or > 40 ? [] : candidates)
        {
            int distance = candidate.StartsWith(word, StringComparison.Ordinal)
                ? 1
                : Distance(word.ToLowerInvariant(), candidate);
            (best, least) = distance < least ? (candidate, distance) : (best, least);
        }

        return best;
    }

    /// <summary>How many letters must be added, dropped, changed or swapped.</summary>
    private static int Distance(string a, string b)
    {
        int[][] cost = [.. Enumerable.Range(0, a.Length + 1).Select(_ => new int[b.Length + 1])];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i][j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1][j], cost[i][j - 1]) + 1,
                            cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i][j] = Math.Min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }

        return cost[a.Length][b.Length];
    }
}
