using System.Text.Json;
using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

public sealed class LogTests : EndToEnd
{
    public LogTests()
    {
        PythonDatabase(("a", "ancient", "2019-01-01 00:00:00"), ("sub/b", "old", "2020-01-01 00:00:00"));
        Ok("mkdir sub; touch a sub/b");
    }

    [Fact]
    public void An_old_database_is_read_as_it_is() =>
        Assert.Equal(
            $"2020-01-01 00:00:00\told\t{Work}/sub/b\tnote\told\n2019-01-01 00:00:00\told\t{Work}/a\tnote\tancient\n",
            Ok("dirnotes log")
        );

    [Theory]
    [InlineData("", "|x|new|old|ancient")]
    [InlineData("-n 2", "|x")]
    [InlineData("-n 0", "")]
    [InlineData("--since 2020", "|x|new|old")]
    [InlineData("--author OLD -n 1", "old")]
    [InlineData("sub", "x|old")]
    public void The_log_shows_the_newest_first(string arguments, string texts)
    {
        Ok("dirnotes set new a; dirnotes tag x sub/b; dirnotes clear a");

        Assert.Equal(
            texts,
            string.Join('|', Sh($"dirnotes log {arguments}").Lines.Select(line => line.Split('\t')[4]))
        );
    }

    [Fact]
    public void The_log_stops_at_20_unless_a_date_is_given()
    {
        Ok("touch sub/{1..50}; dirnotes set n sub/[0-9]*");

        Assert.Equal((20, 50), (Sh("dirnotes log").Lines.Length, Sh("dirnotes log --since 1h").Lines.Length));
    }

    [Fact]
    public void The_log_names_a_file_where_it_is_now()
    {
        Ok("dirnotes set new a; mv a sub/c");

        Assert.Matches(@"^\d{4}-.*  sub/c\n    new\n$", OnTerminal("dirnotes log -n 1 sub"));
    }

    [Fact]
    public void The_logs_JSON_has_the_keys_of_history()
    {
        Ok("dirnotes set new a");

        string line = Ok("dirnotes log --json -n 1");

        Assert.Equal(Sh("dirnotes history --json a").Lines[0], line.TrimEnd());
        Assert.Equal(2, JsonDocument.Parse(line).RootElement.GetProperty("number").GetInt32());
    }

    [Fact]
    public void A_wrong_count_is_wrong_usage() => Sh("dirnotes log -n many").Failed(2, "needs a number");
}
