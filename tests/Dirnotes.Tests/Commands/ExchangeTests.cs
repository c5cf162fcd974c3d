using System.Text.Json;
using Dirnotes.Browsing;
using Dirnotes.Exchange.Formats;

namespace Dirnotes.Tests.Commands;

public sealed class ExchangeTests : EndToEnd
{
    private const string Elsewhere = "HOME=$PWD/home2";

    [Fact]
    public void An_export_of_no_notes_is_imported_under_any_name() =>
        Assert.StartsWith("0 ", Ok("dirnotes export --format jsonl -o backup; dirnotes import backup"));

    [Theory]
    [InlineData("a real")]
    [InlineData("a")]
    public void An_export_to_a_symlink_goes_where_that_leads(string existing)
    {
        Ok($"touch {existing}; ln -s real link; dirnotes set words a; dirnotes export --format csv -o link");
        Assert.Equal("real\n", Ok("readlink link"));
        Assert.Contains("words", Ok("cat real"));
    }

    [Fact]
    public void An_import_counts_keeps_what_differs_and_changes_nothing_the_second_time()
    {
        Ok(
            @"mkdir sub; touch new same mine sub/deep; dirnotes set s same; dirnotes set m mine; "
                + @"printf 'new~n\nsame~s\nmine~theirs\ngone~g\n' > DESCRIPTIONS; echo 'DEEP d' > sub/FILES.BBS"
        );
        Assert.Equal(
            $"{Work}/new\tn\n1 imported, 1 unchanged, 1 conflicting, 1 unmatched (dry run)\n",
            Sh("dirnotes import --dry-run .").Warned()
        );
        Assert.Equal(
            "2 imported, 1 unchanged, 1 conflicting, 1 unmatched\n",
            Sh("dirnotes import -R .").Warned("mine: keeps its note 'm'", "--overwrite", "gone: no such file")
        );
        Assert.Equal(
            "1 imported, 3 unchanged, 0 conflicting, 1 unmatched\n",
            Sh("dirnotes import -R --overwrite .").Warned()
        );
        string database = Ok($"cksum {DatabaseFile}");
        Assert.StartsWith("0 imported, 4 unchanged", Sh("dirnotes import -R --overwrite .").Warned());
        Assert.Equal(database, Ok($"cksum {DatabaseFile}"));
        Assert.Equal(["m", "theirs"], History("mine"));
        AssertInBothHomes("sub/deep", "d");
    }

    [Fact]
    public void Where_import_sources_disagree_the_first_format_wins()
    {
        Sh(
                "touch f; echo f~one > DESCRIPTIONS; echo f two > descript.ion; dirnotes import --overwrite .; "
                    + "dirnotes import --overwrite ."
            )
            .Warned("has 'two'");
        Assert.Equal(["one"], History("f"));
    }

    [Theory]
    [InlineData("cat")]
    [InlineData(@"sed '1s/^/\xef\xbb\xbf/; s/$/\r\n\r/'")]
    [InlineData(@"tr '\n' '\r'")]
    [InlineData("iconv -t UTF-16")]
    [InlineData(@"{ printf '\xfe\xff'; iconv -t UTF-16BE; }")]
    public void Every_text_format_is_read_as_people_save_it(string save)
    {
        (string Name, string Text)[] files =
        [
            ("descriptions", "CAFE\u0301.txt~é one\n"),
            ("Descript.ion", "CAFE\u0301.txt é one\n"),
            ("t.csv", "File;Comment\nCAFE\u0301.txt;é one\n"),
            ("no-extension", "{\"path\": \"cafe\u0301.txt\", \"note\": \"é one\"}\n"),
        ];
        foreach ((string name, string text) in files)
        {
            Assert.Equal(
                "é one\n",
                Ok(
                    $"touch café.txt; printf %s {Q(text)} | {save} > {name}; dirnotes import {name} &>/dev/null; "
                        + "dirnotes get café.txt; dirnotes clear café.txt"
                )
            );
        }
    }

    [Theory]
    [InlineData("cp866", "заметка")]
    [InlineData("cp1251", "заметка")]
    [InlineData("cp437", "Größe")]
    [InlineData("cp850", "São")]
    [InlineData("cp1252", "café €")]
    [InlineData("Shift-JIS", "表のメモ")]
    [InlineData("EUC-JP", "旅行の写真です")]
    [InlineData("GB18030", "去年夏天的照片")]
    [InlineData("Big5", "去年夏天的照片備份")]
    [InlineData("cp949", "지난 여름의 사진")]
    [InlineData("KOI8-R", "заметка о работе")]
    [InlineData("cp1250", "zażółć gęślą jaźń")]
    [InlineData("cp1253", "σημείωση για το αρχείο")]
    [InlineData("cp1254", "çalışma notları")]
    [InlineData("cp1255", "הערה על הקובץ")]
    [InlineData("cp1256", "ملاحظة عن الملف")]
    [InlineData("cp874", "บันทึกการประชุม")]
    public void A_code_page_is_refused_until_it_is_named(string encoding, string text)
    {
        Sh($"touch f; echo 'f {text}' | iconv -t {encoding} > descript.ion; dirnotes import .")
            .Failed(1, "descript.ion:1:", "--encoding", "cp437");
        Assert.Null(Attribute("f"));
        Ok($"dirnotes import --encoding {encoding} .");
        AssertInBothHomes("f", text);
    }

    [Fact]
    public void Finder_attributes_are_found_under_all_their_names_and_a_broken_source_stops_no_other()
    {
        string value = Convert.ToHexString(BinaryPlist.Write("from a Mac"));
        Result result = Sh(
            $"""
            touch a b c; xattr -wx user.{FinderAttribute.Key} {value} a
            xattr -wx user.{FinderAttribute.Key} {value}00 b
            xattr -wx 'user.DosStream.{FinderAttribute.Key.Replace(':', '\uF022')}:$DATA' {value}00 c
            printf '\0\0\0\1Bud1\0' > .DS_Store; printf '\0\5\26\7' > ._a; dirnotes import .
            """
        );
        Assert.StartsWith("3 imported", result.Failed(1, ".DS_Store: damaged", "._a: damaged"));
    }

    [Fact]
    public void Embedded_descriptions_are_read_only_on_request() =>
        Assert.Equal(
            "s.sh\tstarts it\n",
            Ok(
                @"printf '# \xe9 ::bdes:: starts it ::edes::\n' > s.sh; printf '\0::bdes::no::edes::' > bin; "
                    + @"(dirnotes import .; dirnotes ls --noted >&2; dirnotes import --format embedded .) >/dev/null; "
                    + @"dirnotes ls --noted"
            )
        );

    [Fact]
    public void An_entry_cannot_leave_its_directory_or_root()
    {
        Ok(
            $@"mkdir d; touch out; ln -s .. d/up; printf '../out~a\n{Work}/out~a\nup/out~a\n' > d/DESCRIPTIONS; "
                + @"echo $'path,note\n../out,a' > d/t.csv"
        );
        Assert.Contains("3 refused", Sh("dirnotes import --root / d").Failed(1, "../out: refused", "up/out: refused"));
        Sh("dirnotes import d/DESCRIPTIONS").Failed(1, "refused");
        Sh("cd d; dirnotes import t.csv").Failed(1, "--root");
        Assert.Null(Attribute("out"));
        Ok("dirnotes import --root / d/DESCRIPTIONS");
        AssertInBothHomes("out", "a");
    }

    [Fact]
    public void Two_machines_that_swap_exports_end_up_equal()
    {
        Ok(
            $"""
            mkdir -p home2 one/sub two/sub; touch {"{one,two}/{a,b,c,sub/$'\\xe9'}"}
            TZ=AAA+2 dirnotes set old one/a one/c; TZ=AAA+1 {Elsewhere} dirnotes set newer two/a
            dirnotes set z one/b; dirnotes set y one/b; {Elsewhere} dirnotes set x two/b
            dirnotes set $'two\nlines' one/sub/* one
            TZ=AAA+1 {Elsewhere} dirnotes set stale two/c; dirnotes clear one/c
            dirnotes export -R --format jsonl --history -o 1.jsonl one
            {Elsewhere} dirnotes export -R --format jsonl --history two > 2.jsonl
            """
        );
        string swap = $"dirnotes import --root one 2.jsonl; {Elsewhere} dirnotes import --root two - < 1.jsonl";
        Sh(swap).Warned();
        Assert.Equal(
            Ok("dirnotes export -R --format jsonl --history one | sort"),
            Ok($"{Elsewhere} dirnotes export -R --format jsonl --history two | sort")
        );
        Assert.Equal(
            Ok("dirnotes export -R --format jsonl one"),
            Ok($"{Elsewhere} dirnotes export -R --format jsonl two")
        );
        Assert.Equal(["old", "newer"], History("one/a"));
        Assert.Equal(("newer", null), (Attribute("one/a"), Attribute("two/c")));
        Assert.All(Sh(swap).Quiet().Split('\n')[..^1], line => Assert.Matches("^0 imported.* 0 conflicting", line));
        Ok($"dirnotes status one; {Elsewhere} dirnotes status two");
    }

    [Fact]
    public void A_Python_database_is_imported_with_its_authors_and_dates()
    {
        PythonDatabase(("f", "one", "2020-01-01 00:00:00"), ("f", "two", "2021-01-01 00:00:00"), ("f", null, null));
        Ok($"touch f; mv {DatabaseFile} theirs; dirnotes import theirs");
        Assert.Equal($"{Work}/f: 'two', 'old', '2021-01-01 00:00:00'\n", Ok("dirnotes-cli -xv f"));
        Assert.Equal(["", "one", "two"], History("f"));
    }

    [Fact]
    public void An_export_cannot_overwrite_the_database() =>
        Sh($"touch f; dirnotes set n f; dirnotes export --format csv -o {DatabaseFile}")
            .Failed(1, "is the notes database");

    [Fact]
    public void A_guess_at_case_is_told() =>
        Sh("touch f; echo $'path,note\\nF,n' | dirnotes import -").Warned("F: taken to mean f");

    [Fact]
    public void A_CSV_cell_cannot_be_a_formula_and_comes_back_unchanged()
    {
        Assert.Matches(
            "^path,note,author,date,.*\n'-f,'=1\\+1,",
            Ok("touch ./-f; dirnotes set =1+1 ./-f; dirnotes export --format csv | tee ../t.csv")
        );
        Assert.Equal(
            "=1+1\n",
            Ok("rm -r ./-f ~/.local; touch ./-f; dirnotes import ../t.csv >/dev/null; dirnotes get ./-f")
        );
    }

    [Theory]
    [InlineData("descriptions", "one two")]
    [InlineData("descript.ion", "one\ntwo")]
    [InlineData("finder", "one\ntwo")]
    public void An_export_in_place_can_be_imported_again_and_drops_a_cleared_note(string format, string text)
    {
        Ok(
            "mkdir -p d/sub home2; touch 'd/sub/é b' d/c; dirnotes set $'one\\ntwo' d/sub/* d/c; "
                + $"dirnotes export -R --format {format} d; dirnotes clear d/c; dirnotes export -R --format {format} d"
        );
        Assert.Equal("0 imported, 1 unchanged, 0 conflicting, 0 unmatched\n", Ok("dirnotes import -R d"));
        Assert.Equal(
            $"{text}\n",
            Ok($"xattr -rd {Comment} d; export {Elsewhere}; dirnotes import -R d >/dev/null; dirnotes get d/sub/é*")
        );
    }

    [Theory]
    [InlineData("descriptions", "DESCRIPTIONS", "gone~kept")]
    [InlineData("descript.ion", "descript.ion", "gone kept")]
    public void A_name_that_a_format_cannot_hold_is_skipped_and_foreign_entries_stay(
        string format,
        string file,
        string foreign
    )
    {
        Sh(
                $@"touch a $'a\nb'; echo '{foreign}' > {file}; chmod 640 {file}; dirnotes set n a*b; "
                    + $@"dirnotes set m a; dirnotes export --format {format}"
            )
            .Failed(1, @"a\nb: skipped");
        Assert.Matches($"{foreign}\na.m\n640\n$", Ok($"cat {file}; stat -c %a {file}"));
    }

    [Fact]
    public void Real_files_from_other_programs_give_their_notes()
    {
        string samples = Path.Combine(Shell.Checkout, "../shared/samples");
        Assert.SkipUnless(File.Exists($"{samples}/expected.json"), "no samples beside the checkout");
        foreach (
            (int index, JsonElement sample) in JsonDocument
                .Parse(File.ReadAllText($"{samples}/expected.json"))
                .RootElement.EnumerateArray()
                .Index()
        )
        {
            Dictionary<string, string?> notes = sample
                .GetProperty("notes")
                .EnumerateObject()
                .ToDictionary(note => note.Name, note => note.Value.GetString());
            string encoding = sample.TryGetProperty("encoding", out JsonElement named) ? $"--encoding {named}" : "";
            Ok(
                $"mkdir {index}; cd {index}; for f in {Shell.Words(notes.Keys)}; do mkdir -p \"$(dirname \"$f\")\"; "
                    + $"touch \"$f\"; done; cat {samples}/{sample.GetProperty("file")} > "
                    + $"{Path.GetFileName(sample.GetProperty("file").GetString())}"
            );
            Assert.Equal(
                $"{notes.Count} imported, 0 unchanged, 0 conflicting, 0 unmatched\n",
                Ok($"dirnotes import {encoding} {index}")
            );
            Assert.All(notes, note => Assert.Equal(note.Value, Attribute($"{index}/{note.Key}")));
        }
    }

    [Fact]
    public void A_damaged_database_is_named_without_advice_that_is_meant_for_ones_own() =>
        Sh(@"(printf 'SQLite format 3\0'; seq 500) > x.db; dirnotes import x.db")
            .Failed(1, "x.db: this database is damaged (file is not a database)\n");

    [Fact]
    public void An_export_of_no_notes_can_be_piped_into_an_import() =>
        Assert.Equal(
            "0 imported, 0 unchanged, 0 conflicting, 0 unmatched\n",
            Ok("dirnotes export --format jsonl | dirnotes import -")
        );

    [Fact]
    public void An_older_entry_joins_the_history_and_its_file_is_counted_once()
    {
        Ok(
            """
            touch f; dirnotes set mine f; echo '{"path":"f","note":"older","date":"2001-01-01 00:00:00"}' > old.jsonl
            """
        );
        Assert.Equal(
            "0 imported, 0 unchanged, 1 conflicting, 0 unmatched\n",
            Sh("dirnotes import old.jsonl").Warned("keeps its note")
        );
        Assert.Equal(["older", "mine"], History("f"));
    }

    [Fact]
    public void A_backup_brings_back_a_cleared_note_only_with_overwrite_and_says_so()
    {
        Ok("touch f; dirnotes set mine f; dirnotes export --format jsonl > backup.jsonl; dirnotes clear f");

        Assert.Contains("1 note has been cleared since the export", OnTerminal("dirnotes import backup.jsonl"));
        Sh("dirnotes get f").Failed(1);
        Assert.DoesNotContain("cleared", OnTerminal("dirnotes import --overwrite backup.jsonl"));
        AssertInBothHomes("f", "mine");
    }
}
