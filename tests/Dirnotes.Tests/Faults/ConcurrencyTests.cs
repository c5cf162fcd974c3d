using Dirnotes.Browsing;

namespace Dirnotes.Tests.Faults;

public sealed class ConcurrencyTests : EndToEnd
{
    private const string AllSucceed = "; for job in $(jobs -p); do wait $job; done";

    [Fact]
    public void Thirty_two_appends_to_one_note_are_all_kept()
    {
        Ok($"touch f; for i in {{1..32}}; do dirnotes append $i f & done{AllSucceed}");
        Assert.Equal(Enumerable.Range(1, 32), Attribute("f")!.Split("; ").Select(int.Parse).Order());
        AssertInBothHomes("f", Attribute("f")!);
    }

    [Fact]
    public void Thirty_two_writers_of_different_files_all_get_through()
    {
        Assert.Equal(
            "",
            Ok($"touch {{1..32}}; for i in {{1..32}}; do dirnotes set $i $i & done{AllSucceed}; dirnotes status")
        );
        Assert.All(Enumerable.Range(1, 32), i => AssertInBothHomes($"{i}", $"{i}"));
    }

    [Fact]
    public void Another_programs_lock_ends_in_a_clear_message_after_a_bounded_wait()
    {
        Ok("touch f; ln -s f link; dirnotes set old f");
        LockDatabase();
        Result result = Sh("timeout 60 dirnotes set new f link");
        result.Failed(1, "nothing was changed", "locked by another program");
        Ok("touch ~/unlock; dirnotes repair");
        AssertInBothHomes("f", "old");
    }
}
