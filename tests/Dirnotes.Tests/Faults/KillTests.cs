using System.Diagnostics;
using Dirnotes.Browsing;

namespace Dirnotes.Tests.Faults;

/// <summary>SIGKILL at seeded moments, spread over the time that each command takes on this machine.</summary>
public sealed class KillTests : EndToEnd
{
    private const int Kills = 60;
    private const string Files = "mkdir -p d; for i in {1..40}; do echo content $i > d/$i; done";
    private const string AllNoted =
        "[ \"$(dirnotes ls -R --noted $place | cut -f2- | sort | uniq -c | xargs)\" = \"40 $text\" ]";

    [Fact]
    public void A_kill_during_set_loses_no_note() =>
        Survives(
            $"{Files}; dirnotes set old d/*; xattr -w {Comment} foreign d/7",
            "dirnotes set new d/*",
            $"[ $status != 0 ] || {{ place=d text=new; {AllNoted}; }}; [ $(dirnotes get d/* | "
                + "grep -cE '^(old|new|foreign)$') = 40 ]; dirnotes history d/7 | grep -q foreign"
        );

    [Fact]
    public void During_a_move_to_another_filesystem()
    {
        Mount("tmpfs", "to");
        Survives(
            $"rm -rf to/d to/.d*; {Files}; dirnotes set first d/*; dirnotes set kept d/*",
            "dirnotes mv d to",
            """
            [ -d to/d ] && place=to/d || place=d; [ $status != 0 ] || [ ! -e d ]
            [ $(cat $place/* | sort -u | wc -l) = 40 ]; [ $(dirnotes get $place/* | grep -c kept) = 40 ]
            [ $(sqlite3 $db "SELECT count(*) FROM dirnotes WHERE comment = 'first'") -ge 40 ]
            """
        );
    }

    [Fact]
    public void A_kill_during_a_repair_loses_no_note() =>
        Survives(
            $"{Files}; dirnotes set first d/*; dirnotes set kept d/*; mkdir e; mv d/? e; cp d/1? e; rm d/1?; "
                + "sed -i s/c/k/ d/2?",
            "dirnotes repair",
            $"place=. text=kept; {AllNoted}; dirnotes history e/5 | grep -q first; dirnotes history e/15 | "
                + "grep -q first"
        );

    [Fact]
    public void A_kill_during_an_import_loses_no_note() =>
        Survives(
            $$"""
            {{Files}}; TZ=AAA+12 dirnotes set mine d/*; for f in d/*;
              do echo "{\"path\": \"$f\", \"note\": \"theirs\", \"date\": \"2999-01-01 00:00:00\"}"; done > ~/in
            """,
            "dirnotes import ~/in",
            $"dirnotes import ~/in; place=d text=theirs; {AllNoted}; "
                + "[ $(sqlite3 $db \"SELECT count(*) FROM dirnotes WHERE comment = 'mine' OR comment_date LIKE "
                + "'2999%'\") = 80 ]"
        );

    [Fact]
    public void A_kill_during_a_migration_loses_no_note() =>
        Survives(
            $"""
            touch f; mkdir -p ~/.local/share/dirnotes
            sqlite3 $db "{PythonSchema} INSERT INTO dirnotes (name, comment)
              SELECT '/x/' || value, 'python' FROM generate_series(1, 20000)"
            """,
            "dirnotes set n f",
            "dirnotes set n f; [ $(sqlite3 $db \"SELECT count(*) FROM dirnotes WHERE comment = 'python'\") = 20000 ]; "
                + "dirnotes find 19999 2>/dev/null"
        );

    /// <summary>After each kill the database is sound, a repair settles everything, and the check holds.</summary>
    private void Survives(string setup, string command, string check)
    {
        string fresh = $"db={DatabaseFile}; rm -rf d e f ~/.local; {setup}";
        Ok(fresh);
        Stopwatch clock = Stopwatch.StartNew();
        Ok(command);
        double seconds = clock.Elapsed.TotalSeconds;

        Random random = new(1);
        int killed = 0;
        for (int round = 0; killed < Kills; round++)
        {
            Assert.InRange(round, 0, 10 * Kills);
            Result result = Sh(
                $"""
                {fresh}
                status=0; timeout -s KILL {0.001
                    + (random.NextDouble() * seconds):0.0000} {command} >/dev/null || status=$?; echo $status
                set -x; dirnotes repair; dirnotes status; [ $(sqlite3 $db 'PRAGMA integrity_check') = ok ]
                {check}
                """
            );
            bool wasKilled = result.Warned().StartsWith("137");
            (killed, seconds) = wasKilled ? (killed + 1, seconds * 1.02) : (killed, seconds * 0.92);
        }
    }
}
