using Dirnotes.Browsing;
using Dirnotes.Tests.Watching;

namespace Dirnotes.Tests.Carriers;

/// <summary>A synced folder in git, with branches and a watcher.</summary>
[Trait("Category", "Carriers")]
public sealed class GitCarrierTests : WatcherTest
{
    public GitCarrierTests() =>
        Sh($"git init -qb main; dirnotes sync .; git add .; {Git} commit -qm one; git checkout -qb feat").Warned();

    [Fact]
    public void Notes_on_two_branches_merge_cleanly()
    {
        Ok(
            $"dirnotes set feature a; {Git} commit -qam two; git checkout -q main; dirnotes set main b; "
                + $"{Git} commit -qam three"
        );
        Ok($"{Git} merge -q feat >/dev/null; git clone -q . ~/clone");
        Assert.Equal(
            "feature\nmain\n",
            Ok("cd ~/clone; HOME=~/other; dirnotes get a b; dirnotes status --json | grep conflict || true")
        );
    }

    [Theory]
    [InlineData("echo more >> a; dirnotes set feature a", "a")]
    [InlineData("dirnotes set feature a; git mv a c; echo more >> c; dirnotes sync >/dev/null", "c")]
    public void The_watcher_does_not_block_a_checkout(string work, string file)
    {
        Ok($"{work}; {Git} commit -qam two");
        Start();
        Ok($"git add .; {Git} commit -qm marker --allow-empty");

        foreach (string branch in (string[])["main", "feat", "main", "feat"])
        {
            Assert.Equal("", Ok($"git checkout -q {branch}; sleep 1.6; git status --short"));
        }

        Eventually(() => Attribute(file) == "feature", () => Log);
    }

    [Fact]
    public void The_watcher_logs_a_rename_and_an_outside_edit()
    {
        Start();
        Ok($"git mv a c; setfattr -n {Comment} -v outside b");
        Eventually(
            () => Sh("rm -rf ~/copy; cp -r . ~/copy; HOME=~/other dirnotes get ~/copy/[bc]").Out == "outside\nnote\n",
            () => Log
        );
    }

    [Fact]
    public void A_sync_that_is_asked_for_adds_what_another_branch_has_written() =>
        Assert.Equal(
            "1 sent, 0 received\n",
            Ok($"dirnotes set feature a; {Git} commit -qam two; git checkout -q main; dirnotes sync")
        );
}
