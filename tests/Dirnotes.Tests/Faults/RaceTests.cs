using Dirnotes.Browsing;

namespace Dirnotes.Tests.Faults;

/// <summary>Other programs save and rename files while a command works on them.</summary>
public sealed class RaceTests : EndToEnd
{
    private const string BareSave = "sed -i s/c/C/ f";
    private const string SaveWithBackup = "sed -i.bak s/c/C/ f";
    private const string SaveWithAttributes = "cp -a f new; mv new f";

    /// <summary>
    /// A command, and the notes and tags that the history of f has afterwards. It begins with "one" and "t".
    /// </summary>
    private static readonly (string Command, string Notes, string Tags)[] Writers =
    [
        ("dirnotes tag u f", "one", "t|t,u"),
        ("dirnotes append two f", "one|one; two", "t"),
        ("dirnotes clear f", "one|", "t"),
        ("dirnotes-cli -c two f", "one|two", "t"),
        ("dirnotes import --overwrite ../../notes.csv", "one|two", "t"),
        ("dirnotes undo", "one", "t|"),
        ("dirnotes repair", "one", "t"),
        ("dirnotes sync .", "one", "t"),
    ];

    public RaceTests()
    {
        string source = $"{Shell.Checkout}/tests/Dirnotes.Tests/Faults/interfere.c";
        Ok($"cc -Wall -Wextra -Werror -shared -fPIC -o {Root}/interfere.so {Q(source)} -ldl");
    }

    public static TheoryData<int, string> WritersAndSaves
    {
        get
        {
            TheoryData<int, string> cases = [];
            foreach (int writer in Enumerable.Range(0, Writers.Length))
            {
                cases.Add(writer, BareSave);
                cases.Add(writer, SaveWithAttributes);
            }

            cases.Add(0, SaveWithBackup);
            cases.Add(1, SaveWithBackup);
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(WritersAndSaves))]
    public void A_save_between_any_two_calls_changes_nothing_but_what_was_asked_for(int writer, string save)
    {
        (string command, string notes, string tags) = Writers[writer];
        AtEachCall(command, save, after: null, (call, result) =>
        {
            result.Warned();
            Assert.Equal((call, notes.Split('|')[^1], tags.Split('|')[^1]), (call, Shown("get"), Shown("tags")));
            InCase("dirnotes repair").Warned();
            Assert.Equal((call, notes, tags), (call, Exported().Notes("f"), Exported().Tags("f")));
        });
    }

    [Fact]
    public void An_append_to_a_file_that_is_away_for_one_call_is_kept_or_fails() =>
        AtEachCall("dirnotes append two f", "mv f away", "mv away f", (call, result) =>
        {
            InCase("dirnotes append three f").Quiet();
            Assert.Equal((call, result.Status == 0 ? "one; two; three" : "one; three"), (call, Shown("get")));
        });

    [Theory]
    [InlineData("dirnotes append two f")]
    [InlineData("dirnotes tag u f")]
    [InlineData("dirnotes repair")]
    public void A_file_that_has_the_path_for_one_call_lends_its_note_to_no_other(string command)
    {
        const string Swap = "mv f t; mv other f; mv t other";
        AtEachCall(command, Swap, Swap, (call, _) =>
        {
            InCase("dirnotes repair").Warned();
            Assert.Matches(@"^\d+: one(\|one; two)?$", $"{call}: {Exported().Notes("f")}");
            Assert.Equal((call, "another"), (call, Exported().Notes("other")));
        });
    }

    [Fact]
    public void An_edit_in_another_program_just_before_the_write_stays_in_the_history()
    {
        List<string> histories = [];
        AtEachCall("dirnotes set two f", $"/usr/bin/setfattr -n {Comment} -v outside f", after: null, (_, _) =>
        {
            InCase("dirnotes repair").Warned();
            histories.Add(Exported().Notes("f"));
        });

        // No call compares and sets an attribute at once, so the one moment before the writing call is left.
        Assert.Single(histories, history => !history.Contains("outside"));
    }

    [Theory]
    [InlineData("sed -i s/c/C/ f*")]
    [InlineData("for f in f1??; do cp -a $f new; mv new $f; done")]
    public void Tagging_thousands_of_files_while_they_are_saved_loses_no_note(string saves)
    {
        Ok("for i in {1..3000}; do echo content $i > f$i; done; dirnotes set one f*; dirnotes tag t f*");
        Ok($"files=(f*); {saves} & sleep .05; dirnotes tag u ${{files[@]}}; wait $!");
        Sh("dirnotes repair").Warned();
        Assert.Equal(
            "0|one|3000\n1|t|3000\n1|t,u|3000\n",
            Sql("SELECT field, value, count(*) FROM dirnotes_entries GROUP BY field, value")
        );
        Assert.Equal("3000\n", Ok("dirnotes find -w 'one tag:t tag:u' . | wc -l"));
    }

    [Fact]
    public void A_save_that_copies_the_old_tags_during_a_long_command_and_ends_after_it_does_not_bring_them_back()
    {
        Ok("touch a f; dirnotes tag t a f");
        Ok(
            "INTERFERE_AT=4 INTERFERE_BEFORE='sleep 0.05; "
                + $"cp -a f new' LD_PRELOAD={Root}/interfere.so dirnotes tag u a f"
        );
        Ok("mv new f; dirnotes repair");
        Assert.Equal("t|t,u", new ExportedHistory(Ok(ExportedHistory.Command)).Tags("f"));
    }

    [Fact]
    public void Appends_to_a_file_that_is_renamed_without_pause_are_kept_or_fail()
    {
        string acknowledged = Ok(
            """
            echo content > f; dirnotes set 0 f
            python3 -c '
            import os
            while not os.path.exists("stop"):
                os.rename("f", "away"); os.rename("away", "f"); sum(range(20000))
            ' &
            printf 0
            for i in {1..100}; do if dirnotes append $i f 2>/dev/null; then printf "; $i"; fi; done
            touch stop; wait
            """
        );
        Assert.Contains("; ", acknowledged);
        AssertInBothHomes("f", acknowledged);
    }

    [Fact]
    public void The_watcher_records_no_change_for_files_that_are_saved_again_and_again()
    {
        Ok("for i in {1..300}; do echo content $i > f$i; done; dirnotes set one f*; dirnotes tag t f*");
        Sh(
                """
                dirnotes watch . > ~/log & watcher=$!
                for round in {1..12}; do sed -i s/c/c/ f*; sleep 0.$((round % 7)); done
                until [ $(/usr/bin/getfattr -d f* | grep -c 'tags="t"') = 300 ]; do sleep 0.1; done
                kill $watcher; wait
                """
            )
            .Warned();
        Assert.Equal("one|300\nt|300\n", Sql("SELECT value, count(*) FROM dirnotes_entries GROUP BY value"));
    }

    /// <summary>
    /// Runs a command once for each of its calls on f, in a new home, with a script before that call.
    /// </summary>
    private void AtEachCall(string command, string before, string? after, Action<int, Result> check)
    {
        for (int call = 1; ; call++)
        {
            Ok("rm -rf case; mkdir -p case/folder; printf 'path,note\\nf,two\\n' > notes.csv");
            InCase(
                    """
                    echo content > f; echo more > other; dirnotes set another other; dirnotes set one f
                    dirnotes tag t f
                    echo changed >> f
                    """
                )
                .Quiet();
            Result result = InCase(
                $"export INTERFERE_AT={call} INTERFERE_BEFORE={Q($"touch ~/interfered; {before}")} "
                    + $"INTERFERE_AFTER={Q(after ?? "true")}\n"
                    + $"LD_PRELOAD={Root}/interfere.so {command}"
            );
            if (!File.Exists($"{Work}/case/interfered"))
            {
                Assert.True(call > 4, $"only {call - 1} calls were seen");
                return;
            }

            check(call, result);
        }
    }

    private Result InCase(string script) => Sh($"export HOME={Work}/case; cd ~/folder; {script}");

    private string Shown(string command) => InCase($"dirnotes {command} f | paste -sd,").Out.TrimEnd();

    private ExportedHistory Exported() => new(InCase(ExportedHistory.Command).Quiet());
}
