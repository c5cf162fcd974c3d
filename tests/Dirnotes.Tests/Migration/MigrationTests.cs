using System.Diagnostics;

namespace Dirnotes.Tests.Migration;

/// <summary>A home that an old release wrote opens whole.</summary>
public sealed class MigrationTests : OldHome
{
    private const string Current = "5\n";
    private const string Attributes = "/usr/bin/getfattr -Rhd -m - .";
    private const string Rows = "SELECT hex(name), date, size, comment, comment_date, author FROM dirnotes";

    /// <summary>A write that leaves the old home's files alone.</summary>
    private const string Write = "touch ~/new; dirnotes set 'a new note' ~/new";

    private string Version => Sql("PRAGMA user_version");

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_note_tag_and_history_reads_as_in_the_release_before_and_after_a_write_and_a_repair(int format)
    {
        Load(format);
        AssertReadsAsInTheRelease();
        Ok(Write);
        AssertReadsAsInTheRelease();
        Sh("dirnotes repair").Warned();
        AssertReadsAsInTheRelease();
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_read_alone_migrates_and_changes_no_file_and_no_row_of_the_Python_table(int format)
    {
        Load(format);
        (string attributes, string rows) = (Ok(Attributes), Sql(Rows));
        Assert.Equal("first note\n", Ok("dirnotes get empty"));
        Assert.Equal(attributes, Ok(Attributes));

        // The entries that a synced folder's logs have brought get rows of their own.
        Assert.Empty(rows.Split('\n').Except(Sql(Rows).Split('\n')));
        Assert.Equal($"ok\n{Current}", Sql("PRAGMA integrity_check; PRAGMA user_version"));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void The_migration_leaves_one_private_backup_and_names_it_on_a_terminal(int format)
    {
        Load(format);
        string dump = Ok($"sqlite3 {DatabaseFile} .dump 'PRAGMA user_version'");
        Assert.Contains("dirnotes.db.backup-", OnTerminal(Write));
        Ok("dirnotes set again ~/new");
        Assert.Equal("600\n", Ok($"stat -c %a {DatabaseFile}.backup-*"));
        Assert.Equal(dump, Ok($"sqlite3 {DatabaseFile}.backup-* .dump 'PRAGMA user_version'"));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_database_that_cannot_be_written_is_read_whole_and_left_as_it_is(int format)
    {
        Load(format);
        Variables["TMPDIR"] = $"{Home}/tmp";
        string stored = $"cd ~/.local/share/dirnotes; ls -A . ~/tmp; cksum *; cd {Work}; {Attributes}";
        string before = Ok($"mkdir ~/tmp; chmod -R a-w ~/.local/share/dirnotes; {stored}");
        AssertReadsAsInTheRelease(Unprivileged);
        Assert.Equal(before, Ok(stored));
    }

    /// <summary><c>sqlite3 old .dump | sqlite3 new</c> loses the number of the format.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_database_that_was_dumped_and_reloaded_is_known_by_its_tables(int format)
    {
        Load(format);
        Sql("PRAGMA user_version = 0");
        Ok(Write);
        AssertReadsAsInTheRelease();
        Assert.Equal(Current, Version);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Undo_goes_back_through_the_commands_of_the_old_release(int format)
    {
        static string[] Texts(string[] lines) =>
            [.. lines.Select(line => Only(Json(line), "path", "note", "tags").Replace(" tags=[]", ""))];

        Load(format);
        foreach ((string command, string[] expected) in Transcript("undoing.txt"))
        {
            Result result = Sh(command);
            result.Warned();
            AssertSameLines(command, Texts(expected), Texts(result.Lines));
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void The_first_repair_restores_lost_attributes_removes_the_old_marks_and_loses_no_text(int format)
    {
        const string Texts = "SELECT DISTINCT hex(comment) FROM dirnotes WHERE comment != ''";
        Load(format);
        string[] texts = Sql(Texts).Split('\n');
        Sh("dirnotes repair").Warned();

        AssertInBothHomes("saved-unseen", "second note");
        AssertInBothHomes("ahead", "only in the attributes");
        AssertInBothHomes("dolphin", "from Dolphin");
        Assert.Empty(texts.Except(Sql(Texts).Split('\n')));

        string attributes = Ok(Attributes);
        Assert.Contains("\n0 mended", Sh("dirnotes repair").Warned());
        Assert.Equal(attributes, Ok(Attributes));
        Assert.DoesNotMatch(@"\.(stamp|ahead)=", attributes);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_file_with_several_saves_keeps_one_history_through_another_move_and_save(int format)
    {
        Load(format);
        Sh("dirnotes repair").Warned();
        Ok(
            "mv saved-twice sub/again; dirnotes set moved sub/again; "
                + "sed -i s/^/x/ sub/again; dirnotes set last sub/again"
        );
        Assert.Equal(
            "first note|second note|second note; after two saves|moved|last",
            new ExportedHistory(Ok($"{ExportedHistory.Command} sub")).Notes("again")
        );
    }

    /// <summary>These formats recorded inodes, so no repair has to come between the upgrade and a move.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void Files_that_move_before_the_first_command_keep_their_histories(int format)
    {
        Load(format);
        Ok("mv saved-twice sub/again; mv symlink link; mv cleared t; mv empty cleared; mv t empty");
        ExportedHistory exported = new(Sh(ExportedHistory.Command).Warned());
        Assert.Equal("first note|second note|second note; after two saves", exported.Notes("sub/again"));
        Assert.Equal("paid,topic/tax,year=2025", exported.Tags("link"));
        Assert.Equal(("first note|", "first note"), (exported.Notes("empty"), exported.Notes("cleared")));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Prune_drops_the_deleted_file_and_nothing_that_a_live_file_has(int format)
    {
        const string Export = "dirnotes export -R --format jsonl";
        Load(format);
        Sh("dirnotes repair").Warned();
        string before = Sh(Export).Warned();
        Assert.Contains($"{Work}/gone\tsecond note\n", Sh("dirnotes prune -y").Warned());
        Assert.Equal(before, Sh(Export).Warned());
        Sh("dirnotes history gone").Failed(1);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Rows_that_another_program_adds_or_deletes_afterwards_count_at_once(int format)
    {
        Load(format);
        Ok(Write);
        Sql(
            $"""
            INSERT INTO dirnotes (name, comment, comment_date)
            VALUES ('{Work}/unnoted', 'a row', '2022-01-01 00:00:00');
            DELETE FROM dirnotes WHERE name = '{Work}/saved' AND comment = 'first note'
            """
        );
        ExportedHistory exported = new(Sh(ExportedHistory.Command).Warned());
        Assert.Equal(("a row", "second note"), (exported.Notes("unnoted"), exported.Notes("saved")));
    }

    /// <summary>
    /// The histories of many deleted files make the migration long enough for kills to fall within it.
    /// </summary>
    [Theory]
    [MemberData(nameof(Formats))]
    public void A_kill_during_the_migration_loses_nothing(int format)
    {
        const int Files = 4000;
        const int Kills = 8;
        Load(format);
        Inflate(Files);
        Ok($"cp {DatabaseFile} ~/old.db");
        string restore =
            $"rm -rf ~/new; find ~/.local/share/dirnotes -mindepth 1 ! -name dirnotes.db -delete; "
            + $"cat ~/old.db > {DatabaseFile}; touch ~/new";

        Stopwatch clock = Stopwatch.StartNew();
        Ok(Write);
        double seconds = clock.Elapsed.TotalSeconds;
        int interrupted = 0;
        for (int round = 0; interrupted < Kills; round++)
        {
            Assert.True(round < 10 * Kills, $"only {interrupted} kills fell within the migration");

            // The golden ratio spreads any number of moments evenly. A second file shows that the work had begun.
            double moment = 0.001 + (seconds * ((round + 1) * 0.618 % 1));
            string[] left = Sh(
                $"{restore}; timeout -s KILL {moment:0.0000} dirnotes set n ~/new || ls -A ~/.local/share/dirnotes"
            ).Lines;
            if (left.Length < 2)
            {
                continue;
            }

            interrupted++;
            Ok(Write);
            AssertReadsAsInTheRelease();
            Assert.Equal(
                $"{Files} filler one\n{Files} filler two\nok\n",
                Ok("dirnotes log -n 99999 ~/filler | cut -f5 | sort | uniq -c | sed 's/^ *//'")
                    + Sql("PRAGMA integrity_check")
            );
        }

        Assert.Equal(Current, Version);
    }

    /// <summary>Adds files with two entries each, as the old release would have stored them.</summary>
    private void Inflate(int files)
    {
        const string Date = "'2024-01-01 00:00:0' || step";
        const string Entries = $"""
            INSERT INTO dirnotes_entries (file, id, field, utc, offset, parents, author, date, value)
            SELECT n, 2 * n + step, 0, 1704063600000000 + step * 1000000, 3600, NULL, 'nobody', {Date}, text
            FROM filler;
            DELETE FROM dirnotes_changed WHERE name LIKE '%/filler/%';
            """;
        string ofFormat = Format switch
        {
            3 => $"""
                INSERT INTO dirnotes_known
                    (id, name, volume, inode, birth, folder, kind, links, size, since, has_left, newest)
                SELECT n, name, 1, n, n, 0, 8, 1, n, 0, 0, 2 * n + 1 FROM filler WHERE step; {Entries}
                """,
            4 => $"""
                INSERT INTO dirnotes_versions
                    (id, name, file, position, state, volume, inode, birth, kind, links, size, newest)
                SELECT n, name, n, 0, 0, 1, n, n, 8, 1, n, 2 * n + 1 FROM filler WHERE step; {Entries}
                """,
            _ => "",
        };
        Ok("mkdir ~/filler");
        Sql(
            $"""
            CREATE TEMP VIEW filler AS
            SELECT n.value AS n, s.value AS step, '{Home}/filler/' || n.value AS name,
                iif(s.value, 'filler two', 'filler one') AS text
            FROM generate_series(100001, {100_000 + files}) AS n, generate_series(0, 1) AS s;
            INSERT INTO dirnotes (name, comment, comment_date, author) SELECT name, text, {Date}, 'nobody' FROM filler;
            {ofFormat}
            """
        );
    }
}
