namespace Dirnotes.Tests;

/// <summary>Runs the blocks of docs/recipes.md as they are printed there.</summary>
public sealed class RecipeTests : EndToEnd
{
    public RecipeTests() =>
        Ok(
            "mkdir papers backup; echo text > papers/lease; touch papers/other; dirnotes set draft papers/*; dirnotes set signed papers/lease"
        );

    [Fact]
    public void Fzf_picks_by_note() =>
        Assert.Equal("papers/lease\n", Ok($"export FZF_DEFAULT_OPTS=--filter=signed; {Block("fzf")}"));

    [Fact]
    public void The_preview_shows_the_note_first() =>
        Assert.Equal("signed\n---\ntext\n", Ok($"sh -c {Q(Block("#!/bin/sh"))} - papers/lease"));

    [Fact]
    public void Two_members_of_a_group_share_a_database()
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to become two users");
        Ok(Block("install -d").Replace("/var/lib", Work).Replace("/etc", Work));
        string As(int user, string command) =>
            $"setpriv --reuid {user} --regid {user} --groups staff env DIRNOTES_CONFIG=dirnotes.conf USER=u{user} dirnotes {command}";
        Assert.Equal(
            "u54322 one; two\nu54321 one\n",
            Ok(
                $"touch f; chmod 666 f; {As(54321, "set one f")}; {As(54322, "append two f")}; {As(54321, "history f")} | tr -s ' ' | cut -d' ' -f4-"
            )
        );
    }

    [Fact]
    public void Backups_keep_notes_and_history()
    {
        string[] copy = Block("rsync").Split('\n');
        string[] export = Block("dirnotes export").Split('\n');
        Ok($"{export[0]}; {copy[0]}; {copy[1]}; rm -r papers ~/.local; {copy[2]}");
        Assert.Equal(("signed", "signed"), (Attribute("backup/papers/lease"), Attribute("papers/lease")));
        Ok(export[1]);
        Assert.Equal(["draft", "signed"], History("papers/lease"));
    }

    private static string Block(string containing) =>
        File.ReadAllText($"{Shell.Checkout}/docs/recipes.md")
            .Split("\n\n")
            .Single(block => block.StartsWith("    ") && block.Contains(containing))
            .Replace("\n    ", "\n")
            .Trim();
}
