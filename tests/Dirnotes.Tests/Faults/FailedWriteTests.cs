using Dirnotes.Browsing;

namespace Dirnotes.Tests.Faults;

public sealed class FailedWriteTests : EndToEnd
{
    [Theory]
    [InlineData(1, "")]
    [InlineData(20, "")]
    [InlineData(20, "QUIET_CLOSE=1")]
    [InlineData(20, "QUIET_SYNC=1")]
    public void A_move_to_a_share_that_is_over_quota_keeps_its_source(int files, string manner)
    {
        MountOverQuota(manner);
        string before = Ok($"mkdir d; for i in $(seq {files}); do echo $i > d/$i; done; dirnotes set n d/1; cksum d/*");
        Sh("dirnotes mv d share").Failed(1, "share/d/", "Disk quota exceeded");
        Sh("dirnotes mv d/* share").Failed(1, "share/1: Disk quota exceeded");
        Assert.Equal((before, "", "n"), (Ok("cksum d/*"), Ok("ls -A share"), Attribute("d/1")));
    }

    [Theory]
    [InlineData("dirnotes export --format csv -o share/out")]
    [InlineData("dirnotes export --format jsonl > share/out")]
    [InlineData("dirnotes cp f share")]
    public void Every_kind_of_write_to_a_failing_place_reports_the_failure(string command)
    {
        MountOverQuota("");
        Sh($"echo text > f; dirnotes set n f; {command}").Failed(1, "Disk quota exceeded");
    }

    [Fact]
    public void A_move_keeps_its_source_when_an_attribute_finds_no_room()
    {
        Mount("xfs", "from");
        Mount("ext4", "to");
        Sh("echo text > from/f; setfattr -n user.large -v $(seq -s, 5000) from/f; dirnotes mv from/f to")
            .Failed(1, "user.large", "not removed");
        Assert.Equal("text\n", Ok("cat from/f"));
    }

    [Fact]
    public void A_commit_is_acknowledged_only_once_the_journal_is_gone_for_good()
    {
        string calls = Ok(
            "touch f; dirnotes set one f; strace -fy -e trace=unlink,fsync,fdatasync dirnotes set two f 2>&1"
        );
        Assert.Matches(
            @"sync\(\d+<.*/dirnotes\.db>\).*\n.*unlink\(.*db-journal.*\n.*sync\(\d+<.*/share/dirnotes>\)",
            calls
        );
    }

    [Fact]
    public void A_source_is_deleted_only_after_its_copy_and_that_directory_are_stored()
    {
        Mount("ext4", "to");
        string calls = Ok(
            "echo text > f; strace -fy -e trace=unlink,unlinkat,fsync,rename,renameat2 dirnotes mv f to 2>&1"
        );
        Assert.Matches(
            @"(?s)fsync\(\d+<[^>]*/to/\.dirnotes-.*rename.*fsync\(\d+<[^>]*/to>.*unlink[^\n]*/work/f""",
            calls
        );
    }

    private void MountOverQuota(string manner)
    {
        string source = $"{Shell.Checkout}/tests/Dirnotes.Tests/Faults/over-quota.c";
        Ok(
            $"mkdir ../store; cc -Wall -Wextra -Werror -o ../over-quota {Q(source)} $(pkg-config --cflags --libs fuse3)"
        );
        Attach($"{manner} STORE={Root}/store {Root}/over-quota", "share");
    }
}
