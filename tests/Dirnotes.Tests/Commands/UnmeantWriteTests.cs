using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

/// <summary>A slip on the command line writes nothing, or asks first.</summary>
public sealed class UnmeantWriteTests : EndToEnd
{
    public UnmeantWriteTests() => Ok("echo a > a.pdf; echo b > b.pdf; dirnotes set kept b.pdf; dirnotes tag old b.pdf");

    private string State => Ok("dirnotes get b.pdf; dirnotes tags b.pdf").Replace('\n', ' ').Trim();

    [Theory]
    [InlineData("set signed copy", "put the text in quotes")]
    [InlineData("append signed copy", "put the text in quotes")]
    [InlineData("tag signed copy", "commas between tags")]
    [InlineData("untag old copy", "quotes around a tag")]
    [InlineData("untag --all copy", "nothing was written\n")]
    public void Nothing_is_written_when_the_first_file_is_missing(string command, string advice)
    {
        Sh($"dirnotes {command} b.pdf").Failed(1, "copy: No such file", advice);
        Assert.Equal("kept old", State);
    }

    [Theory]
    [InlineData("dirnotes set new a.pdf gone b.pdf")]
    [InlineData(@"printf 'gone\nb.pdf\n' | dirnotes set new --files-from -")]
    [InlineData("dirnotes-cli -c new gone b.pdf")]
    public void Any_other_missing_file_is_reported_and_the_rest_go_on(string command)
    {
        Sh(command).Failed(1, "gone: No such file");
        Assert.Equal("new old", State);
    }

    [Theory]
    [InlineData("set", "a.pdf old")]
    [InlineData("append", "kept; a.pdf old")]
    [InlineData("tag", "kept a.pdf old")]
    [InlineData("untag", "kept old")]
    public void On_a_terminal_a_files_name_as_the_first_word_is_asked_about(string command, string afterYes)
    {
        Assert.Contains("'a.pdf' is the name of a file", Answering("n", $"dirnotes {command} *.pdf").Failed(1));
        Assert.Equal("kept old", State);

        Assert.DoesNotContain("slip", Answering("y", $"dirnotes {command} *.pdf").Quiet());
        Assert.Equal(afterYes.Split(' ').Order(), State.Split(' ').Order());
    }

    [Theory]
    [InlineData("mkdir trips; dirnotes tag trips b.pdf")]
    [InlineData("dirnotes-cli -c a.pdf b.pdf")]
    public void A_directorys_name_and_the_stand_ins_ask_nothing(string command) =>
        Assert.Equal("", OnTerminal(command));

    [Fact]
    public void On_a_terminal_an_export_asks_before_it_replaces_a_file()
    {
        Assert.Contains(
            "overwrite data.csv?",
            Answering("n", "echo mine > data.csv; dirnotes export -o data.csv").Failed(1)
        );
        Assert.Equal("mine\n", Ok("cat data.csv"));
        Assert.Contains("b.pdf,kept", Answering("y", "dirnotes export -o data.csv; cat data.csv").Quiet());
        Assert.Contains(
            "kept",
            OnTerminal("echo mine > data.csv; dirnotes export --overwrite -o data.csv; cat data.csv")
        );
        Assert.Contains("kept", Ok("echo mine > data.csv; dirnotes export -o data.csv; cat data.csv"));
    }

    [Theory]
    [InlineData("descript.ion", "descript.ion", "b.pdf theirs")]
    [InlineData("descriptions", "DESCRIPTIONS", "b.pdf~theirs")]
    public void An_export_in_place_keeps_a_text_that_no_history_has(string format, string file, string line)
    {
        string export = $"dirnotes export --format {format}";
        Assert.Equal(
            $"0 notes exported\n{line}\n",
            Sh($"echo '{line}' > {file}; {export}; cat {file}").Warned("b.pdf: keeping", "--overwrite", "theirs")
        );
        Assert.Contains("kept", Sh($"{export} --overwrite; cat {file}").Warned("which was: theirs"));
        Assert.Contains("newer", Ok($"dirnotes set newer b.pdf; {export}; cat {file}"));
    }

    [Theory]
    [InlineData("p/n.jsonl")]
    [InlineData("p/n.csv")]
    public void An_import_starts_where_the_tables_paths_fit(string table)
    {
        Ok($"mkdir p; touch README p/README; dirnotes set inner p/README p; dirnotes export -R -o {table} p");
        Sh($"dirnotes import {table}").Failed(1, "fit both", "--root");
        Assert.Null(Attribute("README"));

        Ok($"rm README; cp -r p q; dirnotes import q/{table[2..]}");
        Assert.Equal(("inner", null), (Attribute("q/README"), Attribute(".")));

        Ok($"mkdir r; touch r/README; cp {table} ~; cd r; dirnotes import ~/{table[2..]}");
        Assert.Equal("inner", Attribute("r/README"));
    }

    [Fact]
    public void Root_keeps_out_of_another_users_home()
    {
        Shell.Require(Sh("unshare -m true").Status == 0, "root, to hide its own home");
        const string Script =
            "mount --bind own ~root; HOME=$PWD/theirs XDG_DATA_HOME=$PWD/theirs/data dirnotes set n a.pdf";
        Ok($"mkdir own theirs; chown 65534 theirs; unshare -m bash -ec {Q(Script)}");
        Assert.Equal("own/.local/share/dirnotes/dirnotes.db\n", Ok("ls -A theirs; find own -name '*.db'"));
    }

    private Result Answering(string answer, string script) =>
        Sh($"echo {answer} | SHELL=/bin/bash script -qec {Q($"set -e; {script}")} /dev/null");
}
