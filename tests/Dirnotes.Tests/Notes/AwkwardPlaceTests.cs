using Dirnotes.Browsing;

namespace Dirnotes.Tests.Notes;

/// <summary>Drives without attributes, pipes, symlinks, and sudo.</summary>
public sealed class AwkwardPlaceTests : EndToEnd
{
    [Fact]
    public void Files_that_cannot_hold_attributes_get_one_message_with_their_count()
    {
        Mount("ramfs", "stick");
        Ok("touch stick/{a,b,c}");

        string message = Sh("dirnotes set text stick/*").Err;

        Assert.Matches("^dirnotes set: stick/a and 2 other files: the note is in the database only: .*\n$", message);
    }

    [Theory]
    [InlineData("cp")]
    [InlineData("mv")]
    public void A_drive_without_attributes_is_told_of_with_what_it_loses_and_how_to_take_notes_along(string command)
    {
        Mount("ramfs", "stick");
        Ok("touch a b; dirnotes set text a b; dirnotes tag x a; xattr -w user.xdg.origin.url http://example.org a b");

        string[] messages = Sh($"dirnotes {command} a b stick").Err.Split('\n')[..^1];

        Assert.Equal(2, messages.Length);
        Assert.Contains("stick/a and 1 other file: attributes not kept: user.xdg.origin.url", messages[0]);
        Assert.Matches($"2 notes arrived in the database only.*dirnotes sync {Work}/stick$", messages[1]);
    }

    [Fact]
    public void A_copy_to_a_synced_drive_does_not_ask_for_a_sync()
    {
        Mount("ramfs", "stick");
        Ok("touch a; dirnotes set text a; dirnotes sync stick 2>&1");

        Assert.Equal("dirnotes cp: 1 note arrived in the database only\n", Sh("dirnotes cp a stick").Err);
    }

    [Theory]
    [InlineData("")]
    [InlineData("exec 3<> fifo;")]
    public void One_signal_ends_a_copy_into_a_pipe_that_nobody_reads(string idleReader) =>
        Sh(
                "head -c 3M /dev/zero > big; mkfifo fifo; "
                    + $"{idleReader} timeout --foreground --preserve-status -k 20 1 dirnotes cp -f big fifo"
            )
            .Failed(130, "interrupted");

    [Fact]
    public void Deleting_an_attribute_in_a_tree_passes_over_a_symlink_that_cannot_have_it() =>
        Assert.Equal(
            "",
            Ok("mkdir d; touch d/f; ln -s f d/l; xattr -w user.mark 1 d/f; xattr -drs user.mark d; xattr d/f")
        );

    [Fact]
    public void Under_sudo_the_author_is_the_user_who_ran_it_except_in_the_Python_tools_stand_in()
    {
        Ok("touch a b; export SUDO_USER=invoker; dirnotes set text a; dirnotes-cli -c text b");

        Assert.Equal("invoker\n" + Ok("id -un"), Sql("SELECT author FROM dirnotes ORDER BY name"));
    }
}
