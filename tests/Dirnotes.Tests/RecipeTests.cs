using Dirnotes.Browsing;

namespace Dirnotes.Tests;

/// <summary>Runs the blocks of docs/recipes.md as they are printed there.</summary>
public sealed class RecipeTests : EndToEnd
{
    public RecipeTests() =>
        Ok(
            "mkdir papers backup; echo text > papers/lease; touch papers/other; dirnotes set draft papers/*; "
                + "dirnotes set signed papers/lease"
        );

    [Theory]
    [InlineData("signed", "papers/lease")]
    [InlineData("holiday", "papers/photo")]
    public void Fzf_picks_by_note_or_by_tag(string word, string file) =>
        Assert.Equal(
            $"{file}\n",
            Ok(
                $"touch papers/photo; dirnotes tag holiday papers/photo; export FZF_DEFAULT_OPTS=--filter={word}; "
                    + $"{Recipe.Block("fzf")}"
            )
        );

    [Fact]
    public void Two_members_of_a_group_share_a_database()
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to become two users");
        Ok(Recipe.Block("install -d").Replace("/var/lib", Work).Replace("/etc", Work));
        string As(int user, string command) =>
            $"setpriv --reuid {user} --regid {user} --groups staff env DIRNOTES_CONFIG=dirnotes.conf USER=u{user} "
            + $"dirnotes {command}";
        Assert.Equal(
            "u54322 one; two\nu54321 one\n",
            Ok(
                $"touch f; chmod 666 f; {As(54321, "set one f")}; {As(54322, "append two f")}; "
                    + $"{As(54321, "history f")} | tr -s ' ' | cut -d' ' -f4-"
            )
        );
    }

    [Fact]
    public void Backups_keep_notes_and_history()
    {
        Ok("sed -i s/t/T/ papers/lease");

        Ok(Recipe.Block("rsync"));
        Ok("rm -r papers ~/.local");
        Ok(Recipe.Block("-xzf"));

        Assert.Equal(("signed", "signed"), (Attribute("backup/papers/lease"), Attribute("papers/lease")));
        Assert.Equal(["draft", "signed"], History("papers/lease"));
    }
}
