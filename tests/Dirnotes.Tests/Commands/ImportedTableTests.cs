using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

/// <summary>Tables and lists as spreadsheets, Windows and people write them.</summary>
public sealed class ImportedTableTests : EndToEnd
{
    public ImportedTableTests()
    {
        Variables["TZ"] = "UTC";
        Ok("mkdir sub; touch a b sub/p.jpg");
    }

    [Theory]
    [InlineData("2025/03/04 10:15:30")]
    [InlineData("2025-03-04T10:15:30.250Z")]
    [InlineData("2025-03-04T19:15:30+09:00")]
    [InlineData("2025-03-04 02:15:30 -0800")]
    [InlineData("Tue, 04 Mar 2025 11:15:30 +0100")]
    [InlineData("Tue Mar  4 10:15:30 2025")]
    [InlineData("March 4, 2025 10:15:30 AM")]
    [InlineData("04.03.2025 10:15:30")]
    [InlineData("04-Mar-25 10:15:30")]
    [InlineData("2025年3月4日 10:15:30")]
    [InlineData("2025:03:04 10:15:30")]
    [InlineData("20250304T101530")]
    public void A_date_in_any_spelling_is_that_instant(string date)
    {
        Import($"path,note,date\na,n,\"{date}\"").Quiet();
        Assert.Equal("2025-03-04 10:15:30\n", Dates());
    }

    [Theory]
    [InlineData("5/4/2025", "--date-format dmy", "2025-04-03", "2025-04-05")]
    [InlineData("5/4/2025", "--date-format %m/%d/%Y", "2025-03-04", "2025-05-04")]
    public void The_user_settles_the_order(string later, string option, string first, string second)
    {
        Import($"path,note,date\na,n,3/4/2025\nb,n,{later}", option).Quiet();
        Assert.Equal($"{first} 00:00:00\n{second} 00:00:00\n", Dates());
    }

    [Theory]
    [InlineData("3/4/2025", "--date-format")]
    [InlineData("9999-99-99 99:99:99", "cannot be read as a date")]
    [InlineData("12/25 10:15:30", "cannot be read as a date")]
    [InlineData("4. März 2025", "cannot be read as a date")]
    [InlineData("45720", "cannot be read as a date")]
    [InlineData("last spring", "cannot be read as a date")]
    public void A_date_that_stays_unclear_is_never_invented(string date, string advice)
    {
        Assert.Contains(
            "1 refused",
            Import($"path,note,date\nb,n,2025-03-04\na,n,{date}").Failed(1, "t.csv:3:", date, advice)
        );
        Assert.Equal((null, "n"), (Attribute("a"), Attribute("b")));
    }

    [Fact]
    public void An_export_comes_back_from_a_spreadsheet_with_its_dates()
    {
        Import("path,note,author,date\na,\"one, two\",me,2025-03-04 10:15:30\nb,=1+1,you,2024-12-25 23:00:01").Quiet();
        string exported = Ok("dirnotes export --format csv | tee ../out.csv");
        Ok("cd ..; { ssconvert out.csv book.xlsx; ssconvert book.xlsx back.csv; } 2> /dev/null");
        Assert.Contains("2025/03/04", Ok("cat ../back.csv"));
        Sh("dirnotes import ../book.xlsx").Failed(1, "book.xlsx", "save its sheet as CSV");
        Ok($"rm {DatabaseFile} a b; touch a b; dirnotes import ../back.csv");
        Assert.Equal(exported, Ok("dirnotes export --format csv"));
    }

    [Theory]
    [InlineData("Filename,Notes\nsub/p.jpg,n")]
    [InlineData("File Name;Comments\nsub\\p.jpg;n")]
    [InlineData("FULL_PATH\tDescription\nC:\\sub\\p.jpg\tn")]
    [InlineData("Folder,Name,Remarks\nsub,p.jpg,n")]
    public void Usual_headers_and_Windows_paths_are_read(string table)
    {
        Import(table).Quiet();
        AssertInBothHomes("sub/p.jpg", "n");
    }

    [Fact]
    public void A_name_that_really_has_a_backslash_comes_first()
    {
        Ok(@"touch 'sub\p.jpg'");
        Import("path,note\nsub\\p.jpg,n").Quiet();
        Assert.Equal(("n", null), (Attribute(@"sub\p.jpg"), Attribute("sub/p.jpg")));
    }

    [Fact]
    public void A_row_without_a_path_is_reported_and_counted() =>
        Assert.Contains(
            "1 unmatched",
            Import("path,note\na,n\n,stray").Warned("t.csv:3: a note without a path: 'stray'")
        );

    [Theory]
    [InlineData("cat")]
    [InlineData("iconv -t UTF-16")]
    public void A_list_of_files_may_come_from_Windows(string save) =>
        Assert.Equal(
            "a\tn\né\tn\n",
            Ok($@"touch é; printf 'a\r\né\r\n' | {save} | dirnotes set n --files-from -; dirnotes ls --noted")
        );

    [Fact]
    public void Repeated_messages_stop_after_twenty_unless_all_are_wanted()
    {
        string table = $"path,note\n{string.Join('\n', Enumerable.Range(0, 50).Select(i => $"gone{i},n"))}";
        Assert.Equal(21, Import(table).Err.Count('\n'));
        Assert.Contains("50 unmatched", Import(table).Warned("and 30 more", "--verbose"));
        Assert.Equal(50, Import(table, "--verbose").Err.Count('\n'));
    }

    [Fact]
    public void A_million_entries_for_no_file_need_little_memory()
    {
        Assert.SkipWhen(IsEmulated, "the limit would bind the emulator");
        Result result = Sh(
            "seq -f 'file-%.0f~a note' 1000000 > DESCRIPTIONS; ulimit -v 1000000; "
                + "/usr/bin/time -f %M -o ../peak dirnotes import ."
        );
        Assert.Contains("1000000 unmatched", result.Warned("and 999980 more"));
        Assert.InRange(
            long.Parse(Ok("cat ../peak"), null) * 1024,
            0,
            150_000_000 + (2 * new FileInfo($"{Work}/DESCRIPTIONS").Length)
        );
    }

    [Theory]
    [InlineData("dirnotes import big.csv")]
    [InlineData("dirnotes set n --files-from list")]
    public void Running_out_of_memory_is_an_error_and_no_signal(string command)
    {
        Assert.SkipWhen(IsEmulated, "the limit would bind the emulator");
        Sh($"truncate -s 250M big.csv; yes $(seq -s/ 900) | head -c 127M > list; ulimit -v 600000; {command}")
            .Failed(1, "out of memory");
    }

    [Fact]
    public void A_database_in_UTF16_is_refused_by_name()
    {
        Ok("mkdir -p ~/.local/share/dirnotes");
        Sql(
            $"PRAGMA encoding = 'UTF-16'; {PythonSchema} INSERT INTO dirnotes (name, comment) VALUES ('{Work}/a', 'n')"
        );
        Sh("dirnotes ls", seconds: 20).Warned("dirnotes.db", "UTF-16");
        Sh($"dirnotes import {DatabaseFile}").Failed(1, "dirnotes.db", "UTF-16");
    }

    private Result Import(string table, string options = "") =>
        Sh($"echo {Q(table)} > ../t.csv; dirnotes import {options} ../t.csv");

    private string Dates() => Sql("SELECT comment_date FROM dirnotes ORDER BY name");
}
