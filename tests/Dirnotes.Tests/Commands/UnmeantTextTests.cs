namespace Dirnotes.Tests.Commands;

/// <summary>What an export, or a pruned database, must not hold.</summary>
public sealed class UnmeantTextTests : EndToEnd
{
    [Theory]
    [InlineData("html", false)]
    [InlineData("markdown", false)]
    [InlineData("csv", false)]
    [InlineData("html -a", true)]
    [InlineData("csv --all", true)]
    [InlineData("jsonl", true)]
    public void An_export_has_dot_files_only_as_a_backup_or_on_request_and_never_discarded_files(
        string format,
        bool hasDots
    )
    {
        string export = Ok(
            $"""
            mkdir -p .config .Trash-0/files Trash/files Trash/info .stversions .sync/Archive
            note() ( touch $2; dirnotes set $1 $2 )
            note plain f; note dotted .env; note beneath .config/f
            for place in .Trash-0/files Trash/files .stversions .sync/Archive; do note discarded $place/f; done
            dirnotes export -R --format {format}
            """
        );
        Assert.Equal(
            [true, hasDots, hasDots, false],
            Array.ConvertAll(["plain", "dotted", "beneath", "discarded"], export.Contains)
        );
    }

    [Theory]
    [InlineData("x;=1+1;y", "x;'=1+1;y")]
    [InlineData("x\t@a\n-b", "x\t'@a\n'-b")]
    [InlineData("x;\"=1", "x;'\"\"=1")]
    [InlineData("x;'=1;'y", "x;''=1;'y")]
    [InlineData("paid; -5", "paid; -5")]
    public void No_part_of_a_note_becomes_a_formula_whatever_separates_the_cells(string note, string cell)
    {
        Assert.Contains(
            $"f,\"{cell}\",",
            Ok($"touch f; dirnotes set {Q(note)} f; dirnotes export --format csv | tee ~/t.csv")
        );
        Assert.Equal($"{note}\n", Ok("mkdir d; cd d; touch f; dirnotes import ~/t.csv >/dev/null; dirnotes get f"));
    }

    [Theory]
    [InlineData("dirnotes set public f*; dirnotes untag --all f*; dirnotes prune --history -y")]
    [InlineData("dirnotes set public f*; dirnotes untag --all f*; dirnotes find public; dirnotes-cli -Zy")]
    [InlineData("rm f*; dirnotes prune -y")]
    public void Pruned_text_is_gone_from_the_databases_file(string prune)
    {
        // A search builds the index only when many notes are waiting for it.
        Ok(
            "touch f{1..300} g; dirnotes set zqsecret f*; dirnotes tag xwsecret f*; dirnotes set kept g; dirnotes find kept"
        );
        Ok(prune);
        Assert.Equal("0\n", Sh($"grep -ac secret {DatabaseFile}").Out);
        Assert.Contains("kept", Ok("dirnotes find kept"));
    }
}
