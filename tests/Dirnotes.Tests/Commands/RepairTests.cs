namespace Dirnotes.Tests.Commands;

public sealed class RepairTests : EndToEnd
{
    /// <summary>Two files with two entries each.</summary>
    public RepairTests() => Ok("""
        mkdir d other; echo 'content of a' > d/a; echo 'content of b, longer' > d/b
        dirnotes set a1 d/a; dirnotes set b1 d/b; dirnotes set a2 d/a; dirnotes set b2 d/b
        """);

    private string Everything => Ok($"getfattr -Rhd .; cksum {DatabaseFile}");

    [Theory]
    [InlineData("sed -i s/content/text/ d/a")]
    [InlineData("sed -i.bak s/content/text/ d/a")]
    [InlineData("vim -es -u NONE -i NONE -c 'set nocp writebackup backupskip= backupcopy=no' -c 's/content/text/' -c wq d/a")]
    [InlineData("vim -es -u NONE -i NONE -c 'set nocp backup backupskip= backupcopy=no' -c 's/content/text/' -c wq d/a")]
    public void An_editor_saves_by_rename(string save)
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
        Ok("mv d/a d/c; dirnotes set a3 d/c");
        Repairs("moved");
        Holds("d/c", "a1", "a2", "a3");
    }

    [Fact]
    public void A_file_keeps_its_history_when_its_old_name_gets_a_note_before_the_repair()
    {
        Sh("ln -s 1 l; dirnotes set link l; mv l m; ln -s 2 l; mv d/a d/c; echo new > d/a; dirnotes set new l d/a").Warned();
        Repairs("d/a -> d/c");
        Holds("d/c", "a1", "a2");
        Holds("d/a", "new");
        Assert.Equal("new\nlink\n", Ok("dirnotes get l m"));
    }

    [Fact]
    public void An_editors_backup_does_not_take_the_history_of_a_note_written_since()
    {
        Ok("sed -i.bak s/c/k/ d/a; dirnotes set a3 d/a");
        Repairs("not in the database");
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
        string script = "ln -s gone link; touch ro; chmod 444 ro; dirnotes set n link ro 2>/dev/null; dirnotes status; mv link other/l; mv ro other/r";
        Assert.Equal("n\nn\n", Unprivileged($"{script}; dirnotes repair >/dev/null; dirnotes status; dirnotes get other/l other/r").Quiet());
        Ok("chmod 644 other/r");
        Repairs("attribute lost");
        Holds("other/r", "n");
    }

    [Fact]
    public void Two_files_swap_names()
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
        Repairs("d/a -> d/b");
        AssertInBothHomes("d/b", "a2");
        Assert.Equal(["a1", "a2", "b1", "b2"], History("d/b").Distinct().Order());
    }

    [Theory]
    [InlineData("cp -a d new")]
    [InlineData("rsync -aX d/ new")]
    public void Files_that_the_database_has_never_seen_are_taken_in(string copy)
    {
        Ok(copy);
        Repairs("not in the database");
        Holds("new/a", "a2");
        Holds("d/a", "a1", "a2");
    }

    [Theory]
    [InlineData("-n user.xdg.comment -v theirs", "theirs")]
    [InlineData("-n user.xdg.comment -v a1", "a1")]
    [InlineData("-x user.xdg.comment", "")]
    public void A_change_of_the_attribute_is_the_newer(string change, string text)
    {
        Ok($"/usr/bin/setfattr {change} d/a");
        Repairs("different");
        Assert.Equal(["a1", "a2", text], History("d/a"));
        Assert.Equal(text == "" ? "" : $"{text}\n", Sh("dirnotes get d/a").Out);
    }

    [Fact]
    public void A_row_that_another_program_added_is_the_newer()
    {
        Sql($"INSERT INTO dirnotes VALUES ('{Work}/d/a', NULL, NULL, 'by SQL', '2999-01-01 00:00:00', 'py')");
        Repairs("different");
        Holds("d/a", "a1", "a2", "by SQL");
    }

    [Fact]
    public void A_deleted_database_is_rebuilt_with_authors_and_dates()
    {
        Ok($"xattr -w {Comment}.author ann d/a; xattr -w {Comment}.date '2001-02-03 04:05:06' d/a; rm {DatabaseFile}");
        Repairs("not in the database");
        Assert.Equal("a2|ann|2001-02-03 04:05:06\n", Sql("SELECT comment, author, comment_date FROM dirnotes WHERE name LIKE '%/a'"));
    }

    [Fact]
    public void A_history_from_the_Python_tools_follows_by_its_attributes()
    {
        Sql("DELETE FROM dirnotes_files");
        Ok("mv d other/e; cd other; dirnotes repair");
        Holds("other/e/a", "a1", "a2");
    }

    [Theory]
    [InlineData("cp d/a other/one; cp d/a other/two; rm d/a")]
    [InlineData(": > d/a; dirnotes repair; cp d/a other/one; rm d/a")]
    [InlineData("cp d/a other/older; cp d/a c; rm d/a; dirnotes set a2 c; rm c")]
    [InlineData("cp d/a d/twin; dirnotes set twin d/twin; cp d/a other/one; rm d/a")]
    public void It_does_not_guess(string change)
    {
        Ok(change);
        LeavesAnOrphan();
    }

    [Theory]
    [InlineData("rm d/a; mkdir d/a", "a directory has taken")]
    [InlineData("touch older; dirnotes set a2 c; mv older c", "an older file")]
    public void What_cannot_be_an_editors_save_gets_no_note(string change, string doubt)
    {
        Assert.Contains(doubt, Ok($"touch c; {change}; dirnotes repair"));
        Assert.Null(Attribute(change.Contains("older") ? "c" : "d/a"));
    }

    [Fact]
    public void An_inode_number_that_another_file_has_reused_proves_nothing()
    {
        Mount("ext4", "disk");
        string[] inodes = Sh("echo one > disk/f; dirnotes set a2 disk/f; stat -c %i disk/f; rm disk/f d/a; echo two > disk/g; stat -c %i disk/g").Lines;
        Assert.Equal(inodes[0], inodes[1]);
        LeavesAnOrphan();
        Assert.Equal((null, 0), (Attribute("disk/g"), History("disk/g").Length));
    }

    [Theory]
    [InlineData("db", "a2")]
    [InlineData("xattr", "stranger")]
    public void Where_neither_home_is_known_to_be_newer_the_user_chooses(string prefer, string winner)
    {
        Assert.Contains("--prefer", Ok($"touch x; xattr -w {Comment} stranger x; mv x d/a; dirnotes repair"));
        Assert.Equal(("stranger", "a2"), (Attribute("d/a"), History("d/a")[^1]));
        Ok($"dirnotes repair --prefer {prefer}; dirnotes status");
        AssertInBothHomes("d/a", winner);
        Assert.Contains("stranger", History("d/a"));
    }

    [Fact]
    public void A_large_note_outlives_the_short_attribute_that_it_replaced()
    {
        string large = new('x', 70_000);
        Sh($"dirnotes set {large} d/a").Warned("too large");
        Assert.Equal($"{large}\n", Ok("dirnotes status; dirnotes repair; dirnotes get d/a"));
    }

    [Fact]
    public void Another_xattr_tag_gets_the_notes_and_clears_none()
    {
        Configure("""{"xattr_tag": "user.other"}""");
        Repairs("attribute lost");
        Assert.Equal("a2\na2\n", Ok("xattr -p user.other d/a; dirnotes-cli -nd d/a"));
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
        Sh($"ln -s t d/l; dirnotes set link d/l; mv d/l other/l; echo new > d/l; dirnotes set new d/l; {meanwhile}").Warned();
        Assert.Equal("link\n", Ok("dirnotes repair >/dev/null; dirnotes get other/l"));
    }

    [Fact]
    public void The_record_of_a_file_that_an_editor_replaced_goes_with_a_repair_of_the_home()
    {
        Ok("sed -i s/c/k/ d/a; dirnotes set a3 d/a; dirnotes repair");
        Assert.Equal("3\n", Sql("SELECT count(*) FROM dirnotes_files"));
        Ok($"dirnotes repair {Root}");
        Assert.Equal("2\n", Sql("SELECT count(*) FROM dirnotes_files"));
    }

    [Fact]
    public void A_history_follows_a_plain_move_and_then_ours_to_another_filesystem()
    {
        Mount("ext4", "disk");
        Ok("mv d/a d/c; dirnotes mv d/c disk/");
        Repairs("d/a -> disk/c");
        Holds("disk/c", "a1", "a2");
    }

    [Fact]
    public void A_cleared_notes_history_follows_a_save_and_a_move()
    {
        Ok("dirnotes clear d/a; sed -i s/c/k/ d/a; dirnotes repair; mv d/a d/c; dirnotes repair; dirnotes undo d/c");
        Holds("d/c", "a1", "a2", "", "a2");
    }

    [Fact]
    public void An_export_warns_of_moves_that_it_cannot_follow()
    {
        Sh("mv d/a d/c; dirnotes export -R --format jsonl --history").Warned("1 file has moved", "dirnotes repair");
        Ok("dirnotes repair; dirnotes export -R --format jsonl --history");
    }

    [Fact]
    public void Prune_refuses_a_directory_that_neither_the_disk_nor_the_database_knows()
    {
        Sh("dirnotes prune -y nope").Failed(1, "nope: No such file");
        Assert.Contains("2 orphans dropped", Ok("rm -r d; dirnotes prune -y d"));
    }

    [Fact]
    public void Prune_spares_an_orphan_whose_earlier_entries_a_moved_file_awaits()
    {
        Assert.Equal("0 orphans to drop\n", Ok("mv d/a d/c; echo new > d/a; dirnotes set new d/a; rm d/a; dirnotes prune -y"));
        Assert.Contains("1 orphan dropped", Ok("dirnotes repair; dirnotes prune -y"));
        Holds("d/c", "a1", "a2");
    }

    [Fact]
    public void A_hard_link_that_is_on_record_does_not_take_the_note_of_a_saved_file()
    {
        Ok("cp -al d snapshot; dirnotes repair; sed -i s/c/k/ d/a");
        Repairs("attribute lost");
        Holds("d/a", "a1", "a2");
    }

    [Theory]
    [InlineData("ln d/a g; dirnotes repair; dirnotes set $text d/a", 70_000)]
    [InlineData("chmod 444 d/a; dirnotes set $text d/a; ln d/a g", 5)]
    [InlineData("chmod 444 d/a; dirnotes set $text d/a; cp -a d/a copy; rm -f d/a; dirnotes repair; dirnotes mv copy d/a", 5)]
    public void A_note_that_only_the_database_holds_is_not_outdone_by_what_a_link_or_copy_holds(string change, int length)
    {
        string text = new('x', length);
        Assert.Equal($"{text}\n", Unprivileged($"text={text}; ({change}; dirnotes repair; rm -f g; dirnotes repair) >&2; dirnotes get d/a").Warned());
    }

    [Fact]
    public void Two_drives_at_one_mount_point_keep_their_own_notes()
    {
        Mount("ext4", "one");
        Mount("ext4", "two");
        string Use(string drive, string work) => Ok($"mount --bind {drive} usb; trap 'umount usb' EXIT; {work}; dirnotes repair usb >/dev/null; dirnotes get usb/f");
        Ok("mkdir usb");
        Use("one", "echo 1 > usb/f; TZ=AAA+12 dirnotes set one usb/f");
        Use("two", "echo 2 > usb/f; dirnotes set two usb/f");
        Assert.Equal(["one\n", "two\n", "one\n"], [Use("one", ":"), Use("two", ":"), Use("one", ":")]);
    }

    [Fact]
    public void A_backups_attribute_with_its_old_date_does_not_outdo_a_later_note()
    {
        Ok("cp -a d/a ~/backup; TZ=AAA-12 dirnotes set a3 d/a; cp -a ~/backup d/a");
        Repairs("different");
        Holds("d/a", "a1", "a2", "a3");
    }

    [Fact]
    public void Rows_that_the_Python_tools_keyed_through_a_symlink_join_the_files_history()
    {
        Sql($"INSERT INTO dirnotes (name, comment, comment_date) VALUES ('{Work}/link/a', 'by Python', '2999-01-01 00:00:00')");
        Ok("ln -s d link");
        Repairs("link/a -> d/a");
        Holds("d/a", "a1", "a2", "by Python");
    }

    [Fact]
    public void A_note_too_large_for_its_attribute_is_in_step()
    {
        Mount("ext4", "disk");
        Sh($"touch disk/f; dirnotes set {new string('x', 9000)} disk/f").Warned("too large");
        Ok("dirnotes status; sed -i 1d disk/f; touch disk/g; mv disk/g disk/f");
        Sh("dirnotes repair").Warned("database only");
        Ok("dirnotes status");
    }

    [Fact]
    public void One_bad_directory_does_not_stop_it()
    {
        Unprivileged("chmod 0 other; mv d/a d/c; dirnotes repair").Failed(1, "other: Permission denied");
        Holds("d/c", "a1", "a2");
    }

    [Fact]
    public void Status_speaks_JSON_and_NUL()
    {
        Ok("mv d/a d/c");
        Assert.Equal("d/c\0", Sh("dirnotes status -0").Failed(1));
        Assert.Matches($$"""^\{"path":"{{Work}}/d/c","note":"a2",.*"status":"moved",.*"from":"{{Work}}/d/a"\}\n$""", Sh("dirnotes status --json").Failed(1));
    }

    [Fact]
    public void Ctrl_C_leaves_everything_consistent()
    {
        Ok($"mkdir many; cd many; seq 30000 | xargs touch; seq 30000 | xargs setfattr -n {Comment} -v n");
        Sh($"set -m; dirnotes repair >/dev/null & until [ -e {DatabaseFile}-journal ]; do :; done; kill -INT $!; wait $!").Failed(130, "interrupted");
        Assert.Equal("ok\n", Sql("PRAGMA integrity_check"));
        Ok("dirnotes repair; dirnotes status");
        Assert.Equal("30000\n", Sql("SELECT count(*) FROM dirnotes WHERE comment = 'n'"));
    }

    [Fact]
    public void Prune_asks_makes_a_backup_and_keeps_what_a_repair_would_find()
    {
        Ok("rm d/a; mv d/b other/");
        string before = Everything;
        Assert.Equal($"{Work}/d/a\ta2\n1 orphan to drop\n", Ok("dirnotes prune --dry-run"));
        Sh("echo n | dirnotes prune").Failed(1, "drop 1 orphan?");
        Assert.Equal(before, Everything);
        Sh("echo y | dirnotes prune").Warned();
        Assert.Equal((0, 2), (History("d/a").Length, History("d/b").Length));
        Assert.Equal("4\n600\n", Ok($"sqlite3 {DatabaseFile}.backup-* 'SELECT count(*) FROM dirnotes'; stat -c %a {DatabaseFile}.backup-*"));
    }

    [Fact]
    public void Prune_history_keeps_the_newest_entry_and_stays_in_its_directory()
    {
        Ok("touch d0; dirnotes set 1 d0; dirnotes set 2 d0; dirnotes prune --history -y d");
        Assert.Equal(["a2", "1", "2"], [.. History("d/a"), .. History("d0")]);
    }

    [Fact]
    public void Notes_on_an_unplugged_drive_are_no_orphans()
    {
        Mount("ext4", "stick");
        Ok("echo data > stick/f; dirnotes set n stick/f; cp stick/f other/; umount stick; dirnotes status; dirnotes repair; dirnotes prune -y; rmdir stick; dirnotes prune -y");
        Sql("INSERT INTO dirnotes (name, comment) VALUES ('/media/nobody/STICK/f', 'by Python')");
        Assert.Equal("0 orphans to drop\n", Ok("dirnotes prune -y /media/nobody"));
        Assert.Equal(["n"], History("stick/f"));
    }

    /// <summary>status and a dry run see the trouble and change nothing; repair mends it; a second one changes nothing.</summary>
    private void Repairs(string trouble)
    {
        string before = File.Exists(DatabaseFile) ? Everything : "";
        Assert.Contains(trouble, Sh("dirnotes status").Failed(1));
        Assert.Contains(trouble, Ok("dirnotes repair --dry-run"));
        Assert.Equal(before, File.Exists(DatabaseFile) ? Everything : "");
        Assert.Contains(trouble, Ok("dirnotes repair"));
        string after = Everything;
        Assert.Equal("", Ok("dirnotes status; dirnotes repair"));
        Assert.Equal(after, Everything);
    }

    private void LeavesAnOrphan()
    {
        Assert.Contains("missing:", Ok("dirnotes repair"));
        Assert.Equal("", Ok("dirnotes ls --noted other"));
        Assert.Contains("\ta2\t(missing)", Ok("dirnotes find a2"));
        Sh("dirnotes status").Failed(1);
    }

    private void Holds(string file, params string[] history)
    {
        Assert.Equal(history, History(file));
        Assert.Equal(history[^1], Attribute(file));
    }
}
