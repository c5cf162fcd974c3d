using Dirnotes.Browsing;

namespace Dirnotes.Tests.Watching;

/// <summary>The notes, names and drafts that stay out of a synced folder's log.</summary>
public sealed class HeldBackTests : WatcherTest
{
    private const string Closed = "not everyone who can read the folder";

    public HeldBackTests() => Ok("chmod 755 . sub; echo private > sub/hidden; chmod 644 a b sub/hidden");

    public static TheoryData<string, string, string> Reasons =>
        new()
        {
            { "chmod 700 sub", Closed, "chmod 755 sub" },
            { "chmod 640 sub/hidden", Closed, "chmod 644 sub/hidden" },
            { "git init -q; echo hidden > .gitignore", "git ignores", "rm .gitignore" },
            { "git init -q ..; echo sub/ > ../.git/info/exclude", "git ignores", "git add -f sub/hidden" },
            { "echo hidden > .stignore", ".stignore excludes", ": > .stignore" },
        };

    private string Logs => Ok("cat .dirnotes/*.jsonl");

    [Theory]
    [MemberData(nameof(Reasons))]
    public void A_write_is_held_back_until_its_reason_has_gone(string reason, string words, string cure)
    {
        Sh($"{reason}; dirnotes sync .; dirnotes set draft sub/hidden").Warned();
        Result write = Sh("dirnotes set secret sub/hidden b");
        Assert.Single(write.Err.Split('\n')[..^1]);
        write.Warned("sub/hidden: held back", words, "sync --all");
        Assert.Equal("", Ok("dirnotes set other a; dirnotes status"));
        Assert.Equal("0 sent, 0 received; 1 file is held back\n", Ok("dirnotes sync"));
        Assert.Contains("waiting: 1 file held back", Ok("dirnotes sync --list"));
        Assert.DoesNotContain("hidden", Logs);

        Assert.Equal("1 sent, 0 received\n", Ok($"{cure}; dirnotes sync"));
        Assert.Contains("waiting: nothing", Ok("dirnotes sync --list"));
        Assert.Equal((true, false), (Logs.Contains("hidden"), Logs.Contains("draft")));
    }

    [Theory]
    [MemberData(nameof(Reasons))]
    public void Joining_holds_back_too_and_says_why(string reason, string words, string cure)
    {
        Sh($"{reason}; dirnotes tag secret sub/hidden; dirnotes sync --history .").Warned("published 1 note", words);
        Assert.DoesNotContain("hidden", Logs);
        Assert.Contains("secret", Ok($"{cure}; dirnotes sync; cat .dirnotes/*"));
    }

    [Fact]
    public void One_message_covers_many_files()
    {
        Result write = Sh("chmod 700 sub; touch sub/f{1..50}; dirnotes sync . 2>&1; dirnotes set secret sub/*");
        Assert.Contains("and 50 other files: held back", Assert.Single(write.Err.Split('\n')[..^1]));
    }

    [Fact]
    public void All_is_remembered_for_that_folder_until_it_is_left()
    {
        Sh("chmod 700 sub; dirnotes set first sub/hidden; dirnotes sync .").Warned("held back");
        Assert.Contains("with --all", Ok("dirnotes sync --all; dirnotes set second sub/hidden; dirnotes sync --list"));
        Sh("mkdir -m 755 ~/d; install -m 600 a ~/d; dirnotes set n ~/d/a; dirnotes sync ~/d").Warned("held back");
        Sh("dirnotes sync --stop; dirnotes sync .; dirnotes set third sub/hidden").Warned("held back");
        Assert.Equal([true, true, false], Array.ConvertAll(["first", "second", "third"], Logs.Contains));
    }

    [Fact]
    public void History_publishes_the_drafts_of_a_folder_that_was_joined_without_them()
    {
        Sh("dirnotes set final a; dirnotes sync .; cp -r . ~/before; dirnotes sync --history; cp -r . ~/after")
            .Warned();
        Assert.Equal(
            "1\n2\nfinal\n",
            Ok("cd; for d in before after; do dirnotes history $d/a | wc -l; done; dirnotes get after/a")
        );
    }

    [Theory]
    [InlineData("dirnotes mv a sub/moved")]
    [InlineData("mv a sub/moved; dirnotes sync; dirnotes set secret sub/moved; rm sub/moved")]
    [InlineData("chmod 600 a; dirnotes set secret a; rm a; dirnotes sync; rm .dirnotes/*")]
    public void A_published_file_that_turns_private_gives_away_no_more(string steps)
    {
        Sh($"chmod 700 sub; dirnotes sync .; {steps}; dirnotes sync").Warned();
        Assert.DoesNotMatch("moved|secret", Logs);
    }

    [Fact]
    public void Other_machines_notes_still_reach_a_file_that_is_held_back()
    {
        Sh(
                "dirnotes sync .; cp -r . ~/copy; (cd ~/copy; mkdir ../two; HOME=~/two; dirnotes sync; dirnotes set theirs b)"
            )
            .Warned();
        Ok("chmod 600 b; cp ~/copy/.dirnotes/* .dirnotes; dirnotes sync");
        Assert.Equal("theirs", Attribute("b"));
    }

    [Theory]
    [InlineData("chmod 700 . sub; chmod 600 sub/hidden", true)]
    [InlineData("chmod 750 . sub; chmod 640 sub/hidden", true)]
    [InlineData("chmod 750 .; chmod 600 sub/hidden", false)]
    [InlineData("chmod 711 sub", false)]
    [InlineData("git init -q; printf '.*\\nhidden' > .gitignore", true)]
    [InlineData("git init -q; printf '.dirnotes/*\\nhidden' > .gitignore", true)]
    [InlineData("git init -q; printf '.*\\nhidden' > .gitignore; dirnotes sync .; git add -f .dirnotes", false)]
    [InlineData("echo hidden > .gitignore", true)]
    [InlineData("git init -q; echo '[broken' > .git/config", false)]
    [InlineData("echo /work/sub > ../.stignore", false)]
    [InlineData("echo '#include more' > .stignore; printf '#include .stignore\\nsub' > more", false)]
    [InlineData("echo '#include more' > .stignore; echo other > more", true)]
    [InlineData("echo '#include missing' > .stignore", false)]
    public void A_note_is_held_back_only_if_the_log_would_reach_further_than_the_file(string setUp, bool isSent) =>
        Assert.Equal(isSent, IsSent(setUp));

    [Fact]
    public void A_file_of_another_group_is_closed_to_the_folders_group()
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to give a file to another group");
        Assert.False(IsSent("chmod 750 .; chmod 640 sub/hidden; chgrp 4242 sub/hidden"));
    }

    [Theory]
    [InlineData("sub", false)]
    [InlineData("sub/", false)]
    [InlineData("/sub/h*n", false)]
    [InlineData("/hidden", true)]
    [InlineData("s*n", true)]
    [InlineData("s**n", false)]
    [InlineData("*/sub", true)]
    [InlineData("**/sub/hidde?", false)]
    [InlineData("(?d)(?i)HID[a-d]EN\r", false)]
    [InlineData("HIDDEN", true)]
    [InlineData("{x,hid}den", false)]
    [InlineData("// hidden", true)]
    [InlineData("!hidden\n*", true)]
    [InlineData("!/sub\nhidden", true)]
    [InlineData("sub\n!hidden", false)]
    public void The_patterns_of_stignore_are_Syncthings(string patterns, bool isSent) =>
        Assert.Equal(isSent, IsSent($"echo {Q(patterns)} > .stignore"));

    [Fact]
    public void Git_is_asked_about_any_name()
    {
        Sh(
                @"git init -q; echo '*.key' > .gitignore; touch $'\xff\n.key' ':(x).key' :x; dirnotes set secret *.key; dirnotes set plain :x; dirnotes sync ."
            )
            .Warned("and 1 other file: held back");
        Assert.Equal((true, false), (Logs.Contains("plain"), Logs.Contains("secret")));
    }

    [Theory]
    [InlineData("*.jsonl", true)]
    [InlineData(".dirnotes/*", false)]
    [InlineData(".dirnotes/", false)]
    public void Git_takes_the_logs_unless_a_rule_singles_them_out(string rule, bool isTaken) =>
        Assert.Equal(
            isTaken,
            Sh($"git init -q; echo '{rule}' > .gitignore; dirnotes sync .; git add .; git ls-files")
                .Warned()
                .Contains(".jsonl")
        );

    [Theory]
    [InlineData("true")]
    [InlineData("git config core.worktree /nowhere")]
    [InlineData("[ $UID != 0 ] || chown -R 65534 .git .")]
    public void No_program_that_the_repository_names_is_run(string more)
    {
        Assert.False(
            IsSent(
                $"""
                git init -q; echo hidden > .gitignore; git add .
                printf '#!/bin/sh\ntouch {Home}/ran\n' > ~/program; chmod +x ~/program
                cp ~/program .git/hooks/post-index-change
                for key in core.fsmonitor core.pager pager.check-ignore pager.ls-files; do git config $key ~/program; done
                {more}
                """
            )
        );
        Assert.Equal((true, false), (Logs.Contains("\"note\":\"note\""), File.Exists($"{Home}/ran")));
    }

    [Fact]
    public void Git_fetches_nothing_for_a_partial_clone()
    {
        // Git expands a sparse index when it lists the files, and would fetch the missing tree for that.
        Assert.False(
            IsSent(
                $"""
                git init -q; echo hidden > .gitignore; mkdir far; touch far/f; git add .; {Git} commit -qm all
                git sparse-checkout set --sparse-index sub
                rm .git/objects/$(git rev-parse HEAD:far | sed 's|..|&/|')
                git config remote.origin.url {Home}/none; git config remote.origin.promisor true
                git config remote.origin.uploadpack 'touch {Home}/ran; false'
                """
            )
        );
        Assert.False(File.Exists($"{Home}/ran"));
    }

    [Theory]
    [InlineData("true", 0)]
    [InlineData("git init -q", 1)]
    public void A_write_to_many_files_starts_git_once_at_most(string setUp, int calls)
    {
        Sh($"{setUp}; touch f{{1..200}}; dirnotes sync .").Warned();
        Ok("""printf '#!/bin/sh\necho >> ~/calls; exec /usr/bin/git "$@"' > ~/git; chmod +x ~/git; touch ~/calls""");
        Assert.Equal($"{calls}\n", Ok("PATH=~:$PATH dirnotes set n f*; wc -l < ~/calls"));
    }

    [Theory]
    [InlineData("chmod 700 sub", "chmod 755 sub")]
    [InlineData("echo hidden > .stignore", "rm .stignore")]
    public void The_watcher_holds_back_another_programs_note_until_its_reason_has_gone(string reason, string cure)
    {
        Sh($"{reason}; dirnotes sync .").Warned();
        Start();
        Ok($"setfattr -n {Comment} -v secret sub/hidden");
        Eventually(() => Ok("dirnotes sync --list").Contains("1 file held back"), () => Log);
        Assert.DoesNotContain("hidden", Logs);
        Ok(cure);
        Eventually(() => Logs.Contains("secret"), () => Log);
    }

    private bool IsSent(string setUp)
    {
        Sh($"{setUp}\ndirnotes set secret sub/hidden; dirnotes sync .").Warned();
        return Logs.Contains("secret");
    }
}
