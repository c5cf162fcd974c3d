using Dirnotes.Browsing;

namespace Dirnotes.Tests.Identity;

public sealed class RepairCasesTests : IdentityTest
{
    [Theory]
    [InlineData("ln -s new old")]
    [InlineData("echo later > new/data; ln -s new old")]
    [InlineData("rm new/data; echo later > new/data; ln -s new old")]
    public void A_symlink_in_a_deleted_directorys_place_brings_no_notes(string link)
    {
        Ok(
            $"mkdir old new; for f in {{old,new}}/{{R,data}}; do echo $f > $f; done; dirnotes set keep new/R; "
                + $"dirnotes set drop old/R old/data; rm -r old; {link}"
        );
        WithAndWithoutRepair(() =>
        {
            Assert.Equal((null, null), (Note("new/data"), Note("old/data")));
            Assert.Equal(["keep"], Entries("new/R"));
        });
    }

    [Theory]
    [InlineData("")]
    [InlineData("echo more >> c")]
    [InlineData("dirnotes set later b; echo more >> c")]
    [InlineData("rm b")]
    public void A_note_that_several_files_had_names_none_of_them(string then)
    {
        Ok($"dirnotes set disputed a; dirnotes set paid a b; rm a; cp -a b c; {then}\ndirnotes repair");
        Assert.Equal(["paid"], Entries("c"));
    }

    [Fact]
    public void A_sample_of_a_large_file_needs_the_same_name_too()
    {
        Ok(
            "head -c 10M /dev/zero > big; dirnotes set n big; cp big other; rm big; printf x | "
                + "dd of=other bs=1 seek=1000000 conv=notrunc status=none"
        );
        Assert.Contains("dirnotes repair --move big other", Ok("dirnotes repair"));
        Assert.Null(Note("other"));
        Assert.Equal("n\n", Ok("head -c 10M /dev/zero > sub/big; dirnotes repair >/dev/null; dirnotes get sub/big"));
    }

    [Theory]
    [InlineData("s.blend", "s.blend1")]
    [InlineData("p.dwg", "p.bak")]
    [InlineData("t.txt", "t.txt~")]
    [InlineData("t.txt", "t.txt.~3~")]
    [InlineData("t.txt", "sub/t.txt~")]
    [InlineData("m.skp", "m.skb")]
    [InlineData("m.FCStd", "m.20250101-120000.FCBak")]
    [InlineData("h.rvt", "h.0001.rvt")]
    [InlineData("n.md", "n.sync-conflict-20250101-120000-ABCDEFG.md")]
    [InlineData("app.log", "app.log.1")]
    [InlineData("x.conf", "x.conf.dpkg-old")]
    public void The_note_stays_with_the_name_when_a_save_leaves_a_backup(string name, string backup)
    {
        Ok($"echo 0 > {name}; dirnotes set one {name}; dirnotes set two {name}");
        for (int save = 1; save <= 2; save++)
        {
            Ok($"echo {save} > new; mv {name} {backup}; mv new {name}");
            WithAndWithoutRepair(() => Assert.Equal(["one", "two"], Entries(name)));
            Assert.Equal("two", Attribute(name));
        }

        Assert.StartsWith(backup.Contains('/') ? "sub/" : $"{name}\ttwo\n", Found("--indexed two"));
    }

    [Fact]
    public void A_file_that_was_renamed_and_then_saved_gets_its_history_when_told()
    {
        Ok("dirnotes set one a; dirnotes set two a; mv a c; sed -i.bak s/c/k/ c; dirnotes repair");
        Ok("dirnotes repair --move c.bak c; dirnotes status");
        Assert.Equal(["one", "two"], History("c"));
        Assert.Equal("c\ttwo\n", Found("two"));
    }

    [Fact]
    public void A_backup_that_is_put_back_has_the_history()
    {
        Ok("dirnotes set one a; dirnotes set two a; sed -i.bak s/c/k/ a; dirnotes repair; mv a.bak a");
        WithAndWithoutRepair(() => Assert.Equal(["one", "two"], Entries("a")));
    }

    [Fact]
    public void A_file_in_the_trash_keeps_its_history_and_lends_it_to_nobody()
    {
        Ok("dirnotes set one a b; dirnotes set two a b; gio trash a b; echo x > a");
        WithAndWithoutRepair(() => Assert.Null(Note("a")));
        Assert.Equal("0 orphans to drop\n", Ok($"dirnotes status {Root}; dirnotes prune -y {Root}"));
        Assert.Contains("Trash/files/b\ttwo\t(in the trash)\n", Found("two"));
        Ok("mv ~/.local/share/Trash/files/b .; rm ~/.local/share/Trash/files/a");
        Assert.Equal(["one", "two"], Entries("b"));
        Assert.Null(Note("a"));
    }

    [Fact]
    public void The_files_in_a_trashed_directory_are_no_orphans() =>
        Assert.Equal(
            "0 orphans to drop\n",
            Ok("mkdir -p sub/x/y; dirnotes set n a; mv a sub/x/y; gio trash sub; dirnotes status; dirnotes prune -y")
        );

    [Fact]
    public void The_notes_of_directories_and_empty_files_follow_a_plain_copy_when_told()
    {
        Ok(
            "mkdir -p old/inner; mv a old; mv b old/inner; touch old/empty; for f in old old/{a,empty,inner,inner/b}; "
                + "do dirnotes set $f $f; done"
        );
        Ok("cp -r old new; rm -r old; dirnotes repair; dirnotes repair --move old new; dirnotes status");
        Assert.All(["", "/a", "/empty", "/inner", "/inner/b"], path => AssertInBothHomes($"new{path}", $"old{path}"));
    }

    [Fact]
    public void A_folders_note_does_not_follow_its_files_into_an_older_folder()
    {
        Ok("mkdir old; mv a old; dirnotes set n old old/a; mv old/a sub; rmdir old; dirnotes repair");
        Assert.Equal((null, "n"), (Note("sub"), Note("sub/a")));
    }

    [Fact]
    public void A_move_by_the_Python_tool_gets_its_whole_history_when_told()
    {
        PythonDatabase();
        PythonWrites("a", "one");
        PythonWrites("a", "two");
        Ok("mv a c");
        PythonWrites("c", "two");
        Ok("dirnotes repair --move a c; dirnotes status");
        Assert.Equal(["one", "two"], Entries("c").Distinct());
        Assert.Equal("c\ttwo\n", Found("two"));
    }

    [Fact]
    public void A_note_by_the_Python_tool_stays_with_a_file_that_is_saved_with_a_backup()
    {
        PythonDatabase();
        PythonWrites("a", "one");
        Ok("mv a a~; echo longer than before > a");
        Assert.Equal("one", Note("a"));
        Ok("dirnotes repair; dirnotes status");
        Assert.Equal("one", Attribute("a"));
    }

    [Fact]
    public void The_Python_tools_rows_go_to_the_file_that_they_were_written_for()
    {
        Ok("dirnotes set ours a");
        PythonWrites("a", "before the move");
        Ok("mv a kept; echo blank > a");
        PythonWrites("a", "newcomer");
        PythonWrites("kept", "after the move");
        WithAndWithoutRepair(() =>
            Assert.Equal(
                [
                    ["ours", "before the move", "after the move"],
                    ["newcomer"],
                ],
                [Entries("kept"), Entries("a")]
            )
        );
    }

    [Theory]
    [InlineData(".git")]
    [InlineData("node_modules")]
    [InlineData(".snapshots")]
    [InlineData(".zfs")]
    [InlineData("tagged")]
    [InlineData("configured")]
    public void A_place_is_left_out_until_it_is_named_or_has_a_note(string place)
    {
        Configure("""{"exclude": ["conf*ed"]}""");
        Ok(
            $"mkdir -p tagged {place}/x; touch tagged/CACHEDIR.TAG {place}/x/f {place}/x/g; "
                + $"setfattr -n {Comment} -v n {place}/x/f; dirnotes status"
        );
        Assert.Contains("x/f", Sh($"dirnotes status {place}").Failed(1));
        Assert.Contains("x/f", Sh($"dirnotes set n {place}/x/g; dirnotes status").Failed(1));
    }

    [Theory]
    [InlineData("sub")]
    [InlineData("./sub/")]
    [InlineData("'work/s*'")]
    [InlineData("'[ab]' --exclude none")]
    public void Exclude_leaves_out_even_a_place_with_notes(string pattern)
    {
        Assert.Equal(
            "",
            Ok(
                "mv a b sub; dirnotes set n sub/*; sed -i s/c/k/ sub/a; rm sub/b; "
                    + $"dirnotes status --exclude {pattern}; dirnotes repair --exclude {pattern}"
            )
        );
        Assert.Null(Attribute("sub/a"));
    }

    [Fact]
    public void The_directory_that_an_exclusion_starts_from_is_no_pattern()
    {
        Ok($"mkdir -p 'x [1]/raw'; cd 'x [1]'; touch raw/f; setfattr -n {Comment} -v n raw/f");
        Assert.Equal("", Ok("cd 'x [1]'; dirnotes status --exclude ./raw"));
        Assert.Contains("raw/f", Sh("cd 'x [1]'; dirnotes status").Failed(1));
    }

    [Fact]
    public void A_file_is_no_backup_of_itself() =>
        Assert.Contains("p.bak", Sh($"echo x > p.bak; setfattr -n {Comment} -v keep p.bak; dirnotes status").Failed(1));

    [Fact]
    public void A_backup_is_not_that_of_a_file_with_a_shorter_name() =>
        Assert.Equal("", Ok("mv b a.am; dirnotes set n a.am; cp -a a.am a.am~; dirnotes status"));

    [Fact]
    public void A_lost_files_note_does_not_follow_its_directory_onto_a_directory()
    {
        Ok(
            "mkdir -p d e/f; mv a d/f; mv b d/g; dirnotes set n d/f d/g; rm d/f d/g; touch e/g; "
                + "dirnotes repair --move d e"
        );
        Assert.Equal((null, "n"), (Note("e/f"), Note("e/g")));
    }

    [Fact]
    public void Prune_spares_a_file_that_has_moved_into_a_place_that_is_left_out() =>
        Assert.Equal(
            "0 orphans to drop\n",
            Ok("mkdir -p node_modules/x/y; dirnotes set n a; mv a node_modules/x/y; dirnotes prune -y")
        );

    [Fact]
    public void A_clearing_that_only_the_database_has_reaches_the_attributes()
    {
        Ok("dirnotes set one a");
        AddRow("a", "");
        Assert.Contains("remove the attribute", Ok("dirnotes repair; dirnotes status"));
        Assert.Null(Attribute("a"));
    }

    [Fact]
    public void An_edit_in_Dolphin_follows_one_by_the_Python_tool()
    {
        Ok("dirnotes set one a");
        PythonWrites("a", "two");
        Assert.Equal("three\n", Ok($"setfattr -n {Comment} -v three a; dirnotes get a"));
        Ok("dirnotes repair");
        Assert.Equal(["one", "two", "three"], Entries("a"));
    }

    [Fact]
    public void A_row_that_another_program_adds_for_a_renamed_file_joins_its_history()
    {
        Ok("dirnotes set one a; mv a c");
        AddRow("c", "two");
        WithAndWithoutRepair(() => Assert.Equal(["one", "two"], Entries("c")));
    }

    [Fact]
    public void A_file_that_has_moved_into_an_excluded_directory_is_left_alone() =>
        Assert.Equal("", Ok("dirnotes set one a; mv a sub; dirnotes repair --exclude sub"));

    private void AddRow(string file, string text) =>
        Ok(
            $"""
            sqlite3 {DatabaseFile} "INSERT INTO dirnotes VALUES ('$PWD/{file}', '$(date -r {file} '+%F %T')',
              $(stat -c %s {file}), '{text}', '$(date -d '1 second' '+%F %T')', 'py')"
            """
        );
}
