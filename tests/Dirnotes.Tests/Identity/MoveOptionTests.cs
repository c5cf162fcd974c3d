using System.Text.Json;
using Dirnotes.Browsing;

namespace Dirnotes.Tests.Identity;

public sealed class MoveOptionTests : IdentityTest
{
    [Theory]
    [InlineData("cp a \"it's one\"; cp a sub/two; rm a", "it's one")]
    [InlineData("cp -- a $'-o\\ne'; cp a sub/two; rm a", "-o\ne")]
    [InlineData("mv b a", "a")]
    [InlineData("rm a; mkdir a", "a")]
    public void The_command_that_status_prints_settles_a_doubt(string change, string path)
    {
        Ok($"dirnotes set one a; dirnotes set two a; {change}");
        string line = Assert.Single(Sh("dirnotes status").Lines);
        Assert.StartsWith(
            "dirnotes repair",
            JsonDocument.Parse(Sh("dirnotes status --json").Out).RootElement.GetProperty("command").GetString()
        );
        Ok($"{line[line.IndexOf("dirnotes repair")..^1]}; dirnotes status");
        Assert.Equal(["one", "two"], History(path));
        Assert.Equal("two", Attribute(path));
    }

    [Fact]
    public void Repair_move_gives_a_lost_history_to_a_file_with_a_note_of_its_own()
    {
        Assert.Equal(
            "moved 1 entry: a -> b\n",
            Ok("dirnotes set first a; dirnotes set later b; rm a; dirnotes repair --move a b; dirnotes status")
        );
        Assert.Equal(["first", "later"], Entries("b"));
    }

    [Fact]
    public void Repair_move_reverses_a_guess_at_a_save()
    {
        Ok(
            "dirnotes set signed a; echo changed > sub/real; rm a; echo blank > a; dirnotes repair; "
                + "dirnotes repair --move a sub/real"
        );
        WithAndWithoutRepair(() =>
            Assert.Equal((null, null, "signed"), (Note("a"), Attribute("a"), Attribute("sub/real")))
        );
    }

    [Fact]
    public void What_was_written_since_a_wrong_guess_stays_where_it_was_written()
    {
        Ok("dirnotes set signed a; rm a; echo blank > a; dirnotes set draft a; dirnotes repair --move a b");
        WithAndWithoutRepair(() =>
            Assert.Equal(
                [
                    ["signed", "draft"],
                    ["signed"],
                ],
                [Entries("a"), Entries("b")]
            )
        );
    }

    [Fact]
    public void A_history_can_go_back_to_a_file_that_is_gone_and_the_guess_is_not_made_again()
    {
        Sh("dirnotes set n a; cp a c; rm a; dirnotes repair; dirnotes repair --move c a")
            .Warned("a: there is no such file");
        WithAndWithoutRepair(() => Assert.Equal((null, "a\tn\t(missing)\n"), (Note("c"), Found("n"))));
    }

    [Fact]
    public void A_files_own_history_can_be_given_away()
    {
        Ok("dirnotes set n a; dirnotes repair --move a b");
        WithAndWithoutRepair(() => Assert.Equal((null, null, "n"), (Note("a"), Attribute("a"), Attribute("b"))));
    }

    [Theory]
    [InlineData("b a", 1, "b: has no history")]
    [InlineData("a a", 1, "a: has its history already")]
    [InlineData("gone nowhere", 1, "nowhere: No such file")]
    [InlineData("a typo", 1, "typo: No such file")]
    [InlineData("a", 2, "two paths")]
    [InlineData("-n a b", 2, "no other option")]
    public void A_move_with_wrong_operands_changes_nothing(string arguments, int status, string message)
    {
        string before = Ok($"dirnotes set n a; cksum {DatabaseFile}");
        Sh($"dirnotes repair --move {arguments}").Failed(status, message);
        Assert.Equal(before, Ok($"cksum {DatabaseFile}"));
    }

    [Theory]
    [InlineData("dirnotes set folder sub", "folder")]
    [InlineData("true", null)]
    public void A_directory_takes_along_the_notes_that_were_lost_beneath_it(string noting, string? note)
    {
        Ok($"mv a b sub; dirnotes set one sub/a; dirnotes set two sub/b; {noting}; cp -r sub new; rm -r sub");
        Ok("echo more | tee -a new/a >> new/b; dirnotes repair --move sub new; dirnotes status");
        Assert.Equal((note, "one", "two"), (Attribute("new"), Attribute("new/a"), Attribute("new/b")));
    }
}
