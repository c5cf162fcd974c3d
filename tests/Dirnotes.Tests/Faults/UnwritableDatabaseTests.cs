using Dirnotes.Browsing;

namespace Dirnotes.Tests.Faults;

/// <summary>A write that the database cannot take fails, names the cause, and has changed nothing.</summary>
public sealed class UnwritableDatabaseTests : EndToEnd
{
    private const string Outside = "/usr/bin/getfattr -Rd -m - .; cat shared/.dirnotes/*.jsonl";

    private static readonly string[] Writes =
    [
        "dirnotes set new noted plain shared/f",
        "dirnotes append more noted",
        "dirnotes clear noted",
        "dirnotes tag u noted plain shared/f",
        "dirnotes untag t noted",
        "dirnotes-cli -c new plain",
        "dirnotes undo",
    ];

    /// <summary>Each command waits ten seconds for the lock, so they all run at once.</summary>
    [Fact]
    public void While_another_program_holds_the_lock()
    {
        Fill();
        string before = Ok(Outside);
        LockDatabase();
        Result[] results =
        [
            .. Writes
                .Select(write => Task.Factory.StartNew(() => Sh(write), TaskCreationOptions.LongRunning))
                .ToList()
                .Select(task => task.Result),
        ];
        Ok("touch ~/unlock");
        Assert.All(results, result => result.Failed(1, "locked"));
        AssertNothingHasChanged(before);
    }

    [Fact]
    public void When_its_disk_is_full()
    {
        Mount("tmpfs", "../home/.local", "size=2m");
        Fill();
        string before = Ok(Outside);
        Sh("cat /dev/zero > ~/.local/filler");
        Assert.All(Writes, write => Sh(write).Failed(1, "full"));
        Ok("rm ~/.local/filler");
        AssertNothingHasChanged(before);
    }

    [Fact]
    public void When_it_is_read_only()
    {
        Fill();
        string before = Ok($"chmod 400 {DatabaseFile}; {Outside}");
        Assert.All(Writes[..^1], write => Unprivileged(write).Failed(1, "read-only"));
        Ok($"chmod 600 {DatabaseFile}");
        AssertNothingHasChanged(before);
    }

    /// <param name="page">The first of the pages that are overwritten. Page 0 has the header.</param>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void When_it_is_damaged(int page)
    {
        Fill();
        string before = Ok(Outside);
        string damaged = Ok(
            $"""
            db={DatabaseFile}; cp $db ~/sound.db
            yes damage | head -c $(($(stat -c %s $db) - {page} * 4096)) |
              dd of=$db bs=4096 seek={page} conv=notrunc status=none
            cksum < $db
            """
        );
        Assert.All(Writes, write => Sh(write).Failed(1, "damaged"));
        Assert.Equal((damaged, "two\n"), (Ok($"cksum < {DatabaseFile}"), Sh("dirnotes get noted").Warned()));
        Ok($"cat ~/sound.db > {DatabaseFile}");
        AssertNothingHasChanged(before);
    }

    private void Fill() =>
        Sh(
                "mkdir shared; for f in noted plain shared/f; do echo content of $f > $f; done; dirnotes sync shared; "
                    + "dirnotes set one noted shared/f; dirnotes tag t noted; dirnotes set two noted"
            )
            .Warned();

    /// <summary>Undo still takes back the last command that succeeded.</summary>
    private void AssertNothingHasChanged(string before)
    {
        Assert.Equal(before, Ok(Outside));
        ExportedHistory history = new(Ok($"dirnotes status; {ExportedHistory.Command}"));
        Assert.Equal(
            ("one|two", "t", "", "one"),
            (history.Notes("noted"), history.Tags("noted"), history.Notes("plain"), history.Notes("shared/f"))
        );
        Assert.Equal("one\n", Ok("dirnotes undo; dirnotes get noted"));
    }
}
