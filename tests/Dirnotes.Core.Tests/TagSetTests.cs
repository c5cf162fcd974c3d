using CsCheck;
using Dirnotes.Browsing;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Tests;

public sealed class TagSetTests
{
    [Fact]
    public void Any_spelling_of_a_list_comes_to_the_text_of_its_set()
    {
        Gen<string> list = Seeded.Pick("a", "b", "B", "é", ",", ",", " ").Array[0, 6].Select(string.Concat);

        Seeded.Check(list, 2000, text => Assert.Equal(TagSet.Text(TagSet.Names(text)), TagSet.Normal(text)));
    }
}
