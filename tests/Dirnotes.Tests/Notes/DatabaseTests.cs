using Dirnotes.Browsing;

namespace Dirnotes.Tests.Notes;

public sealed class DatabaseTests : EndToEnd
{
    private string Checksum => Ok($"cksum {DatabaseFile}");

    [Fact]
    public void A_Python_database_with_NULLs_and_ties_is_read_whole_and_unchanged()
    {
        PythonDatabase(
            ("f", "undated", null),
            ("f", "z tie", "2020-01-01 00:00:00"),
            ("f", "a tie", "2020-01-01 00:00:00"),
            ("g", "was", "2019-01-01 00:00:00"),
            ("g", null, "2020-01-01 00:00:00")
        );
        Sql("INSERT INTO dirnotes VALUES (NULL, NULL, NULL, 'nameless', NULL, NULL)");
        string before = Sql("SELECT rowid, * FROM dirnotes");
        Assert.Equal("f: 'a tie'*\ng: None\nf: 'a tie'*\n", Ok("touch f g; dirnotes-cli -l; dirnotes-cli f"));
        Assert.Equal("a tie\nz tie\nundated\n", Ok("dirnotes-cli -H f | sed -n 's/^comment: \t//p'"));
        Assert.Equal(before, Sql("SELECT rowid, * FROM dirnotes"));
    }

    [Fact]
    public void Pythons_INSERT_and_SELECT_work_after_our_migration()
    {
        PythonDatabase(("f", "first", "2020-01-01 00:00:00"));
        string table = Sql("SELECT sql FROM sqlite_master WHERE name IN ('dirnotes', 'dirnotes_i')");
        Ok("touch f; dirnotes-cli -c ours f");
        string python = $"""
            import sqlite3
            db = sqlite3.connect('{DatabaseFile}')
            for text in 'tie one', 'tie two':
                row = ('{Work}/f', None, 0, text, '2999-01-01 00:00:00', 'py')
                db.execute('INSERT INTO dirnotes VALUES (?,?,?,?,?,?)', row)
            db.commit()
            rows = db.execute('SELECT * FROM dirnotes WHERE name=? ORDER BY comment_date DESC', ('{Work}/f',))
            print([row[3] for row in rows])
            """;
        Assert.Equal("['tie two', 'tie one', 'ours', 'first']\n", Ok($"/usr/bin/python3 -c {Q(python)}"));
        Assert.Equal("tie two*\n", Ok("dirnotes-cli -nd f"));
        Sql("DELETE FROM dirnotes WHERE author = 'py'");
        Assert.Equal("ours\n", Ok("dirnotes-cli -nd f"));
        Assert.Equal(table, Sql("SELECT sql FROM sqlite_master WHERE name IN ('dirnotes', 'dirnotes_i')"));
    }

    [Fact]
    public void A_dumped_and_reloaded_database_is_written_to_again()
    {
        Ok(
            $"touch f; dirnotes-cli -c one f; sqlite3 {DatabaseFile} .dump > dump; rm {DatabaseFile}; "
                + $"sqlite3 {DatabaseFile} < dump; dirnotes-cli -c two f"
        );
        Assert.Equal(["one", "two"], History("f"));
    }

    [Fact]
    public void A_new_database_is_private() =>
        Assert.Equal(
            "600\n700\n",
            Ok($"umask 0; touch f; dirnotes-cli -c n f; stat -c %a {DatabaseFile} ~/.local/share/dirnotes")
        );

    [Fact]
    public void An_existing_database_keeps_its_mode()
    {
        PythonDatabase();
        Assert.Equal("664\n", Ok($"chmod 664 {DatabaseFile}; touch f; dirnotes-cli -c n f; stat -c %a {DatabaseFile}"));
    }

    [Fact]
    public void Reading_creates_no_database()
    {
        Assert.Equal("f: 'n'*\n", Ok($"touch f; /usr/bin/setfattr -n {Comment} -v n f; dirnotes-cli; dirnotes-cli -H"));
        Assert.False(File.Exists(DatabaseFile));
    }

    [Fact]
    public void A_read_only_database_in_a_read_only_directory_is_read() =>
        Assert.Equal("n\n", Unprivileged("touch f; dirnotes-cli -c n f; chmod -R a-w ~; dirnotes-cli -nd f").Quiet());

    [Fact]
    public void A_newer_schema_is_read_but_never_written()
    {
        Ok("touch f g; dirnotes-cli -c old f");
        Sql("PRAGMA user_version = 999");
        string before = Checksum;
        Assert.Equal("old\n", Ok("dirnotes-cli -nd f"));
        Sh("dirnotes-cli -c new g").Failed(1, "nothing was changed", "upgrade dirnotes");
        Sh("dirnotes-cli -Zy").Failed(1, "version 999");
        Assert.Equal(before, Checksum);
    }

    [Fact]
    public void A_listing_takes_no_rows_from_subdirectories_or_neighbours()
    {
        Ok(
            "mkdir -p d/sub d0 d.x; touch d/{a,sub.txt,sub0,z,sub/a} d0/a d.x/a; for f in $(find * -type f) d/sub; "
                + "do dirnotes-cli -c $f $f; done"
        );
        Assert.Equal("d/a\nd/sub\nd/sub.txt\nd/sub0\nd/z\n", Ok("cd d; dirnotes-cli -nd"));
    }
}
