namespace Dirnotes.Platform.Text;

internal enum DiffKind
{
    Kept,
    Removed,
    Added,
}

internal sealed record DiffPiece(DiffKind Kind, string Text);

/// <summary>Compares two texts word by word.</summary>
internal static class WordDiff
{
    /// <summary>
    /// The comparison fills a table of this many cells at most. A larger change shows as one removal and one addition.
    /// </summary>
    private const int MostCells = 1_000_000;

    /// <summary>The kept and removed pieces make up the old text, and the kept and added pieces the new one.</summary>
    public static List<DiffPiece> Between(string before, string after)
    {
        string[] old = Words(before);
        string[] now = Words(after);
        int start = old.AsSpan().CommonPrefixLength(now);
        int end = 0;
        while (end < Math.Min(old.Length, now.Length) - start && old[^(end + 1)] == now[^(end + 1)])
        {
            end++;
        }

        List<DiffPiece> pieces =
        [
            new DiffPiece(DiffKind.Kept, string.Concat(old[..start])),
            .. Compare(old[start..^end], now[start..^end]),
            new DiffPiece(DiffKind.Kept, string.Concat(old[^end..])),
        ];
        return pieces.FindAll(piece => piece.Text != "");
    }

    /// <summary>
    /// A word is a run of letters and digits, and anything else stands alone. Each includes the spaces before it.
    /// </summary>
    private static string[] Words(string text)
    {
        List<string> words = [];
        int start = 0;
        for (int i = 1; i <= text.Length; i++)
        {
            if (i == text.Length || !Continues(text[i - 1], text[i]))
            {
                words.Add(text[start..i]);
                start = i;
            }
        }

        return [.. words];
    }

    private static bool Continues(char previous, char next) =>
        previous == ' ' || char.IsLowSurrogate(next) || (char.IsLetterOrDigit(previous) && char.IsLetterOrDigit(next));

    private static List<DiffPiece> Compare(string[] old, string[] now)
    {
        List<DiffPiece> pieces = [];
        (int oldStart, int nowStart) = (0, 0);
        foreach ((int oldEnd, int nowEnd, int length) in CommonRuns(old, now).Append((old.Length, now.Length, 0)))
        {
            pieces.Add(new DiffPiece(DiffKind.Removed, string.Concat(old[oldStart..oldEnd])));
            pieces.Add(new DiffPiece(DiffKind.Added, string.Concat(now[nowStart..nowEnd])));
            (oldStart, nowStart) = (oldEnd + length, nowEnd + length);
            pieces.Add(new DiffPiece(DiffKind.Kept, string.Concat(old[oldEnd..oldStart])));
        }

        return pieces;
    }

    /// <summary>The runs of a longest common subsequence, each with its position in both texts.</summary>
    private static List<(int InOld, int InNow, int Length)> CommonRuns(string[] old, string[] now)
    {
        if ((long)old.Length * now.Length > MostCells)
        {
            return [];
        }

        // common[i, j] is how many words old[i..] and now[j..] have in common.
        int[,] common = new int[old.Length + 1, now.Length + 1];
        for (int i = old.Length - 1; i >= 0; i--)
        {
            for (int j = now.Length - 1; j >= 0; j--)
            {
                common[i, j] =
                    old[i] == now[j] ? common[i + 1, j + 1] + 1 : Math.Max(common[i + 1, j], common[i, j + 1]);
            }
        }

        List<(int, int, int)> runs = [];
        (int inOld, int inNow) = (0, 0);
        while (inOld < old.Length && inNow < now.Length)
        {
            int length = old.AsSpan(inOld).CommonPrefixLength(now.AsSpan(inNow));
            if (length > 0)
            {
                runs.Add((inOld, inNow, length));
                inOld += length;
                inNow += length;
            }
            else if (common[inOld + 1, inNow] >= common[inOld, inNow + 1])
            {
                inOld++;
            }
            else
            {
                inNow++;
            }
        }

        return runs;
    }
}
