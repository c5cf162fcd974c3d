using Dirnotes.Browsing;

namespace Dirnotes.Tests.Repair;

public sealed class PruneTests : NotedTree
{
    [Fact]
    public void Prune_refuses_a_directory_that_neither_the_disk_nor_the_database_knows()
    {
        Sh("dirnotes prune -y nope").Failed(1, "nope: No such file");
        Assert.Contains("2 orphans dropped", Ok("rm -r d; dirnotes prune -y d"));
    }

    [Fact]
    public void Prune_drops_only_the_deleted_one_of_two_files_that_had_a_name()
    {
        Ok("mv d/a d/c; echo new > d/a; dirnotes set new d/a; rm d/a");
        Assert.StartsWith($"{Work}/d/a\tnew\n1 orphan dropped", Ok("dirnotes prune -y; dirnotes repair"));
        Holds("d/c", "a1", "a2");
    }

    [Fact]
    public void Prune_asks_makes_a_backup_and_keeps_what_a_repair_would_find()
    {
        Ok("rm d/a; mv d/b other/");
        string before = Everything;
        Assert.Equal($"{Work}/d/a\ta2\n1 orphan to drop\n", Ok("dirnotes prune --dry-run"));
        Sh("echo n | dirnotes prune").Failed(1, "drop 1 orphan?");
        Assert.Equal(before, Everything);
        Sh("echo y | dirnotes prune").Warned();
        Assert.Equal((0, 2), (History("d/a").Length, History("d/b").Length));
        Assert.Equal(
            "4\n600\n",
            Ok($"sqlite3 {DatabaseFile}.backup-* 'SELECT count(*) FROM dirnotes'; stat -c %a {DatabaseFile}.backup-*")
        );
    }

    [Fact]
    public void Prune_history_keeps_the_newest_entry_and_stays_in_its_directory()
    {
        Ok("touch d0; dirnotes set 1 d0; dirnotes set 2 d0; dirnotes prune --history -y d");
        Assert.Equal(["a2", "1", "2"], [.. History("d/a"), .. History("d0")]);
    }

    [Fact]
    public void Notes_on_an_unplugged_drive_are_no_orphans()
    {
        Mount("ext4", "stick");
        Ok(
            "echo data > stick/f; dirnotes set n stick/f; cp stick/f other/; umount stick; dirnotes status; "
                + "dirnotes repair; dirnotes prune -y; rmdir stick; dirnotes prune -y"
        );
        Sql("INSERT INTO dirnotes (name, comment) VALUES ('/media/nobody/STICK/f', 'by Python')");
        Assert.Equal("0 orphans to drop\n", Ok("dirnotes prune -y /media/nobody"));
        Assert.Equal(["n"], History("stick/f"));
    }
}
