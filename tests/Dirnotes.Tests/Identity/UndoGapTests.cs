namespace Dirnotes.Tests.Identity;

/// <summary>Something that undo cannot take back has come after the last command that it can.</summary>
public sealed class UndoGapTests : EndToEnd
{
    public UndoGapTests() => Ok("echo 1 > a; echo 2 > b; dirnotes set keep a");

    [Fact]
    public void A_command_that_a_locked_database_missed_is_not_passed_over()
    {
        LockDatabase();
        Sh("dirnotes set oops b; touch ~/unlock").Warned("changed in attributes only");
        Sh("dirnotes undo").Failed(1, "the database missed the last command", $"dirnotes undo {Work}/b");
        Assert.Equal(("keep", "oops"), (Attribute("a"), Attribute("b")));
        Ok("dirnotes undo b");
        Assert.Equal(("keep", null), (Attribute("a"), Attribute("b")));
    }

    [Fact]
    public void Each_missed_command_stops_one_undo_in_its_turn()
    {
        Unprivileged(
                $"""
                dirnotes set mine a; chmod 400 {DatabaseFile}; dirnotes set oops b; dirnotes tag x a b
                chmod 600 {DatabaseFile}; dirnotes repair; touch c; dirnotes set later c; dirnotes undo
                """
            )
            .Warned();
        Assert.Null(Attribute("c"));
        Unprivileged("dirnotes undo").Failed(1, $"{Work}/a and 1 more file", "undo --tags");
        Unprivileged("dirnotes undo").Failed(1, $"changed {Work}/b;");
        Assert.Equal("mine", Attribute("a"));
        Unprivileged("dirnotes undo").Warned();
        Assert.Equal("keep", Attribute("a"));
    }

    [Fact]
    public void A_missed_command_is_remembered_when_nothing_in_the_home_can_be_written()
    {
        Variables["TMPDIR"] = Work;
        Unprivileged("chmod -R a-w ~; dirnotes set oops b; chmod -R u+w ~; dirnotes undo")
            .Failed(1, "the database missed the last command");
        Assert.Equal("keep", Attribute("a"));
    }

    [Theory]
    [InlineData($"/usr/bin/setfattr -n {Comment} -v outside b; dirnotes repair", "passing over a repair,")]
    [InlineData("dirnotes mv a c", "passing over a move,")]
    [InlineData("dirnotes mv a c; sed -i s/1/3/ c; dirnotes repair", "passing over a repair and a move,")]
    public void Undo_says_what_it_passes_over(string upkeep, string message)
    {
        Ok(upkeep);
        Sh("dirnotes undo").Warned(message);
    }

    [Fact]
    public void Undo_is_silent_about_upkeep_that_came_earlier_or_changed_nothing() =>
        Ok("dirnotes mv a c; dirnotes set new b; dirnotes repair; dirnotes undo");
}
