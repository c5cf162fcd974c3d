using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

/// <summary>A table that is exported, edited and imported.</summary>
public sealed class SpreadsheetTests : EndToEnd
{
    public SpreadsheetTests() =>
        Ok(
            """
            touch a b c; dirnotes set first a; dirnotes set second b
            dirnotes tag keep,status=open,score=0.93,due=2025-06-30 a; dirnotes tag status=open,score=0.5 b
            dirnotes export --tag-columns status,score,due --unnoted -o ~/t.csv
            """
        );

    private string State => Ok("dirnotes ls --tags");

    [Fact]
    public void Only_the_edited_cells_count_and_one_undo_takes_them_back()
    {
        Ok("dirnotes set newer a; dirnotes tag later a");
        string before = State;
        Ok(
            "sed -i '/^a,/s/,open,/,done,/; /^b,/s/second//; /^b,/s/,0.5,/,,/; s/^c,/c,third/' ~/t.csv; dirnotes import ~/t.csv"
        );
        string after = "a\tnewer\tdue=2025-06-30,keep,later,score=0.93,status=done\nb\t\tstatus=open\nc\tthird\t\n";
        Assert.Equal(after, State);

        Ok("dirnotes import ~/t.csv");
        Assert.Equal(after, State);
        Ok("dirnotes undo");
        Assert.Equal(before, State);
    }

    [Fact]
    public void A_cell_that_was_edited_on_both_sides_is_reported()
    {
        var import = Sh(
            "dirnotes set mine a; dirnotes tag --set status=lost a; sed -i '/^a,/s/first/theirs/; /^a,/s/,open,/,done,/' ~/t.csv; dirnotes import ~/t.csv"
        );
        Assert.Matches("(?s)'mine'.*'theirs'.*status=lost.*status=done", import.Err);
        Assert.StartsWith("a\tmine\tdue=2025-06-30,keep,score=0.93,status=lost\n", State);
        Ok("dirnotes import --overwrite ~/t.csv");
        Assert.StartsWith("a\ttheirs\tdue=2025-06-30,keep,score=0.93,status=done\n", State);
    }

    [Fact]
    public void What_a_spreadsheet_does_on_saving_is_no_edit()
    {
        string before = State;
        Ok(
            """
            /usr/bin/python3 -c '
            import csv, re, sys
            header, *rows = csv.reader(sys.stdin)
            def respell(cell):
                return re.sub(r"^(\d+)-(\d+)-(\d+)(.{6})?.*", r"\3.\2.\1\4", re.sub(r"^0\.", "0,", cell))
            csv.writer(sys.stdout, delimiter=";").writerows([respell(c) for c in row[::-1]] for row in [header] + rows[::-1])
            ' < ~/t.csv > ~/saved.csv; grep -q '30.06.2025;0,93' ~/saved.csv
            dirnotes import ~/saved.csv
            """
        );
        Assert.Equal(before, State);
        Ok("sed -i 's/30.06.2025;0,93/01.07.2025;0,95/' ~/saved.csv; dirnotes import ~/saved.csv");
        Assert.StartsWith("a\tfirst\tdue=2025-07-01,keep,score=0.95,status=open\n", State);
    }

    [Theory]
    [InlineData("1.1", "1.10", "", "1.10")]
    [InlineData("5", "5%", "", "5%")]
    [InlineData("5%", "5.00%", "", "5%")]
    [InlineData("0.930", "0.93", "", "0.930")]
    [InlineData("0.93", "93", "", "93")]
    [InlineData("2025-03-04", "04/03/25", "--date-format dmy", "2025-03-04")]
    [InlineData("2025-03-04", "04/03/25", "--date-format mdy", "2025-04-03")]
    public void An_edit_is_told_from_a_respelling(string had, string cell, string flags, string wanted)
    {
        Ok(
            $"dirnotes tag v={had} c; dirnotes export --format csv --tag-columns v | sed 's|,{had},|,{cell},|' > ~/v.csv"
        );
        Assert.Equal($"v={wanted}\n", Ok($"dirnotes import {flags} ~/v.csv > /dev/null; dirnotes tags c"));
    }

    [Fact]
    public void A_number_that_may_have_lost_its_point_is_reported_and_left_out()
    {
        Ok("dirnotes tag v=0.930 c; dirnotes export --format csv --tag-columns v | sed s/,0.930,/,930,/ > ~/v.csv");
        Sh("dirnotes import --overwrite ~/v.csv").Warned("'v=930' is not imported");
        Assert.Equal("v=0.930\n", Ok("dirnotes tags c"));
    }

    [Fact]
    public void An_edited_cell_counts_after_a_history_in_the_same_import()
    {
        Ok(
            """
            cp -a . ../b; cd ../b; export HOME=~/other; mkdir ~; HOME=$OLDPWD/../home dirnotes export --format jsonl --history -o ~/a.jsonl $OLDPWD
            dirnotes import --root . ~/a.jsonl; dirnotes set later a; dirnotes export --format jsonl --history -o ../b.jsonl
            dirnotes export --format csv | sed s/,later,/,edited,/ > ../b.csv
            """
        );
        Assert.Equal("edited\n", Ok("dirnotes import --root . ../b.jsonl ../b.csv > /dev/null; dirnotes get a"));
    }

    [Fact]
    public void A_comma_that_may_mark_thousands_is_reported() =>
        Sh("""printf 'file,n\nc,"1,000"\n' > ~/n.csv; dirnotes import --tag-columns n ~/n.csv""")
            .Warned("n.csv:2: 1,000 is read as 1.000; for thousands, write 1000");

    [Theory]
    [InlineData("true")]
    [InlineData("3/4")]
    [InlineData("Mar 5")]
    [InlineData("'12:30")]
    public void A_text_that_a_spreadsheet_would_rewrite_gets_an_apostrophe(string note)
    {
        Assert.Contains($"\nc,'{note},", Ok($"dirnotes set {Q(note)} c; dirnotes export --format csv | tee ~/t.csv"));
        Ok("rm -r c ~/.local; touch c; dirnotes import ~/t.csv");
        Assert.Equal(note, Attribute("c"));
    }

    [Fact]
    public void Where_the_state_is_unknown_the_table_imports_like_any_other()
    {
        string before = State;
        Ok("rm -r a b c ~/.local; touch a b c; dirnotes import ~/t.csv");
        Assert.Equal(before, State);
    }

    [Fact]
    public void A_tag_column_changes_only_the_tags_of_its_name()
    {
        Ok(
            "printf 'file,status\\na,done\\n' > ~/other.csv; dirnotes import --overwrite --tag-columns status ~/other.csv"
        );
        Assert.StartsWith("a\tfirst\tdue=2025-06-30,keep,score=0.93,status=done\n", State);
    }

    [Fact]
    public void Rows_are_sorted_as_hits_are() =>
        Assert.Equal("path\nb\na\n", Ok("dirnotes export --format csv --sort tag:score | cut -d, -f1"));
}
