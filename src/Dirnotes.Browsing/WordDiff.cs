using DiffPlex;
using DiffPlex.Chunkers;
using DiffPlex.Model;

namespace Dirnotes.Browsing;

internal enum DiffKind
{
    Kept,
    Removed,
    Added,
}

internal sealed record DiffPiece(DiffKind Kind, string Text);

internal static class WordDiff
{
    /// <summary>
    /// The time grows with the square of the length, so a longer change shows as one removal and one addition.
    /// </summary>
    private const int LongestCompared = 40_000;

    /// <summary>The kept and removed pieces make up the old text, and the kept and added pieces the new one.</summary>
    public static List<DiffPiece> Between(string before, string after)
    {
        IChunker words = new DelimiterChunker(
            before.Length + after.Length > LongestCompared ? ['\0'] : [.. " \t\n.,;:!?()"]
        );
        DiffResult diff = Differ.Instance.CreateDiffs(before, after, ignoreWhiteSpace: false, ignoreCase: false, words);
        List<DiffPiece> pieces = [];
        void Add(DiffKind kind, IReadOnlyList<string> all, Range some) =>
            pieces.Add(new(kind, string.Concat(all.Take(some))));

        int done = 0;
        foreach (DiffBlock block in diff.DiffBlocks)
        {
            Add(DiffKind.Kept, diff.PiecesOld, done..block.DeleteStartA);
            done = block.DeleteStartA + block.DeleteCountA;
            Add(DiffKind.Removed, diff.PiecesOld, block.DeleteStartA..done);
            Add(DiffKind.Added, diff.PiecesNew, block.InsertStartB..(block.InsertStartB + block.InsertCountB));
        }

        Add(DiffKind.Kept, diff.PiecesOld, done..);
        return pieces.FindAll(piece => piece.Text != "");
    }
}
