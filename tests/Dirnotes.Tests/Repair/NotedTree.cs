namespace Dirnotes.Tests.Repair;

/// <summary>A small tree with notes to put out of step, and the checks that every repair must pass.</summary>
public abstract class NotedTree : EndToEnd
{
    /// <summary>Two files with two entries each.</summary>
    protected NotedTree() =>
        Ok(
            """
            mkdir d other; echo 'content of a' > d/a; echo 'content of b, longer' > d/b
            dirnotes set a1 d/a; dirnotes set b1 d/b; dirnotes set a2 d/a; dirnotes set b2 d/b
            """
        );

    protected string Everything => Ok($"getfattr -Rhd .; cksum {DatabaseFile}");

    /// <summary>
    /// status and a dry run see the trouble and change nothing; repair mends it; a second one changes nothing.
    /// </summary>
    protected void Repairs(string trouble)
    {
        // The first read may store the rows that other programs have added.
        Sh("dirnotes log");
        string before = File.Exists(DatabaseFile) ? Everything : "";
        Assert.Contains(trouble, Sh("dirnotes status").Failed(1));
        Assert.Contains(trouble, Ok("dirnotes repair --dry-run"));
        Assert.Equal(before, File.Exists(DatabaseFile) ? Everything : "");
        Assert.Contains(trouble, Ok("dirnotes repair"));
        string after = Everything;
        Assert.Equal("", Ok("dirnotes status; dirnotes repair"));
        Assert.Equal(after, Everything);
    }

    protected void LeavesAnOrphan()
    {
        Assert.Contains("missing:", Ok("dirnotes repair"));
        Assert.Equal("", Ok("dirnotes ls --noted other"));
        Assert.Contains("\ta2\t(missing)", Sh("dirnotes find a2").Warned("repair"));
        Sh("dirnotes status").Failed(1);
    }

    protected void Holds(string file, params string[] history)
    {
        Assert.Equal(history, History(file));
        Assert.Equal(history[^1], Attribute(file));
    }
}
