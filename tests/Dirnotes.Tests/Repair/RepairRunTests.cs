using Dirnotes.Browsing;

namespace Dirnotes.Tests.Repair;

public sealed class RepairRunTests : NotedTree
{
    [Fact]
    public void One_bad_directory_does_not_stop_a_repair()
    {
        Unprivileged("chmod 0 other; mv d/a d/c; dirnotes repair").Failed(1, "other: Permission denied");
        Holds("d/c", "a1", "a2");
    }

    [Fact]
    public void Status_speaks_JSON_and_NUL()
    {
        Ok("mv d/a d/c");
        Assert.Equal("d/c\0", Sh("dirnotes status -0").Failed(1));
        Assert.Matches(
            $$"""^\{"path":"{{Work}}/d/c","note":"a2",.*"status":"moved",.*"from":"{{Work}}/d/a"\}\n$""",
            Sh("dirnotes status --json").Failed(1)
        );
    }

    [Fact]
    public void Ctrl_C_leaves_everything_consistent()
    {
        Ok($"mkdir many; cd many; seq 30000 | xargs touch; seq 30000 | xargs setfattr -n {Comment} -v n");
        Sh(
                $"set -m; dirnotes repair >/dev/null & until [ -e {DatabaseFile}-journal ]; do :; done; kill -INT $!; "
                    + "wait $!"
            )
            .Failed(130, "interrupted");
        Assert.Equal("ok\n", Sql("PRAGMA integrity_check"));
        Ok("dirnotes repair; dirnotes status");
        Assert.Equal("30000\n", Sql("SELECT count(*) FROM dirnotes WHERE comment = 'n'"));
    }
}
