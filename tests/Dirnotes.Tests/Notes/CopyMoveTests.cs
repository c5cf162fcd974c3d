using Dirnotes.Browsing;

namespace Dirnotes.Tests.Notes;

public sealed class CopyMoveTests : EndToEnd
{
    private const string Tree = """
        mkdir -p d/sub; echo one > d/f; echo two > d/sub/g; ln d/f d/twin; ln -s f d/link; mkfifo d/pipe
        truncate -s 50M d/holes; echo end >> d/holes
        dirnotes-cli -c first d/f; dirnotes-cli -c second d/f d/sub d; dirnotes-cli -c own d/link 2>/dev/null
        xattr -w user.other x d/sub/g
        chmod 4750 d/f; chmod 510 d/sub; touch -h -d @1000000.5 d/sub/g d/link d/sub d
        """;

    private const string Describe =
        "find . -printf '%p %y %m %T@ %n %l\\n' | sort; find . -type f | sort | xargs cksum";

    [Theory]
    [InlineData("-C", null)]
    [InlineData("-M", null)]
    [InlineData("-C", "tmpfs")]
    [InlineData("-M", "tmpfs")]
    [InlineData("-M", "ramfs")]
    public void A_tree_arrives_with_its_modes_times_attributes_notes_and_history(string flag, string? filesystem)
    {
        if (filesystem is not null)
        {
            Mount(filesystem, "to");
        }

        string before = Ok($"mkdir -p to; {Tree}\ncd d; {Describe}");
        Sh($"dirnotes-cli {flag} d to").Warned();
        Assert.Equal(before, Ok($"cd to/d; {Describe}"));
        Assert.Equal("second\nsecond\nsecond\nown\n", Ok("dirnotes-cli -n to/d to/d/sub to/d/f to/d/link | tr -d '*'"));
        Assert.Equal(["first", "second"], History("to/d/f"));
        Assert.Equal(flag == "-C" ? (true, 2) : (false, 0), (Directory.Exists($"{Work}/d"), History("d/f").Length));
        Assert.Equal("d\n", Ok("ls -A to"));
        if (filesystem != "ramfs")
        {
            Assert.Equal("x\n", Ok("xattr -p user.other to/d/sub/g; [ $(stat -c %b to/d/holes) -lt 1000 ]"));
        }
    }

    [Fact]
    public void A_note_that_only_an_attribute_holds_survives_a_move_to_a_filesystem_without_them()
    {
        Mount("ramfs", "ram");
        Assert.Equal(
            "dolphin*\n",
            Sh($"touch f; xattr -w {Comment} dolphin f; dirnotes-cli -M f ram; dirnotes-cli -n ram/f")
                .Warned("1 note arrived in the database only")
        );
    }

    [Fact]
    public void A_note_gets_its_attributes_on_leaving_a_filesystem_without_them()
    {
        Mount("ramfs", "ram");
        Ok("touch ram/f; dirnotes-cli -c n ram/f 2>/dev/null; dirnotes-cli -M ram/f .");
        AssertInBothHomes("f", "n");
    }

    [Fact]
    public void A_move_keeps_its_source_when_no_home_at_the_destination_takes_the_note()
    {
        Mount("ramfs", "ram");
        Configure("""{"database": "/dev/null/none"}""");
        Sh($"touch f; xattr -w {Comment} only f; dirnotes-cli -M f ram").Failed(1, "not removed");
        Assert.Equal("only", Attribute("f"));
    }

    [Theory]
    [InlineData("-C")]
    [InlineData("-M")]
    public void A_file_without_a_note_does_not_inherit_that_of_the_one_it_replaces(string flag)
    {
        Assert.Equal(
            "",
            Ok(
                $"touch a b c; dirnotes-cli -c ours b; xattr -w {Comment} theirs b; dirnotes-cli -C c new; "
                    + $"dirnotes-cli {flag}y a b; dirnotes-cli"
            )
        );
        Assert.Equal(["ours", "theirs", ""], History("b"));
    }

    [Theory]
    [InlineData("-C")]
    [InlineData("-M")]
    public void An_older_note_wins_over_the_newer_one_of_the_file_that_it_replaces(string flag)
    {
        Ok($"touch a b; TZ=AAA+12 dirnotes-cli -c mover a; dirnotes-cli -c victim b; dirnotes-cli {flag}y a b");
        AssertInBothHomes("b", "mover");
        Assert.Contains("victim", History("b"));
    }

    [Fact]
    public void A_copy_or_move_asks_before_it_overwrites()
    {
        Assert.Equal(
            "old\n",
            Sh("echo new > a; echo old > b; echo n | dirnotes-cli -C a b; cat b").Warned("overwrite b?")
        );
        Sh("dirnotes-cli -C a b").Failed(1, "not overwritten");
        Assert.Equal("new\n", Sh("echo y | dirnotes-cli -C a b; cat b").Warned());
    }

    [Fact]
    public void A_directory_is_merged_into_one_that_exists()
    {
        Ok(
            "mkdir -p d/sub to/d/sub; echo new > d/sub/f; touch d/more to/d/kept to/d/sub/f; "
                + "dirnotes-cli -c mine to/d/kept to/d/sub; dirnotes-cli -c n d/sub/f"
        );
        Assert.Equal(
            "new\nmine\nmine\nn\nkept\nmore\nsub\n",
            Ok(
                "dirnotes-cli -Cy d to; dirnotes-cli -Cy d to; cd to/d; cat sub/f; dirnotes-cli -n kept sub sub/f; "
                    + "ls -A"
            )
        );
        Assert.Equal(["n"], History("to/d/sub/f"));
    }

    [Theory]
    [InlineData("-Cy f f", "same file")]
    [InlineData("-Cy f .", "same file")]
    [InlineData("-My f hard", "same file")]
    [InlineData("-My link f", "same file")]
    [InlineData("-Cy f link", "same file")]
    [InlineData("-Cy d d/sub", "inside it")]
    [InlineData("-My d into", "inside it")]
    [InlineData("-My into/ new", "is a symlink")]
    [InlineData("-Cy f ''", "empty name")]
    [InlineData("-Cy d f", "not a directory")]
    [InlineData("-Cy f new/", "not a directory")]
    [InlineData("-Cy f no/where", "No such file")]
    public void An_impossible_copy_or_move_is_refused_and_changes_nothing(string arguments, string cause)
    {
        string before = Ok($"mkdir -p d/sub; echo text > f; ln f hard; ln -s f link; ln -s d/sub into; {Describe}");
        Sh($"dirnotes-cli {arguments}").Failed(1, cause);
        Assert.Equal(before, Ok(Describe));
    }

    [Fact]
    public void Two_sources_with_one_name_do_not_overwrite_each_other() =>
        Assert.Equal(
            "1\n2\n",
            Sh("mkdir a b to; echo 1 > a/f; echo 2 > b/f; dirnotes-cli -My a/f b/f to || cat to/f b/f")
                .Warned("another source")
        );

    [Fact]
    public void A_failed_copy_leaves_the_destination_as_it_was()
    {
        Result result = Unprivileged(
            "mkdir -p d to/d; touch d/{a..z}; echo old > to/d/a; chmod 0 d/m; "
                + "dirnotes-cli -Cy d to || { ls -A to to/d; cat to/d/a; }"
        );
        Assert.Equal("to:\nd\n\nto/d:\na\nold\n", result.Warned("d/m: Permission denied"));
    }

    [Fact]
    public void A_read_only_file_is_copied_with_its_attributes()
    {
        Unprivileged("mkdir d; touch d/f; dirnotes-cli -c n d/f d; chmod -R a-w d; dirnotes-cli -C d e").Quiet();
        AssertInBothHomes("e/f", "n");
        AssertInBothHomes("e", "n");
    }

    [Theory]
    [InlineData("dirnotes cp -rf p/. q")]
    [InlineData("cd p; dirnotes cp -rf . ../q")]
    public void A_dot_stands_for_a_directorys_contents(string copy)
    {
        Assert.Equal("a\n", Ok($"mkdir p q; touch p/a; dirnotes set n p/a; ({copy}); ls q"));
        AssertInBothHomes("q/a", "n");
    }

    [Fact]
    public void A_directory_that_cannot_be_read_does_not_stop_a_copy_around_what_exists()
    {
        Ok("mkdir -p shut d/shut; touch b; chmod 0 shut");
        Unprivileged("dirnotes cp -rn shut b d").Failed(1, "shut", "Permission denied");
        Assert.Equal("b\nshut\n", Ok("ls d"));
    }

    [Fact]
    public void A_directory_that_is_copied_into_keeps_what_its_source_lacks()
    {
        Ok(
            "mkdir -p photos/2024 bk; dirnotes tag trip photos/2024; dirnotes cp -r photos bk; "
                + "dirnotes set verified bk/photos/2024"
        );
        Ok("dirnotes cp -rf photos bk; dirnotes status");
        Assert.Equal("verified\ntrip\n", Ok("dirnotes get bk/photos/2024; dirnotes tags bk/photos/2024"));
    }

    [Fact]
    public void A_move_keeps_its_source_when_neither_home_can_take_its_tags()
    {
        Mount("ramfs", "bare");
        Ok($"touch a; dirnotes tag precious a; echo damaged > {DatabaseFile}");
        Assert.Contains("would be lost", Sh("dirnotes mv a bare").Err);
        Assert.Equal("precious\n", Ok("xattr -p user.xdg.tags a"));
    }

    [Theory]
    [InlineData("f~")]
    [InlineData("f-2025Jan01~")]
    [InlineData("Backup_of_f")]
    [InlineData("backups/f~")]
    public void Moving_a_saves_backup_leaves_the_note_with_the_file(string backup)
    {
        Ok($"mkdir backups; echo one > f; dirnotes set mine f; mv f {backup}; echo two > f; dirnotes mv {backup} old");
        Assert.Equal("mine\n", Ok("dirnotes get f"));
    }

    [Fact]
    public void Of_two_sources_that_reach_one_file_the_last_gives_the_note()
    {
        Ok("mkdir a x t; touch {a,x,t}/f; for d in t a x; do dirnotes set of-$d $d/f; done");
        Ok("dirnotes cp -rf a/. x/f t; dirnotes status");
        AssertInBothHomes("t/f", "of-x");
        Assert.Contains("of-t", History("t/f"));
    }

    [Fact]
    public void Overwriting_every_link_of_a_file_leaves_no_orphan()
    {
        Ok("mkdir s t; touch s/{a,b} t/a; ln t/a t/b; dirnotes set old t/a");
        Ok("dirnotes cp -f s/a s/b t; dirnotes status");
        Assert.Contains("old", Ok("dirnotes history t/a"));
    }
}
