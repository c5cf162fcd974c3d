using Dirnotes.Browsing;

namespace Dirnotes.Tests.Identity;

public sealed class UndoTests : IdentityTest
{
    [Theory]
    [InlineData("")]
    [InlineData("a")]
    public void Undo_brings_back_what_another_program_wrote(string file)
    {
        Ok($"dirnotes set todo a; dirnotes set done a; setfattr -n {Comment} -v todo a");
        Ok("dirnotes set oops a");

        Ok($"dirnotes undo {file}");

        Assert.Equal("todo", Note("a"));
    }

    [Fact]
    public void Undo_leaves_a_file_that_the_command_did_not_change()
    {
        Ok("dirnotes set paid a; dirnotes set unpaid b");
        Ok("dirnotes set paid a b");

        Ok("dirnotes undo");

        Assert.Equal(("paid", "unpaid"), (Note("a"), Note("b")));
    }

    [Fact]
    public void Each_goes_one_command_further_back()
    {
        Ok("dirnotes set one a; dirnotes append two a b; dirnotes clear a b");
        string Undone() => Ok("dirnotes undo; dirnotes ls --noted");
        Assert.Equal(["a\tone; two\nb\ttwo\n", "a\tone\n", ""], [Undone(), Undone(), Undone()]);
        Sh("dirnotes undo").Failed(1, "there is nothing to undo");
    }

    [Fact]
    public void Undo_leaves_a_note_that_somebody_has_changed_since()
    {
        Sh($"dirnotes set one a b; dirnotes set two a b; setfattr -n {Comment} -v theirs b; dirnotes undo")
            .Warned("b: left as it is");
        Assert.Equal(("one", "theirs"), (Note("a"), Note("b")));
        PythonWrites("a", "python");
        Sh("dirnotes undo").Failed(1, "a: left as it is", "nothing was restored");
        Assert.Equal(("python", "theirs"), (Note("a"), Note("b")));
    }

    [Fact]
    public void Undo_takes_back_only_the_users_own_commands()
    {
        Ok("dirnotes set mine a; dirnotes set theirs b");
        Sql("UPDATE dirnotes_operations SET author = 'another' WHERE id = 2");
        Assert.Equal("b\ttheirs\n", Ok("dirnotes undo; dirnotes ls --noted"));
    }

    [Theory]
    [InlineData("mv a c", "c")]
    [InlineData("sed -i s/c/k/ a", "a")]
    [InlineData("mkdir -p sub/x/y; mv a sub/x/y", "sub/x/y/a")]
    [InlineData("dirnotes mv a sub", "sub/a")]
    public void Undo_reaches_a_file_wherever_that_is_now(string change, string path)
    {
        Ok($"dirnotes set one a; dirnotes set two a; {change}");
        Sh("dirnotes undo").Warned();
        WithAndWithoutRepair(() => Assert.Equal("one", Note(path)));
        AssertInBothHomes(path, "one");
    }

    [Fact]
    public void Undo_takes_back_an_import_whole() =>
        Assert.Equal(
            "a\tmine\n",
            Ok(
                @"dirnotes set mine a; printf 'a~x\nb~y\n' > DESCRIPTIONS; dirnotes import --overwrite . >/dev/null; "
                    + @"dirnotes undo; dirnotes ls --noted"
            )
        );

    [Fact]
    public void Undo_does_not_clear_a_note_whose_history_was_dropped()
    {
        Sh("dirnotes set one a; dirnotes set two a; dirnotes-cli -z a; dirnotes undo").Failed(1, "nothing to restore");
        Assert.Equal("two", Note("a"));
    }

    [Fact]
    public void On_a_terminal_it_says_what_it_restored() =>
        Assert.Equal(
            "a: restored 'one'\r\nb: has no note again\r\na: restored 'two'\r\n",
            Ok("dirnotes set one a; dirnotes set two a b; script -qec 'dirnotes undo; dirnotes undo a' /dev/null")
        );

    [Fact]
    public void Undo_does_not_write_to_a_stranger_under_the_name()
    {
        Ok("mkdir -p sub/x/y; dirnotes set one a; dirnotes set two a; mv a sub/x/y; echo other > a; dirnotes undo");
        Assert.Null(Attribute("a"));
        Ok("dirnotes repair");
        Assert.Equal((null, "one"), (Note("a"), Attribute("sub/x/y/a")));
    }

    [Fact]
    public void Undo_says_when_it_did_not_find_the_file_and_a_repair_finishes_the_job()
    {
        Assert.Equal(
            "a: has no note again, in the database only: the file was not found\r\n",
            Ok("mkdir -p sub/x/y; dirnotes set one a; mv a sub/x/y; script -qec 'dirnotes undo' /dev/null")
        );
        WithAndWithoutRepair(() => Assert.Null(Note("sub/x/y/a")));
        Assert.Null(Attribute("sub/x/y/a"));
    }
}
