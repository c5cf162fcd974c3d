using Dirnotes.Browsing;

namespace Dirnotes.Tests.Identity;

public sealed class ReadsWithoutRepairTests : IdentityTest
{
    [Theory]
    [InlineData("", "mv a a~", "a~")]
    [InlineData("ln a link", "rm a", "link")]
    public void A_known_file_that_takes_a_name_is_no_save(string before, string makeRoom, string kept)
    {
        Ok($"{before}\ndirnotes set first a; dirnotes set second a; echo new > c; dirnotes set other c");
        Ok($"{makeRoom}; mv c a");

        WithAndWithoutRepair(() =>
        {
            Assert.Equal(["first", "second"], Entries(kept));
            Assert.Equal(["other"], Entries("a"));
        });
    }

    [Theory]
    [InlineData("ln a link", "sed -i~ s/^/x/ a")]
    [InlineData("ln a link", "mv a a~; echo new > a")]
    [InlineData("ln a sub/a", "mv a a.bak; echo new > a")]
    public void A_save_with_a_backup_keeps_the_note_of_a_file_with_two_hard_links(string link, string save)
    {
        Ok($"{link}; dirnotes set first a; dirnotes set second a");
        Ok(save);

        WithAndWithoutRepair(() =>
        {
            Assert.Equal("second\n", Ok("dirnotes get a"));
            Assert.Equal(["first", "second"], Entries("a"));
        });
    }

    [Fact]
    public void A_renamed_file_has_its_history_and_is_found_and_undone()
    {
        Ok("dirnotes set one a; dirnotes set two a; mv a b");
        Assert.Equal(["one", "two"], Entries("b"));
        Assert.Equal("b\ttwo\n", Found("two"));
        Assert.Equal("one\n", Ok("dirnotes undo b; dirnotes get b"));
        Assert.Equal(["one", "two", "one"], History("b"));
    }

    [Fact]
    public void A_symlink_and_a_read_only_file_show_their_notes_in_another_directory() =>
        Assert.Equal(
            "n\nn\nl\tn\nr\tn\t*\n",
            Unprivileged(
                    "ln -s t l; chmod 444 a; dirnotes set n l a 2>/dev/null; mv l sub; mv a sub/r; "
                        + "dirnotes get sub/l sub/r; dirnotes ls sub"
                )
                .Quiet()
        );

    [Theory]
    [InlineData("mv Work Job", "Job/x/y/f")]
    [InlineData("mv Work/x Work/z", "Work/z/y/f")]
    [InlineData("mv Work sub", "sub/Work/x/y/f")]
    [InlineData("mv Work/x/y Work", "Work/y/f")]
    [InlineData("mv Work/x/y/f Work/x/g", "Work/x/g")]
    [InlineData("mkdir Work/x/y/z; mv Work/x/y/f Work/x/y/z", "Work/x/y/z/f")]
    [InlineData("mv Work Job; mkdir -p Work/x/y; echo other > Work/x/y/f", "Job/x/y/f")]
    [InlineData("sed -i s/o/x/ Work/x/y/f; mv Work Job", "Job/x/y/f")]
    public void A_hit_is_found_near_its_old_place(string move, string path)
    {
        Ok($"mkdir -p Work/x/y; echo one > Work/x/y/f; dirnotes set deep Work/x/y/f; {move}");
        WithAndWithoutRepair(() =>
        {
            Assert.Equal($"{path}\tdeep\n", Found("deep"));
            Assert.Equal($"{path}\tdeep\n", Found($"deep {Path.GetDirectoryName(path)}"));
            Assert.Equal($"{path}\0", Ok("dirnotes ls -R --noted -0").Replace("./", ""));
        });
    }

    [Fact]
    public void A_hit_that_has_gone_far_is_left_to_a_repair()
    {
        Ok("mkdir -p sub/x/y; dirnotes set n a; mv a sub/x/y");
        Assert.Equal(
            $"{Work}/a\tn\t(missing)\n",
            Sh("dirnotes find --indexed n").Warned("'dirnotes repair' may find it")
        );
        Assert.Equal($"{Work}/sub/x/y/a\tn\n", Ok("dirnotes repair >/dev/null; dirnotes find n"));
    }

    [Theory]
    [InlineData("kept")]
    [InlineData("sub/kept")]
    public void A_reused_name_does_not_lend_its_note(string kept)
    {
        Ok($"dirnotes set signed a; mv a {kept}; echo blank > a");
        Assert.Null(Note("a"));
        Ok("dirnotes append draft a; dirnotes cp a c");
        WithAndWithoutRepair(() =>
        {
            Assert.Equal(
                [
                    ["draft"],
                    ["draft"],
                    ["signed"],
                ],
                [Entries("a"), Entries("c"), Entries(kept)]
            );
            Assert.Equal($"{kept}\tsigned\n", Found("signed"));
        });
    }

    [Theory]
    [InlineData("dirnotes cp b a")]
    [InlineData("dirnotes mv b a")]
    public void Our_copy_onto_a_name_leaves_the_history_with_the_file_that_had_it(string copy)
    {
        Sh($"ln -s t l; dirnotes set link l; mv l a2; rm a; mv a2 a; dirnotes repair; mv a kept; {copy}").Warned();
        WithAndWithoutRepair(() => Assert.Equal((null, "link"), (Note("a"), Note("kept"))));
    }

    [Fact]
    public void A_removed_attribute_is_no_note()
    {
        Ok($"dirnotes set n a; setfattr -x {Comment} a");
        Assert.Null(Note("a"));
        Assert.Equal("", Found("n") + Ok("dirnotes ls --noted; dirnotes export --format jsonl"));
        Assert.Equal("a: 'n'*\n", Ok("dirnotes-cli -d"));
        Assert.Equal("more\n", Ok("dirnotes append more a; dirnotes get a"));
    }

    [Fact]
    public void A_note_that_a_save_took_is_marked_for_programs_but_not_for_people()
    {
        Ok($"dirnotes set saved a; dirnotes set ours b; sed -i s/c/k/ a; setfattr -n {Comment} -v theirs b");
        Assert.Equal("a\tsaved\t*\nb\ttheirs\t*\n", Ok("dirnotes ls --noted"));
        Assert.StartsWith(
            "a   saved\r\nb * theirs\r\n",
            Ok("script -qec 'dirnotes ls --noted --color never' /dev/null")
        );
    }

    [Fact]
    public void An_export_has_the_history_of_a_moved_file() =>
        Assert.Matches(
            """^\{"path":"sub/c","note":"one".*\n\{"path":"sub/c","note":"two".*\n$""",
            Ok("dirnotes set one a; dirnotes set two a; mv a sub/c; dirnotes export -R --format jsonl --history")
        );

    [Fact]
    public void Hard_links_share_one_history()
    {
        Ok("ln a sub/twin; dirnotes set one a; dirnotes append two sub/twin a");
        WithAndWithoutRepair(() =>
            Assert.All(["a", "sub/twin"], name => Assert.Equal(["one", "one; two"], Entries(name)))
        );
    }

    [Theory]
    [InlineData("dirnotes-cli -z l")]
    [InlineData("dirnotes prune --history -y")]
    [InlineData("sqlite3 $db .dump > ~/dump; rm $db; sqlite3 $db < ~/dump")]
    [InlineData("sqlite3 $db VACUUM")]
    public void A_note_outlives_whatever_is_done_to_the_next_file_with_its_name(string then)
    {
        Sh($"db={DatabaseFile}; ln -s t l; dirnotes set only l; mv l m; echo new > l; dirnotes set new l; {then}")
            .Warned();
        WithAndWithoutRepair(() =>
            Assert.Equal(
                [
                    ["only"],
                    ["new"],
                ],
                [Entries("m"), Entries("l")]
            )
        );
    }

    [Fact]
    public void After_a_wrong_guess_both_files_have_the_history()
    {
        Ok("mkdir -p ~/x/y; dirnotes set signed a; mv a ~/x/y/kept; echo blank > a; dirnotes repair");
        Assert.Equal("signed", Attribute("a"));
        Ok("mv ~/x/y/kept sub; dirnotes repair; dirnotes status");
        Assert.Equal(["signed"], History("a"));
        Assert.Equal(["signed"], History("sub/kept"));
    }

    [Fact]
    public void Saves_without_entries_leave_no_trail()
    {
        Ok("dirnotes set n a; for i in 1 2 3 4 5; do sed -i s/$/$i/ a; dirnotes repair; done");
        Assert.Equal("1\n", Sql("SELECT count(*) FROM dirnotes_files"));
        Assert.Equal(["n"], Entries("a"));
    }

    [Fact]
    public void A_file_that_leaves_a_renamed_directory_takes_its_note_from_the_name()
    {
        Ok("mv a sub; dirnotes set one sub/a; mv sub new; mv new/a c; echo other > new/a");
        WithAndWithoutRepair(() => Assert.Equal(("one", null), (Note("c"), Note("new/a"))));
    }

    [Fact]
    public void A_row_under_a_directorys_former_path_is_not_for_a_namesake_in_it()
    {
        Ok("mv a sub; dirnotes set one sub/a; mv sub new; mkdir sub; mv b sub; echo other > new/b");
        PythonWrites("sub/b", "theirs");
        WithAndWithoutRepair(() => Assert.Equal(("theirs", null), (Note("sub/b"), Note("new/b"))));
    }
}
