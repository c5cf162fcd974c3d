using System.Text.RegularExpressions;

namespace Dirnotes.Tests.Identity;

/// <summary>What the release of format 2 stored, made by its own executable.</summary>
[Trait("Category", "Upgrades")]
public sealed partial class MigrationTests : IdentityTest
{
    private const string Reads = """
        dirnotes ls -lRa; dirnotes ls -R --json; dirnotes get --json * sub/* || true
        # The older release's search printed the database's text for a file whose attributes held a newer note.
        { dirnotes find ''; dirnotes find --json note; } | grep -av /ahead
        for f in * sub/*; do dirnotes history $f 2>&1 || true; dirnotes history --json $f 2>&1 || true; done
        for flags in -l -v -dv -xv -jv -H -jH; do dirnotes-cli $flags; done
        dirnotes export -R --format csv 2>&1 || true; dirnotes export -R --format jsonl
        # The older release dated a note that only the attributes held by the export, and left out its author.
        dirnotes export -R --format jsonl --history | sed '/note ahead/s/"author.*//'
        dirnotes status --json || true; dirnotes prune --dry-run; dirnotes prune --dry-run --history
        """;

    private static readonly string Built = $"{Shell.Checkout}/artifacts/format-2/dist/bin";

    public MigrationTests()
    {
        Assert.SkipUnless(
            Directory.Exists(Built),
            "needs the git history, from which make test-upgrades builds the older release"
        );
        Ok($"cp -a {Built} ../old; chmod -R a+rX ../old");
    }

    private string Old => $"PATH={Root}/old:$PATH";

    [Fact]
    public void Every_reading_command_gives_the_same_answers_before_and_after_the_upgrade()
    {
        Unprivileged(
                $"""
                {Old}; mkdir d; ln -s t link; touch empty ro cleared saved ahead py $'sub/caf\xe9'
                dirnotes set 'note one' a b d link empty ro cleared saved ahead sub/*
                dirnotes append $'two\nlines' a link; dirnotes undo link
                chmod 444 ro; dirnotes set 'newer note' ro; dirnotes clear cleared
                head -c 70000 /dev/zero | tr '\0' x | dirnotes set - b
                echo text > new; mv new saved; dirnotes set 'after a save' saved; sed -i s/t/x/ saved
                chmod 400 {DatabaseFile}; dirnotes set 'note ahead' ahead; chmod 600 {DatabaseFile}
                sqlite3 {DatabaseFile} "INSERT INTO dirnotes (name, comment, comment_date)
                  VALUES ('$PWD/py', NULL, NULL), ('$PWD/py', 'python note', '2020-01-01 00:00:00')"
                """
            )
            .Warned();

        string expected = Unprivileged($"{Old}; {Reads}").Quiet();
        Assert.Equal(expected, WithoutNewKeys(Unprivileged(Reads).Quiet()));
        Assert.Equal("2\n", Sql("PRAGMA user_version"));

        string rows = Sql("SELECT * FROM dirnotes");
        Unprivileged("touch ~/f; dirnotes set n ~/f; rm ~/f; dirnotes prune -y ~").Quiet();
        Assert.Equal(("4\n", rows), (Sql("PRAGMA user_version"), Sql("SELECT * FROM dirnotes")));
        Assert.Equal(expected, WithoutNewKeys(Unprivileged(Reads).Quiet()));
    }

    [Fact]
    public void The_first_write_leaves_a_backup_and_says_so_on_a_terminal()
    {
        string dump = Ok($"{Old}; dirnotes set n a; sqlite3 {DatabaseFile} .dump");
        Assert.Matches(
            @"upgrading the database.*format 4; as it was, it is .*\.backup-",
            Ok("script -qec 'dirnotes set m b' /dev/null")
        );
        Assert.Equal(
            $"{dump}2\n",
            Ok($"dirnotes set o b; sqlite3 {DatabaseFile}.backup-* .dump 'PRAGMA user_version'")
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("dirnotes set n b")]
    public void Files_that_had_moved_or_left_their_names_have_their_histories(string migrate)
    {
        Sh(
                $"{Old}; ln -s t l; dirnotes set only l; mv l m; echo new > l; dirnotes set new l; "
                    + "dirnotes set one a; mv a sub/c; dirnotes set two sub/c"
            )
            .Warned();
        Ok(migrate);
        WithAndWithoutRepair(() =>
            Assert.Equal(
                [
                    ["only"],
                    ["one", "two"],
                ],
                [Entries("m"), Entries("sub/c")]
            )
        );
        Assert.Equal(["new"], Entries("l"));
    }

    [Theory]
    [InlineData("dirnotes set $large a; chmod 400 $db; dirnotes undo a", "short")]
    [InlineData("dirnotes set $large a; chmod 400 $db; dirnotes clear a", null)]
    [InlineData("chmod 400 $db; dirnotes set next a; chmod 444 a; chmod 600 $db; dirnotes set last a", "last")]
    public void A_mark_that_the_attributes_are_ahead_is_understood(string writes, string? note)
    {
        Configure("""{"start_mode": "db"}""");
        Unprivileged(
                $"{Old}; db={DatabaseFile}; large={new string('x', 70_000)}; dirnotes set short a; {writes}; "
                    + "chmod 600 $db"
            )
            .Warned();
        Assert.Equal(note, Note("a"));
        Ok("dirnotes set n b");
        WithAndWithoutRepair(() => Assert.Equal(note, Note("a")));
    }

    [Fact]
    public void The_older_release_reads_the_new_format_and_its_exports()
    {
        Ok(
            "dirnotes set one a; dirnotes set two a; mkdir ~/other; cp a sub; "
                + "dirnotes export --format jsonl --history -o ~/all.jsonl"
        );
        Assert.Equal(
            "two\ntwo\n",
            Ok(
                $"{Old}; dirnotes-cli -nd a; list=~/all.jsonl; HOME=~/other; "
                    + "dirnotes import --root sub $list >/dev/null; dirnotes get sub/a"
            )
        );
    }

    [Fact]
    public void A_reloaded_dump_that_the_older_release_wrote_to_loses_nothing()
    {
        Ok(
            $"dirnotes set one a; sqlite3 {DatabaseFile} .dump > ~/dump; rm {DatabaseFile}; "
                + $"sqlite3 {DatabaseFile} < ~/dump; ({Old}; dirnotes set two a); dirnotes set three a"
        );
        Assert.Equal(["one", "two", "three"], Entries("a"));
    }

    private static string WithoutNewKeys(string output) => NewKeys().Replace(output, "");

    [GeneratedRegex(""","(id|parents|utc|offset|trashed|command|tags|concurrent)":(\[[^\]]*\]|"[^"]*"|\w+)""")]
    private static partial Regex NewKeys();
}
