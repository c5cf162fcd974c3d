using Dirnotes.Browsing;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;

namespace Dirnotes.Core.Tests;

public sealed class OrderedParallelTests
{
    [Fact]
    public void A_small_job_stays_on_the_calling_thread() =>
        Assert.All(Numbers(OrderedParallel.SmallJob).MapInParallel(_ => Thread.CurrentThread), thread =>
            Assert.Same(Thread.CurrentThread, thread)
        );

    [Fact]
    public void A_large_job_uses_other_threads_and_keeps_its_order()
    {
        Shell.Require(Environment.ProcessorCount > 1, "two cores");
        Thread caller = Thread.CurrentThread;
        using ManualResetEventSlim helped = new();
        List<string> results =
        [
            .. Numbers(5000)
                .MapInParallel(item =>
                {
                    if (Thread.CurrentThread != caller)
                    {
                        helped.Set();
                    }

                    Assert.True(int.Parse(item) < OrderedParallel.SmallJob || helped.Wait(TimeSpan.FromSeconds(30)));
                    return item;
                }),
        ];
        Assert.Equal(Numbers(5000), results);
    }

    [Fact]
    public void A_parallel_map_reads_its_source_only_a_little_ahead()
    {
        int read = 0;
        Assert.Equal(
            "9999",
            Enumerable
                .Repeat(0, int.MaxValue)
                .Select(_ => (read++).ToString())
                .MapInParallel(item => item)
                .ElementAt(9999)
        );
        Assert.InRange(read, 10_000, 12_500 + (600 * Environment.ProcessorCount));
    }

    [Fact]
    public void An_exception_arrives_in_its_turn()
    {
        List<string> seen = [];
        Assert.Throws<Failure>(() =>
            seen.AddRange(Numbers(5000).MapInParallel(item => item == "3000" ? throw new Failure("no") : item))
        );
        Assert.Equal(Numbers(seen.Count), seen);
        Assert.InRange(seen.Count, 3000 - OrderedParallel.SmallJob, 3000);
    }

    private static IEnumerable<string> Numbers(int count) => Enumerable.Range(0, count).Select(i => i.ToString());
}
