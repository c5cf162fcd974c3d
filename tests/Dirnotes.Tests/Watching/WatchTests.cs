using Dirnotes.Browsing;

namespace Dirnotes.Tests.Watching;

/// <summary>A real watcher beside real editors.</summary>
public sealed class WatchTests : WatcherTest
{
    [Theory]
    [InlineData("sed -i s/c/k/ a", "a")]
    [InlineData("vim -Nes -u NONE -i NONE -c 'set backupcopy=no writebackup | s/c/k/ | wq' a", "a")]
    [InlineData("mv a sub/c; sed -i s/c/k/ sub/c", "sub/c")]
    [InlineData("mv a c; echo other > a; sed -i s/c/k/ c", "c")]
    [InlineData("mkdir -p new/deep; mv a new/deep", "new/deep/a")]
    [InlineData("mkdir new; mv a new; sed -i s/c/k/ new/a", "new/a")]
    [InlineData("mv a sub; mv sub one; mv one/a one/c; mv one two; sed -i s/c/k/ two/c", "two/c")]
    [InlineData("cp a sub/copy; rm a", "sub/copy")]
    [InlineData("cp a ~/kept; rm a; sleep 1.5; cp ~/kept sub/back", "sub/back")]
    [InlineData("mv a a~; sleep 1.5; echo slow > a; rm a~", "a")]
    [InlineData("rsync -a --ignore-times b a", "a")]
    public void The_watcher_leaves_nothing_for_a_repair_after_moves_and_saves(string change, string path)
    {
        Start();

        Ok(change);

        Mends(path, "note");
        Assert.Equal("x\n", Ok($"xattr -p user.xdg.tags {path}"));
        Assert.Equal($"{Work}/{path}\tnote\n", Ok("dirnotes find note"));
        Assert.Single(Sh("xattr -rl .").Lines, line => line.EndsWith(": note"));
    }

    [Fact]
    public void The_watcher_mends_a_file_whose_name_begins_with_the_databases()
    {
        Configure($$"""{"database": "{{Work}}/notes"}""");
        Ok("echo text > notes-2025; dirnotes set kept notes-2025");
        Start();

        Ok("cp notes-2025 ~/saved; rm notes-2025; cp ~/saved notes-2025");

        Eventually(() => Attribute("notes-2025") == "kept", () => Log);
    }

    [Fact]
    public void The_watcher_follows_a_checkout_and_changes_no_content_or_time()
    {
        Ok(
            $"git init -q; git add .; {Git} commit -qm one; git checkout -qb other; echo more >> a; "
                + $"{Git} commit -qam two"
        );
        Start();

        string before = Ok("git checkout -q -; stat -c %y a");

        Mends("a", "note");
        Assert.Equal((before, ""), (Ok("stat -c %y a"), Ok("git status --short")));
    }

    [Fact]
    public void The_watcher_records_Dolphins_edit_and_tag()
    {
        Start();

        Ok($"setfattr -n {Comment} -v edited a; setfattr -n user.xdg.tags -v fresh b");

        Mends("a", "edited");
        Assert.Equal("fresh\t1\nx\t1\n", Ok("dirnotes tags"));
    }

    [Fact]
    public void The_watcher_takes_in_files_that_arrive_with_attributes()
    {
        Ok($"mkdir -p ~/far/deep; echo 1 > ~/far/deep/f; setfattr -n {Comment} -v arrived ~/far/deep/f");
        Start();

        Ok("rsync -aX ~/far .");

        Mends("far/deep/f", "arrived");
    }

    [Fact]
    public void A_file_from_another_filesystem_brings_its_history()
    {
        Mount("tmpfs", "../ram");
        Ok("echo far > ../ram/f; dirnotes set one ../ram/f; dirnotes set two ../ram/f");
        Start();

        Ok("mv ../ram/f sub");

        Mends("sub/f", "two");
        Assert.Equal(["one", "two"], History("sub/f"));
    }

    [Fact]
    public void A_drive_is_taken_in_when_it_is_plugged_in_and_can_be_unplugged()
    {
        string drive = NewDrive("ext4");
        Plug(drive, "usb");
        Ok($"touch usb/f; setfattr -n {Comment} -v carried usb/f");
        Unplug("usb");
        Start();

        Plug(drive, "usb");
        Mends("usb/f", "carried");
        Ok("sed -i 1d usb/f");
        Mends("usb/f", "carried");

        Unplug("usb");
    }

    [Fact]
    public void The_watcher_logs_one_line_and_does_not_react_to_its_own_writes()
    {
        Start();
        Ok("dirnotes untag x a; sed -i s/c/k/ a");
        Mends("a", "note");
        string database = Ok($"cksum {DatabaseFile}");

        Ok("touch b sub/{1..50}; sleep 2.5");

        Assert.Equal(database, Ok($"cksum {DatabaseFile}"));
        Assert.Single(Log.Split('\n'), line => line.StartsWith($"attribute lost: {Work}/a "));
    }

    [Fact]
    public void The_watcher_leaves_out_what_a_repair_leaves_out()
    {
        Configure("""{"exclude": ["build", "*.tmp"]}""");
        Start();

        Ok(
            "mkdir node_modules build cache; touch cache/CACHEDIR.TAG; for to in node_modules build cache a.tmp; "
                + "do cp -a a $to; done"
        );
        Ok($"setfattr -n {Comment} -v last b");

        Mends("b", "last");
        Assert.Equal($"{Work}/a\tnote\n", Ok("dirnotes find --indexed note"));
    }

    [Fact]
    public void The_watcher_mends_what_happened_while_it_was_not_running()
    {
        Ok("sed -i s/c/k/ a");

        Start();

        AssertInBothHomes("a", "note");
    }

    [Fact]
    public void The_watcher_rescans_when_the_kernel_has_dropped_events()
    {
        Start();

        Ok($"kill -STOP {Pid}; (cd sub; seq $(cat /proc/sys/fs/inotify/max_queued_events) | xargs touch)");
        Ok($"mkdir late; mv a late; kill -CONT {Pid}");
        Mends("late/a", "note");

        Ok("sed -i s/c/k/ late/a");
        Mends("late/a", "note");
    }

    [Fact]
    public void When_watches_run_out_it_says_so_and_scans_the_rest()
    {
        Ok("mkdir sub/deep; dirnotes mv a sub/deep");
        Start("unshare -Ur sh -c 'echo 2 > /proc/sys/user/max_inotify_watches; exec dirnotes watch --interval 1 .'");

        Ok("sed -i s/c/k/ sub/deep/a");

        Mends("sub/deep/a", "note");
        Assert.Contains("fs.inotify.max_user_watches", Log);
    }

    [Fact]
    public void Without_inotify_the_watcher_scans_everything()
    {
        Start("unshare -Ur sh -c 'echo 0 > /proc/sys/user/max_inotify_instances; exec dirnotes watch --interval 1 .'");

        Ok("sed -i s/c/k/ a");

        Mends("a", "note");
        Assert.Contains("scanned now and then", Log);
    }

    [Fact]
    public void A_second_one_refuses_to_start_and_doctor_knows()
    {
        Assert.Contains("watcher     not running", Ok("dirnotes doctor"));
        Start();

        Sh("dirnotes watch sub").Failed(1, "already running");
        Assert.Contains($"watcher     running\n            {Work}\n", Ok("dirnotes doctor"));
    }

    [Fact]
    public void The_watcher_ends_cleanly_on_a_signal()
    {
        Start();

        Ok($"kill {Pid}; until [ -s {Root}/status ]; do sleep 0.05; done");

        Assert.Equal("0\n", File.ReadAllText($"{Root}/status"));
    }

    [Fact]
    public void The_watcher_watches_the_directories_in_the_config()
    {
        Configure($$"""{"watch": ["{{Work}}", "{{Work}}/sub"]}""");

        Start("dirnotes watch");

        Assert.StartsWith($"watching 3 directories in {Work}\n", Log);
    }

    [Fact]
    public void The_watcher_syncs_a_folder_of_ours_in_both_directions_and_no_strangers()
    {
        const string There = "mkdir -p ~/other; export HOME=~/other";
        Sh("touch sub/f; dirnotes sync sub; mkdir -p stranger/.dirnotes; touch stranger/f").Warned();
        Start();

        Ok("dirnotes set ours sub/f stranger/f");
        Eventually(() => Sh("grep -q ours sub/.dirnotes/*").Status == 0, () => Log);
        Sh(
                $"cp -r sub ../copy; ({There}; cd ../copy; dirnotes sync .; dirnotes set theirs f; dirnotes sync); "
                    + "cp -n ../copy/.dirnotes/* sub/.dirnotes"
            )
            .Warned();

        Eventually(() => Attribute("sub/f") == "theirs", () => Log);
        Assert.Equal("", Ok("ls stranger/.dirnotes"));
    }

    [Fact]
    public void The_watchers_systemd_unit_is_valid()
    {
        Ok(
            $"mkdir bin; ln -s {Bin}/dirnotes bin; "
                + $"sed 's|@PREFIX@|{Work}|' {Shell.Checkout}/packaging/dirnotes-watch.service > w.service"
        );

        Ok("XDG_RUNTIME_DIR=$PWD systemd-analyze --user --man=no verify ./w.service 2>/dev/null");
    }
}
