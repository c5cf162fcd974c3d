using CsCheck;
using Dirnotes.Browsing;

namespace Dirnotes.Core.Tests;

public sealed class WordDiffTests
{
    [Fact]
    public void Only_the_words_that_changed_are_marked() =>
        Assert.Equal(
            ["Kept due in ", "Removed May", "Added June", "Kept , paid", "Added  twice"],
            WordDiff
                .Between("due in May, paid", "due in June, paid twice")
                .Select(piece => $"{piece.Kind} {piece.Text}")
        );

    [Fact]
    public void The_pieces_make_up_both_texts()
    {
        Gen<string> text = Seeded.Pick("a", "b", " ", "\n", ",", "😀").Array[0, 12].Select(string.Concat);
        Seeded.Check(Gen.Select(text, text), 2000, pair =>
        {
            List<DiffPiece> pieces = WordDiff.Between(pair.Item1, pair.Item2);
            string Without(DiffKind kind) =>
                string.Concat(pieces.Where(piece => piece.Kind != kind).Select(piece => piece.Text));
            Assert.Equal(pair, (Without(DiffKind.Added), Without(DiffKind.Removed)));
        });
    }
}
