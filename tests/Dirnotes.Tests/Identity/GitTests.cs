using Dirnotes.Browsing;

namespace Dirnotes.Tests.Identity;

/// <summary>A change of branch deletes files, and brings them back as new inodes without attributes.</summary>
public sealed class GitTests : IdentityTest
{
    private const string Git = "git -c user.name=test -c user.email=test@example.invalid";

    public GitTests() =>
        Ok(
            $"""
            git init -qb main repo; cd repo; echo 'the plan' > plan; echo other > other; git add .; {Git} commit -qm one
            git checkout -qb without; git rm -q plan; {Git} commit -qm two; git checkout -q main
            dirnotes set first plan; dirnotes set second plan
            """
        );

    [Fact]
    public void A_second_work_tree_gets_only_a_copy_of_the_history_of_a_file_that_a_branch_lacks()
    {
        Ok("cd repo; git worktree add -qb spare ../second; git checkout -q without; dirnotes repair ..");
        Assert.Equal("second", Note("second/plan"));
        Ok("dirnotes tag borrowed second/plan; git -C repo checkout -q main");
        Assert.StartsWith("plan\tsecond", Ok("cd repo; dirnotes ls --noted"));
        Ok("dirnotes repair");
        Assert.Equal(["first", "second"], Entries("repo/plan"));
        Assert.Equal(("second", "second"), (Attribute("repo/plan"), Note("second/plan")));
        Assert.Equal("borrowed\n", Ok("dirnotes tags second/plan; dirnotes tags repo/plan || true; dirnotes status"));
    }

    [Theory]
    [InlineData("dirnotes mv plan idea; cp idea plan")]
    [InlineData("mv plan idea; dirnotes repair; cp idea plan; mkdir sub; mv idea sub")]
    [InlineData("cp plan idea; rm plan; dirnotes repair; echo 'another plan' > plan")]
    public void A_path_gives_no_history_to_a_copy_of_a_moved_file_or_to_other_content(string steps)
    {
        Ok($"cd repo; {steps}");
        WithAndWithoutRepair(() => Assert.Null(Note("repo/plan")));
    }

    [Fact]
    public void Prune_keeps_and_counts_the_missing_files_of_a_work_tree()
    {
        Assert.Equal(
            "0 orphans to drop\n",
            Sh("cd repo; git checkout -q without; dirnotes prune -y").Warned("keeping 1 missing file")
        );
        Ok("git -C repo checkout -q main");
        Assert.Equal("second", Note("repo/plan"));
    }

    [Fact]
    public void Prune_with_force_drops_the_notes_of_files_missing_from_a_work_tree()
    {
        Assert.Contains(
            "1 orphan dropped",
            Ok("cd repo; git checkout -q without; dirnotes prune -y --force; git checkout -q main")
        );
        Assert.Null(Note("repo/plan"));
    }
}
