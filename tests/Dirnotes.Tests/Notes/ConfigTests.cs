using Dirnotes.Browsing;

namespace Dirnotes.Tests.Notes;

public sealed class ConfigTests : EndToEnd
{
    private const string Which = "dirnotes-cli -D 2>&1";

    [Fact]
    public void The_first_run_writes_a_config_that_Python_can_read() =>
        Assert.Equal(
            "user.xdg.comment ~/.local/share/dirnotes/dirnotes.db xattr\n",
            Ok(
                "dirnotes-cli; /usr/bin/python3 -c 'import json, sys; c = json.load(sys.stdin); "
                    + $"print(c[\"xattr_tag\"], c[\"database\"], c[\"start_mode\"])' < {ConfigFile}"
            )
        );

    [Fact]
    public void A_Python_config_is_honoured_and_left_as_it_is()
    {
        const string Json = """
            {"xattr_tag": "user.mine", "database": "~/my.db", "start_mode": "db",
              "options for database": ["~/.dirnotes.db", "/x"]}
            """;
        Configure(Json);
        Assert.Equal(
            "n\nn\n",
            Ok("touch f; dirnotes-cli -c n f; xattr -p user.mine f; sqlite3 ~/my.db 'SELECT comment FROM dirnotes'")
        );
        Assert.Equal(Json, File.ReadAllText(ConfigFile));
    }

    [Fact]
    public void The_flag_beats_the_variable_which_beats_the_users_file_which_beats_the_old_one()
    {
        Ok("""for n in flag variable old; do echo "{\"database\": \"/$n\"}" > $n; done; mv old ~/.dirnotes.conf""");
        Assert.Contains("database /old,", Ok(Which));
        Configure("""{"database": "/user"}""");
        Assert.Contains("database /user,", Ok(Which));
        Assert.Contains("database /variable,", Ok($"DIRNOTES_CONFIG=variable {Which}"));
        Assert.Contains("database /flag,", Ok($"DIRNOTES_CONFIG=variable {Which} --config flag"));
    }

    [Fact]
    public void The_XDG_variables_are_honoured() =>
        Assert.Equal(
            "c/dirnotes/dirnotes.conf\nd/dirnotes/dirnotes.db\nd/dirnotes/dirnotes.db.lock\n",
            Ok("touch f; XDG_CONFIG_HOME=$PWD/c XDG_DATA_HOME=$PWD/d dirnotes-cli -c n f; find c d ~ -type f | sort")
        );

    [Theory]
    [InlineData(".dirnotes.db", false)]
    [InlineData(".dirnotes.db", true)]
    [InlineData(".local/share/dirnotes/dirnotes.db", false)]
    public void No_empty_database_is_started_while_one_exists_at_a_default_place(string place, bool configured)
    {
        Ok(
            $"{(configured ? "dirnotes-cli;" : "")} mkdir -p ~/.local/share/dirnotes; "
                + $"sqlite3 ~/{place} {Q(PythonSchema)}"
        );
        Assert.Equal(
            $"{Home}/{place}\n",
            Ok("touch f; XDG_DATA_HOME=$PWD/d dirnotes-cli -c n f; find . ~ -name '*.db'")
        );
    }

    [Theory]
    [InlineData("{\n\"database\": \"/x\"\n\"start_mode\": \"db\"}", ":3: not valid JSON")]
    [InlineData("{\n\n\"database\": 5}", ":3: database has the wrong type")]
    [InlineData("{\r\n\"Start_Mode\": \"both\"}", ": start_mode must be")]
    [InlineData("{\"xattr_tag\": \"comment\"}", ": xattr_tag must be")]
    [InlineData("{\0}\0", ": the text is not UTF-8")]
    [InlineData("[]", ":1: expected one JSON object")]
    public void A_broken_config_gets_its_line_and_cause_and_is_kept(string json, string complaint)
    {
        Configure("");
        File.WriteAllText(ConfigFile, json);
        Sh("touch f; dirnotes-cli -c n f").Failed(1, ConfigFile + complaint);
        Assert.Equal((json, null), (File.ReadAllText(ConfigFile), Attribute("f")));
    }

    [Fact]
    public void The_flag_may_come_before_the_command() =>
        Assert.Equal(
            "n\n",
            Ok(
                """
                echo '{"xattr_tag": "user.x"}' > c; dirnotes --config c set n c;
                  dirnotes --config=c get c >/dev/null; xattr -p user.x c
                """
            )
        );

    [Fact]
    public void A_named_config_must_exist() => Sh("dirnotes-cli --config nothing").Failed(1, "nothing: No such file");

    [Theory]
    [InlineData("cat")]
    [InlineData(@"sed '1s/^/\xef\xbb\xbf/; s/$/\r/'")]
    [InlineData(@"tr '\n' '\r'")]
    [InlineData("iconv -t UTF-16")]
    public void A_config_is_read_as_people_save_it(string save)
    {
        const string Json =
            "// mine\n{\n  # where\n  \"DataBase\": \"/é.db\", /* here */\n  \"START_MODE\": \"DB\", // last\n}\n";
        Assert.Contains(
            "database /é.db, attribute user.xdg.comment",
            Ok($"printf %s {Q(Json)} | {save} > c; {Which} --config c")
        );
    }

    [Fact]
    public void A_relative_database_lies_beside_its_config() =>
        Assert.Contains(
            $"database {Work}/sub/notes.db,",
            Ok($$"""mkdir sub; echo '{"database": "notes.db"}' > sub/c; {{Which}} --config sub/c""")
        );
}
