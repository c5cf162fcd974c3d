namespace Dirnotes.Tests.Faults;

/// <summary>A command is ended at a chosen system call, by strace, so that no test depends on timing.</summary>
public sealed class InterruptionTests : EndToEnd
{
    private const string AttributeWrites = "setxattr,lsetxattr,fsetxattr,removexattr,lremovexattr,fremovexattr";

    [Theory]
    [InlineData("HUP", 900)]
    [InlineData("KILL", 1)]
    [InlineData("KILL", 900)]
    public void Undo_takes_back_a_bulk_write_that_was_ended_and_not_the_command_before_it(string signal, int call)
    {
        Ok("seq -f f%.0f 6000 | xargs touch; dirnotes tag keep f*");
        Assert.True(IsEndedAt(AttributeWrites, call, signal, "dirnotes set oops f*"));
        Sh("dirnotes undo").Warned();

        string Count(string where) => Sh($"dirnotes ls --where {where} | wc -l").Warned().TrimEnd();
        Assert.Equal(("6000", "0"), (Count("tag:keep"), Count("oops")));
        Sh("dirnotes repair").Warned();
        Assert.Equal(("6000", "0"), (Count("tag:keep"), Count("oops")));
        Assert.DoesNotContain("oops", Ok("/usr/bin/getfattr -d f*"));
    }

    /// <summary>
    /// The database has the write before any attribute does. In the first case, the file is left with no attributes at
    /// all, and that must not be taken for a clearing.
    /// </summary>
    [Theory]
    [InlineData("true", "dirnotes set new f", "new", "")]
    [InlineData("true", "dirnotes tag t f", "", "t")]
    [InlineData("dirnotes set old f", "dirnotes set new f", "old|new", "")]
    [InlineData("dirnotes set old f", "dirnotes clear f", "old|", "")]
    [InlineData("dirnotes set old f", "dirnotes tag t f", "old", "t")]
    [InlineData($"dirnotes set old f; setfattr -n {Comment} -v outside f", "dirnotes set new f", "old|outside|new", "")]
    [InlineData("dirnotes sync . 2>/dev/null", "dirnotes set new f", "new", "")]
    public void A_write_that_is_killed_before_any_one_of_its_attributes_counts_whole(
        string setup,
        string write,
        string notes,
        string tags
    )
    {
        string note = notes.Split('|')[^1];
        for (int call = 1; ; call++)
        {
            Ok($"rm -rf f .dirnotes ~/.local; echo content > f; {setup}");
            if (!IsEndedAt(AttributeWrites, call, "KILL", write))
            {
                Assert.NotEqual(1, call);
                return;
            }

            Assert.Equal($"{call}: [{note}] [{tags}]\n", Ok($"echo {call}: [$(dirnotes get f)] [$(dirnotes tags f)]"));
            Ok("dirnotes repair; dirnotes status");
            ExportedHistory history = new(Ok(ExportedHistory.Command));
            Assert.Equal(
                (call, notes, tags, note),
                (call, history.Notes("f"), history.Tags("f"), Attribute("f") ?? "")
            );
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("--history")]
    public void The_next_prune_removes_the_hidden_copy_of_the_database_that_a_killed_one_left(string option)
    {
        const string Large =
            "find ~/.local/share/dirnotes -type f -size +1k ! -name 'dirnotes.db.backup-*' -printf '%f\n'";
        for (int call = 1; ; call++)
        {
            Ok("rm -rf ~/.local; touch f gone; xattr -c f; dirnotes set one f gone; dirnotes set two f; rm gone");
            if (!IsEndedAt("fsync,fdatasync", call, "KILL", $"dirnotes prune -y {option}"))
            {
                Assert.NotEqual(1, call);
                return;
            }

            Ok($"dirnotes prune -y {option}; dirnotes set three f");
            Assert.Equal("dirnotes.db\n", Ok(Large));
        }
    }

    /// <summary>Whether the command came as far as one of these calls, for the given time in one thread.</summary>
    private bool IsEndedAt(string calls, int number, string signal, string command)
    {
        Assert.SkipWhen(IsEmulated, "strace would count the emulator's calls");
        Sh($"strace -f -o ../trace -e trace={calls} -e inject={calls}:signal={signal}:when={number} {command}; true");
        return File.ReadAllText($"{Root}/trace").Contains($"SIG{signal}");
    }
}
