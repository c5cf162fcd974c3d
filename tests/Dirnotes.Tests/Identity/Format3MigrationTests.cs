using System.Diagnostics;

namespace Dirnotes.Tests.Identity;

/// <summary>
/// An untidy database that release 1.1.0 wrote: with tags, undone commands, saves, orphans and a synced folder.
/// </summary>
[Trait("Category", "Upgrades")]
public sealed class Format3MigrationTests : IdentityTest
{
    private const string Reads = """
        dirnotes ls -lRa --json | grep -v '\.dirnotes'; dirnotes find --json '' 2>&1
        dirnotes find --json -w 'tag:pa* OR tag:year>2000'; dirnotes find --tags paid; dirnotes tags
        for f in a b l py sub/* shared/*; do dirnotes history --json $f 2>&1 || true; done
        dirnotes export -R --format jsonl --history; dirnotes log --json; dirnotes prune --dry-run
        """;

    private const string Mess = """
        mkdir shared; for f in saved twice moved gone cleared; do echo "content of $f" > sub/$f; done; echo x > py
        ln -s nowhere l; echo 'content of s' > shared/s; echo 'content of t' > shared/t
        dirnotes set 'first note' a b l sub/* shared/*; dirnotes tag paid,2025 a sub/saved shared/s
        dirnotes untag 2025 a; dirnotes tag year=2025 py
        dirnotes set mistake a b; dirnotes undo; dirnotes clear sub/cleared
        for f in saved twice twice; do sed -i s/^/x/ sub/$f; dirnotes append "after a save" sub/$f; done
        mv sub/moved sub/elsewhere; dirnotes repair; echo newcomer > sub/moved; dirnotes set 'another file' sub/moved
        dirnotes sync shared; sed -i s/^/x/ shared/s; dirnotes set 'second note' shared/*; dirnotes sync shared
        dirnotes prune -y --history shared; dirnotes sync shared; rm sub/gone
        sqlite3 ~/.local/share/dirnotes/dirnotes.db "INSERT INTO dirnotes (name, comment, comment_date)
          VALUES ('$PWD/py', 'a row', '2020-01-01 00:00:00')"
        dirnotes set 'to be undone' b
        """;

    private static readonly string Built = $"{Shell.Checkout}/artifacts/format-3/dist/bin";

    private readonly string answers;

    public Format3MigrationTests()
    {
        Assert.SkipUnless(
            Directory.Exists(Built),
            "needs the git history, from which make test-upgrades builds the older release"
        );
        Sh($"PATH={Built}:$PATH; {Mess}").Warned();
        answers = Ok(Reads);
        Assert.Equal("3\n", Sql("PRAGMA user_version"));
    }

    [Fact]
    public void Every_history_reads_as_it_did_in_the_release_before_and_after_the_upgrade()
    {
        const string Export = "dirnotes export -R --format jsonl --history";
        Assert.Equal(Ok($"PATH={Built}:$PATH; {Export}"), Ok(Export));
        Assert.Equal(
            ["first note", "first note; after a save", "first note; after a save; after a save"],
            Entries("sub/twice")
        );
        Upgrade();
        Assert.Equal(answers, Ok(Reads));
    }

    [Fact]
    public void The_saves_of_one_file_become_versions_with_one_id()
    {
        Upgrade();
        string Ids() =>
            Sql($"SELECT count(*), count(DISTINCT file), max(file) FROM dirnotes_versions WHERE name LIKE '%/twice'");
        string before = Ids();
        Assert.StartsWith("3|1|", before);
        Ok("mv sub/twice twice; dirnotes set moved twice; sed -i s/^/y/ twice; dirnotes set saved twice");
        Assert.Equal($"4{before[1..]}", Ids());
    }

    [Fact]
    public void Undo_takes_back_the_last_command_of_the_older_release()
    {
        Ok("dirnotes undo");
        Assert.Equal(("first note", "4\n"), (Note("b"), Sql("PRAGMA user_version")));
    }

    [Fact]
    public void A_synced_folder_keeps_its_log_and_what_was_pruned_stays_out_of_it()
    {
        const string Logs = "cat shared/.dirnotes/*.jsonl";
        string before = Ok(Logs);
        Upgrade();
        Ok("dirnotes sync shared");
        Assert.Equal(before, Ok(Logs));

        Ok("dirnotes set third shared/s; dirnotes sync shared");
        Assert.Equal(
            "1\n2\n",
            Ok($"ls shared/.dirnotes/*.jsonl | wc -l; {Logs} | grep -o '\"file\":\"[^\"]*' | sort -u | wc -l")
        );
        Assert.Equal(["second note", "third"], Entries("shared/s"));
    }

    /// <summary>Many more rows make the upgrade long enough for most kills to fall within it.</summary>
    [Fact]
    public void A_kill_during_the_upgrade_loses_nothing()
    {
        Ok($"PATH={Built}:$PATH; mkdir ~/many; cd ~/many; seq 5000 | xargs touch; dirnotes set filler *; touch ~/f");
        Ok($"cp {DatabaseFile} ~/old.db");
        const string Export = "dirnotes export -R --format jsonl --history";
        string expected = Ok(Export);
        string restore = $"rm -f {DatabaseFile}?*; cp ~/old.db {DatabaseFile}; xattr -c ~/f";

        Stopwatch clock = Stopwatch.StartNew();
        Ok("dirnotes set n ~/f");
        double seconds = clock.Elapsed.TotalSeconds;
        int interrupted = 0;
        for (int round = 1; round <= 20; round++)
        {
            string journal = Sh(
                $"{restore}; timeout -s KILL {seconds * round / 20:0.0000} dirnotes set n ~/f || true; "
                    + $"ls {DatabaseFile}-journal"
            ).Out;
            interrupted += journal == "" ? 0 : 1;
            Assert.Equal(expected, Ok(Export));
            Ok("dirnotes set again ~/f");
            Assert.Equal(expected, Ok(Export));
            Assert.Equal("ok\n4\n", Sql("PRAGMA integrity_check; PRAGMA user_version"));
        }

        Assert.NotEqual(0, interrupted);
    }

    private void Upgrade()
    {
        Ok("touch ~/f; dirnotes set n ~/f; rm ~/f; mkdir ~/none; dirnotes prune -y ~ >/dev/null");
        Assert.Equal("4\n", Sql("PRAGMA user_version"));
    }
}
