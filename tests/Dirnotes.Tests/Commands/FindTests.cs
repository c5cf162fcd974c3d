using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

public sealed class FindTests : EndToEnd
{
    private const string Many =
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 300) INSERT INTO dirnotes (name, "
        + "comment) SELECT '/x/' || i, 'filler' FROM n";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Current_notes_and_names_are_found_with_or_without_the_index(bool indexed)
    {
        Ok(
            "mkdir d; touch tax_2024.pdf d/map d/code; dirnotes set old d/map; dirnotes set 'Café receipts' tax*; "
                + "dirnotes set '東京都 Москва' d/map; dirnotes set 'C++ at 50% \"done\"' d/code"
        );
        Sql(indexed ? Many : "SELECT 1");
        foreach (
            (string query, string found) in new[]
            {
                ("cafe 2024", "tax_2024.pdf"),
                ("京都", "map"),
                ("моск", "map"),
                ("c++", "code"),
                ("50%", "code"),
                ("\"", "code"),
                ("\"at 50\"", "code"),
            }
        )
        {
            Assert.Equal($"{found}\n", Ok($"dirnotes find -0 {Q(query)} | xargs -0 basename -a"));
        }

        Assert.Equal(indexed, Sql("SELECT count(*) FROM dirnotes_files WHERE marks & 8") == "0\n");
        Assert.Equal(new Result(1, "", ""), Sh("dirnotes find cafe d"));
        Assert.All(["old", "'AND OR NOT ( * ^ :'", "\"'; --\""], query =>
            Sh($"cd; dirnotes find {query}").Failed(1, "nothing was found")
        );
    }

    [Fact]
    public void Rows_that_other_programs_add_change_and_delete_are_searched_at_once()
    {
        Ok("touch f; dirnotes set ours f");
        Sql(Many);
        Ok("dirnotes find ours");
        Sql(
            "INSERT OR ABORT INTO dirnotes (name, comment) VALUES ('/gone', 'python'), ('/gone', 'python again'), "
                + "(NULL, 'python'); UPDATE dirnotes SET comment = 'changed' WHERE name = '/x/7'"
        );
        Assert.Equal(
            "/gone\tpython again\t(missing)\n/x/7\tchanged\t(missing)\n",
            Sh("dirnotes find python; dirnotes find changed").Warned()
        );
        Sql("DELETE FROM dirnotes WHERE name LIKE '/x/%'; VACUUM");
        Sh("dirnotes find filler").Failed(1);
        Assert.Equal("2\n", Sql("SELECT count(*) FROM dirnotes_search"));
    }

    [Fact]
    public void Another_program_can_write_rows_without_FTS5()
    {
        Ok("touch f; dirnotes set ours f");
        Sql("PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'fts5', 'unknown_module')");
        Assert.Equal(
            "2\n",
            Sql(
                "INSERT INTO dirnotes (name, comment) VALUES ('/a', 'b'); UPDATE dirnotes SET size = 1; "
                    + "SELECT count(*) FROM dirnotes"
            )
        );
    }

    [Fact]
    public void A_Python_database_and_a_read_only_one_are_searched()
    {
        PythonDatabase(("f", "from python", "2020-05-01 00:00:00"));
        Sql(Many);
        Assert.Contains("from python", Ok("touch f; dirnotes find pyth"));

        Assert.Contains(
            "from python",
            Unprivileged($"touch g; dirnotes set n g; chmod 444 {DatabaseFile}; dirnotes find pyth").Quiet()
        );
    }

    [Theory]
    [InlineData("--author OLD", "f")]
    [InlineData("--since 2020-05", "f g")]
    [InlineData("--since 2020-05-02", "g")]
    [InlineData("--since 7d", "g")]
    public void Author_and_date_narrow_a_search(string filter, string files)
    {
        PythonDatabase(("f", "note", "2020-05-01 00:00:00"));
        Assert.Equal(
            $"{files}\n",
            Ok($"touch f g; dirnotes set note g; dirnotes find -0 {filter} '' | xargs -0 basename -a | xargs")
        );
    }

    [Fact]
    public void A_replaced_note_under_a_symlinked_path_is_no_longer_found()
    {
        PythonDatabase(("link/f", "python", "2020-01-01 00:00:00"));
        Assert.Contains("real/f", Ok("mkdir real; touch real/f; ln -s real link; dirnotes find python"));
        Sh("dirnotes clear link/f; dirnotes find python").Failed(1);
    }

    [Fact]
    public void Matches_are_highlighted() =>
        Assert.Equal(
            $"{Work}/\e[1;31mcaf\e[0m\ta \e[1;31mCaf\e[0mé\n",
            Ok("touch caf; dirnotes set 'a Café' caf; dirnotes find --color always caf")
        );

    [Fact]
    public void Wrong_operands_get_a_message_that_says_how_to_write_them()
    {
        Sh("dirnotes find tax return").Failed(2, "in quotes");
        Sh("dirnotes find --since yesteryear x").Failed(2, "2025-06-30");
    }
}
