using Dirnotes.Browsing;

namespace Dirnotes.Tests.Watching;

/// <summary>The watcher does not go deaf when its directory changes under it, or the database is locked.</summary>
public sealed class WatchedRootTests : WatcherTest
{
    [Theory]
    [InlineData("rm -r top/w; mkdir top/w")]
    [InlineData("rm -r top; sleep 1; mkdir -p top/w")]
    [InlineData("mv top/w old; mkdir top/w")]
    public void A_root_that_is_replaced_is_watched_again(string replace)
    {
        Start("dirnotes watch top/w", "top/w/zz");
        Ok($"{replace}; echo text > top/w/f; dirnotes set kept top/w/f; sleep 1.2; sed -i s/t/x/ top/w/f");
        Eventually(() => Attribute("top/w/f") == "kept", () => Log);
    }

    [Theory]
    [InlineData("mv top/w top/v", "top/v")]
    [InlineData("mv top other", "other/w")]
    [InlineData("mkdir top/old; mv top/w top/old", "top/old/w")]
    public void A_root_that_is_renamed_is_followed_and_doctor_says_where(string rename, string now)
    {
        Ok("mkdir -p top/w; dirnotes mv a top/w");
        Start("dirnotes watch top/w", "top/w/zz");

        Ok($"{rename}; sleep 1.2; sed -i s/c/k/ {now}/a");

        Eventually(() => Attribute($"{now}/a") == "note", () => Log);
        Assert.Matches($"{Work}/{now}\n +{Work}/top/w \\(gone", Ok("dirnotes doctor"));
    }

    [Theory]
    [InlineData("usb")]
    [InlineData(".")]
    public void A_drive_that_is_quickly_remounted_is_watched_again(string root)
    {
        string drive = NewDrive("ext4");
        Plug(drive, "usb");
        Ok("echo text > usb/f; dirnotes set kept usb/f");
        Start($"dirnotes watch {root}", "usb/zz");

        Ok(
            $"kill -STOP {Pid}; device=$(losetup -f --show {drive}); umount usb; mount $device usb; "
                + $"losetup -d $device; kill -CONT {Pid}"
        );
        Ok("sleep 1.5; sed -i s/t/x/ usb/f");

        Eventually(() => Attribute("usb/f") == "kept", () => Log);
    }

    [Theory]
    [InlineData("a", "p/new/x/other", "p/new/x/other")]
    [InlineData("sub", "p/new/x/other", "p/new/x/other/c")]
    public void A_file_that_is_renamed_into_a_directory_too_new_to_be_watched_is_followed(
        string from,
        string to,
        string file
    )
    {
        Ok("echo content of c > sub/c; dirnotes set note sub/c");
        Start();

        Ok($"kill -STOP {Pid}; mkdir -p p/new/x; mv {from} {to}; kill -CONT {Pid}; sleep 0.3; sed -i s/c/k/ {file}");

        Mends(file, "note");
    }

    [Fact]
    public void A_rename_is_kept_while_the_database_is_locked()
    {
        Start();
        LockDatabase();

        Ok("mv a sub/c; sed -i s/c/k/ sub/c");
        Says("locked");
        Ok("touch ~/unlock");

        Mends("sub/c", "note");
    }

    [Fact]
    public void The_locks_are_taken_on_files_that_are_open_for_writing_as_NFS_needs()
    {
        const string Trace = "strace -f -o ~/trace -e trace=openat,flock";
        Sh(
                $"{Trace} timeout 1 dirnotes watch . || true; cp ~/trace ~/all; {Trace} dirnotes sync sub; "
                    + $"cat ~/trace >> ~/all; {Trace} dirnotes doctor; cat ~/trace >> ~/all"
            )
            .Warned();
        string[] opened = Sh(@"grep -B1 ' flock(' ~/all | grep 'dirnotes\.db\.'").Lines;
        Assert.InRange(opened.Length, 3, 10);
        Assert.All(opened, call => Assert.Contains("O_WRONLY", call));
    }

    [Fact]
    public void A_synced_folder_that_is_renamed_is_still_synced()
    {
        Sh("touch sub/f; dirnotes sync sub").Warned();
        Start();

        Ok($"mv sub renamed; sleep 1.5; setfattr -n {Comment} -v outside renamed/f");

        Eventually(() => Sh("grep -q outside renamed/.dirnotes/*").Status == 0, () => Log);
    }

    [Fact]
    public void A_note_waits_for_a_directory_that_arrives_whole()
    {
        Sh(
                "dirnotes sync sub; cp -r sub ~/copy; cd ~/copy; export HOME=~/other; mkdir d; echo text > d/f; "
                    + "dirnotes sync; dirnotes set theirs d/f"
            )
            .Warned();
        Start();

        Ok("cp ~/copy/.dirnotes/* sub/.dirnotes; sleep 1.5; cp -r ~/copy/d ~/d; mv ~/d sub");

        Mends("sub/d/f", "theirs");
    }
}
