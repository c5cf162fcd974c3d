using Dirnotes.Browsing;

namespace Dirnotes.Tests.Faults;

public sealed class ScarceMemoryTests : EndToEnd
{
    /// <summary>What fails first depends on the threads' timing, so there are several rounds.</summary>
    [Fact]
    public void A_first_sync_works_or_says_that_memory_ran_out_and_the_next_one_finishes_it()
    {
        Assert.SkipWhen(IsEmulated, "the limit would bind the emulator");
        Ok("for i in {1..3000}; do echo content $i > f$i; done");
        int started = 0;
        for (int round = 0; round < 4; round++)
        {
            Ok("rm -rf .dirnotes ~/.local; xattr -c f*; dirnotes set 'a note' f*");
            Result result = Sh("ulimit -v 131072; dirnotes sync .");

            // Under this limit, about one start in 25 ends in silence with this status, even for `dirnotes --version`.
            if (result is { Status: 255, Err: "" } && !Directory.Exists($"{Work}/.dirnotes"))
            {
                continue;
            }

            started++;
            Assert.True(result.Status == 0 || (result.Status == 1 && result.Err.Contains("memory")), $"{result}");
            Sh("dirnotes sync .").Warned();
            Assert.Equal("3000\n", Ok("cat .dirnotes/*.jsonl | grep -c '\"a note\"'"));
        }

        Assert.NotEqual(0, started);
    }
}
