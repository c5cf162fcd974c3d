using Dirnotes.Browsing;

namespace Dirnotes.Tests.Repair;

public sealed class MovedFileTests : NotedTree
{
    [Theory]
    [InlineData("sed -i s/content/text/ d/a")]
    [InlineData("sed -i.bak s/content/text/ d/a")]
    [InlineData(
        "vim -es -u NONE -i NONE -c 'set nocp writebackup backupskip= backupcopy=no' -c 's/content/text/' -c wq d/a"
    )]
    [InlineData(
        "vim -es -u NONE -i NONE -c 'set nocp backup backupskip= backupcopy=no' -c 's/content/text/' -c wq d/a"
    )]
    public void A_note_survives_an_editors_save_by_rename(string save)
    {
        Assert.Equal("a2\n", Ok($"{save}; dirnotes get d/a"));
        Repairs("attribute lost");
        Holds("d/a", "a1", "a2");
    }

    [Theory]
    [InlineData("mv d/a d/renamed", "d/renamed")]
    [InlineData("mv d/a other/", "other/a")]
    [InlineData("mv d e", "e/a")]
    [InlineData("mv d e; ln -s e d", "e/a")]
    [InlineData("mv d e; ln -s e d; sed -i s/c/longer/ d/a", "e/a")]
    [InlineData("mv d/a d/a.1; echo new > d/a", "d/a.1")]
    [InlineData("cp d/a other/copy; rm d/a", "other/copy")]
    [InlineData("cp -a d/a other/copy; rm d/a; echo more >> other/copy", "other/copy")]
    [InlineData("dirnotes set n d; mv d e; sed -i s/c/k/ e/a", "e/a")]
    public void A_moved_file_gets_its_history_back(string move, string path)
    {
        Ok(move);
        Repairs($"d/a -> {path}");
        Holds(path, "a1", "a2");
        Assert.Empty(History("d/a"));
    }

    [Fact]
    public void A_note_written_after_a_move_stays_on_top_of_the_history_that_follows()
    {
        Ok("mv d/a d/c; dirnotes set a3 d/c; dirnotes status");
        Holds("d/c", "a1", "a2", "a3");
    }

    [Fact]
    public void A_file_keeps_its_history_when_its_old_name_gets_a_note_before_the_repair()
    {
        Sh("ln -s 1 l; dirnotes set link l; mv l m; ln -s 2 l; mv d/a d/c; echo new > d/a; dirnotes set new l d/a")
            .Warned();
        Repairs("d/a -> d/c");
        Holds("d/c", "a1", "a2");
        Holds("d/a", "new");
        Assert.Equal("new\nlink\n", Ok("dirnotes get l m"));
    }

    [Fact]
    public void An_editors_backup_does_not_take_the_history_of_a_note_written_since()
    {
        Ok("sed -i.bak s/c/k/ d/a; dirnotes set a3 d/a; dirnotes status");
        Holds("d/a", "a1", "a2", "a3");
    }

    [Fact]
    public void A_repair_finds_a_file_that_came_from_outside_its_directory()
    {
        Ok("cp d/a other/; rm d/a; cd other; dirnotes repair");
        Holds("other/a", "a1", "a2");
    }

    [Fact]
    public void A_copy_to_a_filesystem_without_attributes_keeps_its_note_in_the_database()
    {
        Mount("ramfs", "ram");
        Ok("cp d/a ram/; rm d/a");
        Repairs("d/a -> ram/a");
        Ok("mv ram/a ram/b");
        Repairs("ram/a -> ram/b");
        Assert.Equal(["a1", "a2"], History("ram/b"));
    }

    [Fact]
    public void A_content_change_is_noticed_in_time_for_a_later_copy()
    {
        Ok("echo more >> d/a; dirnotes status; dirnotes repair; cp d/a other/; rm d/a; dirnotes repair");
        Holds("other/a", "a1", "a2");
    }

    [Fact]
    public void A_symlink_and_a_read_only_file_are_followed_by_their_identity()
    {
        string script =
            "ln -s gone link; touch ro; chmod 444 ro; dirnotes set n link ro 2>/dev/null; dirnotes status; "
            + "mv link other/l; mv ro other/r";
        Assert.Equal(
            "n\nn\n",
            Unprivileged($"{script}; dirnotes repair >/dev/null; dirnotes status; dirnotes get other/l other/r").Quiet()
        );
        Ok("chmod 644 other/r");
        Repairs("attribute lost");
        Holds("other/r", "n");
    }

    [Fact]
    public void Two_files_that_swap_names_keep_their_own_notes()
    {
        Ok("mv d/a t; mv d/b d/a; mv t d/b");
        Repairs("d/a -> d/b");
        Holds("d/a", "b1", "b2");
        Holds("d/b", "a1", "a2");
    }

    [Fact]
    public void One_file_is_moved_over_another()
    {
        Ok("mv d/a d/b");
        Assert.Matches(@"moved: +d/a -> d/b.*\nmissing: +d/b  \(another file has its name", Ok("dirnotes repair"));
        AssertInBothHomes("d/b", "a2");
        Assert.Equal(["a1", "a2", "b1", "b2"], History("d/b").Order());
        Ok("dirnotes prune -y; dirnotes status");
        Holds("d/b", "a1", "a2");
    }

    [Fact]
    public void A_note_from_the_Python_tools_follows_by_its_attributes_and_its_history_when_told()
    {
        Ok($"sqlite3 {DatabaseFile} '.dump dirnotes' > ~/rows; rm {DatabaseFile}; sqlite3 {DatabaseFile} < ~/rows");
        Ok("mv d other/e; cd other; dirnotes repair");
        Holds("other/e/a", "a2");
        Ok("dirnotes repair --move d other/e");
        Holds("other/e/a", "a1", "a2");
    }

    [Theory]
    [InlineData("cp d/a other/one; cp d/a other/two; rm d/a")]
    [InlineData(": > d/a; dirnotes repair; cp d/a other/one; rm d/a")]
    [InlineData("cp d/a other/older; cp d/a c; rm d/a; dirnotes set a2 c; rm c")]
    [InlineData("cp d/a d/twin; dirnotes set twin d/twin; cp d/a other/one; rm d/a")]
    public void A_repair_does_not_guess_between_equal_candidates(string change)
    {
        Ok(change);
        LeavesAnOrphan();
    }

    [Theory]
    [InlineData("rm d/a; mkdir d/a", "a directory has taken")]
    [InlineData("touch older; dirnotes set a2 c; mv older c", "an older file")]
    public void A_file_that_cannot_be_an_editors_save_gets_no_note(string change, string doubt)
    {
        Assert.Contains(doubt, Ok($"touch c; {change}; dirnotes repair"));
        Assert.Null(Attribute(change.Contains("older") ? "c" : "d/a"));
    }

    [Fact]
    public void An_inode_number_that_another_file_has_reused_proves_nothing()
    {
        Mount("ext4", "disk");
        string[] inodes = Sh(
            "echo one > disk/f; dirnotes set a2 disk/f; stat -c %i disk/f; rm disk/f d/a; echo two > disk/g; "
                + "stat -c %i disk/g"
        ).Lines;
        Assert.Equal(inodes[0], inodes[1]);
        LeavesAnOrphan();
        Assert.Equal((null, 0), (Attribute("disk/g"), History("disk/g").Length));
    }

    [Fact]
    public void A_note_written_while_a_file_was_away_stays_on_top_when_it_comes_back()
    {
        Sh("ln -s t l; dirnotes set first l; mv l m; mv d/a d/c; dirnotes set away m d/c; mv m l; mv d/c d/a").Warned();
        Repairs("m -> l");
        Assert.Equal(["first", "away"], History("l"));
        Holds("d/a", "a1", "a2", "away");
    }

    [Theory]
    [InlineData("dirnotes repair d")]
    [InlineData("dirnotes mv d e")]
    [InlineData("mv d e; dirnotes repair e")]
    [InlineData("dirnotes prune --history -y || true")]
    public void A_note_left_under_a_reused_name_waits_for_a_repair_that_finds_its_file(string meanwhile)
    {
        Sh($"ln -s t d/l; dirnotes set link d/l; mv d/l other/l; echo new > d/l; dirnotes set new d/l; {meanwhile}")
            .Warned();
        Assert.Equal("link\n", Ok("dirnotes repair >/dev/null; dirnotes get other/l"));
    }

    [Fact]
    public void A_history_follows_a_plain_move_and_then_ours_to_another_filesystem()
    {
        Mount("ext4", "disk");
        Ok("mv d/a d/c; dirnotes mv d/c disk/; dirnotes status");
        Holds("disk/c", "a1", "a2");
    }

    [Fact]
    public void A_cleared_notes_history_follows_a_save_and_a_move()
    {
        Ok("dirnotes clear d/a; sed -i s/c/k/ d/a; dirnotes repair; mv d/a d/c; dirnotes repair; dirnotes undo d/c");
        Holds("d/c", "a1", "a2", "", "a2");
    }

    [Fact]
    public void A_hard_link_that_is_on_record_does_not_take_the_note_of_a_saved_file()
    {
        Ok("cp -al d snapshot; dirnotes repair; sed -i s/c/k/ d/a");
        Repairs("attribute lost");
        Holds("d/a", "a1", "a2");
    }

    [Fact]
    public void Rows_that_the_Python_tools_keyed_through_a_symlink_join_the_files_history()
    {
        Sql(
            $"INSERT INTO dirnotes (name, comment, comment_date) VALUES ('{Work}/link/a', 'by Python', '2999-01-01 "
                + "00:00:00')"
        );
        Ok("ln -s d link");
        Repairs("different");
        Holds("d/a", "a1", "a2", "by Python");
    }
}
