using Dirnotes.Browsing;

namespace Dirnotes.Tests.Identity;

public sealed class DriveTests : IdentityTest
{
    public static TheoryData<string> Filesystems => ["ext4", "xfs", "btrfs", "exfat"];

    [Theory]
    [MemberData(nameof(Filesystems))]
    public void Two_drives_at_one_mount_point_keep_their_own_notes(string type)
    {
        (string first, string second) = (NewDrive(type), NewDrive(type));
        Plug(first, "usb");
        Sh("echo one > usb/f; echo 1 > usb/only; dirnotes set first usb/f usb/only usb").Warned();
        Unplug("usb");
        Plug(second, "usb");
        Ok("echo two > usb/f");
        WithAndWithoutRepair(() => Assert.Equal((null, null), (Note("usb/f"), Note("usb"))));
        Assert.Equal(
            "0 orphans to drop\n",
            Sh("dirnotes set second usb/f; dirnotes status; dirnotes prune -y").Warned()
        );
        Unplug("usb");
        Plug(first, "usb");
        WithAndWithoutRepair(() =>
            Assert.Equal(
                [
                    ["first"],
                    ["first"],
                ],
                [Entries("usb/f"), Entries("usb")]
            )
        );
        Unplug("usb");
        Plug(second, "usb");
        Assert.Equal(["second"], Entries("usb/f"));
    }

    [Theory]
    [MemberData(nameof(Filesystems))]
    public void A_drive_has_its_notes_at_another_mount_point(string type)
    {
        string drive = NewDrive(type);
        Plug(drive, "here");
        Sh("cd here; mkdir d; echo text > d/f; touch d/empty; dirnotes set one . d d/*; dirnotes set two . d d/*")
            .Warned();
        Unplug("here");
        Plug(drive, "sub/there");
        WithAndWithoutRepair(() =>
        {
            Assert.All(["", "/d", "/d/f", "/d/empty"], path =>
                Assert.Equal(["one", "two"], Entries($"sub/there{path}"))
            );
            Assert.Equal(
                "sub/there\ttwo\nsub/there/d\ttwo\nsub/there/d/empty\ttwo\nsub/there/d/f\ttwo\n",
                Found("two")
            );
            Assert.Equal("empty\ttwo\nf\ttwo\n", Ok("dirnotes ls sub/there/d | cut -f1,2"));
        });
    }

    [Theory]
    [MemberData(nameof(Filesystems))]
    public void A_rename_a_save_and_a_reused_name_are_told_apart_on_every_filesystem(string type)
    {
        Mount(type, "fs");
        Sh(
                "mkdir fs/d; cp a b fs; cd fs; dirnotes set A a; dirnotes set B b; mv a d/kept; echo blank > a; "
                    + "sed -i s/c/kk/ b"
            )
            .Warned();
        WithAndWithoutRepair(() => Assert.Equal((null, "A", "B"), (Note("fs/a"), Note("fs/d/kept"), Note("fs/b"))));
    }

    [Fact]
    public void A_read_only_snapshot_takes_nothing_from_the_live_file()
    {
        Mount("btrfs", "fs");
        Ok("btrfs -q subvolume create fs/live; cp a fs/live; dirnotes set one fs/live/a; dirnotes set two fs/live/a");
        Ok("btrfs -q subvolume snapshot -r fs/live fs/live/monday; sed -i s/c/k/ fs/live/a");
        WithAndWithoutRepair(() =>
        {
            Assert.Equal(["one", "two"], Entries("fs/live/a"));
            Assert.Equal("fs/live/a\ttwo\n", Found("two"));
        });
        Assert.Equal("two", Attribute("fs/live/a"));
    }

    [Fact]
    public void A_snapshot_that_is_rolled_back_to_has_the_history()
    {
        Mount("btrfs", "fs");
        Sh(
                "cd fs; btrfs -q subvolume create live; ln -s t live/l; dirnotes set n live/l; "
                    + "btrfs -q subvolume snapshot live old"
            )
            .Warned();
        Assert.Null(Note("fs/old/l"));
        Ok("btrfs -q subvolume delete fs/live; mv fs/old fs/live");
        WithAndWithoutRepair(() => Assert.Equal("n", Note("fs/live/l")));
    }

    [Fact]
    public void A_clone_of_a_drive_is_a_copy_while_the_original_is_mounted()
    {
        string drive = NewDrive("ext4");
        Plug(drive, "one");
        Ok($"cp a one; dirnotes set first one/a; sync -f one; cp --sparse=always {drive} {drive}.clone");
        Plug($"{drive}.clone", "two");
        Ok("dirnotes set second two/a");
        WithAndWithoutRepair(() =>
            Assert.Equal(
                [
                    ["first"],
                    ["first", "second"],
                ],
                [Entries("one/a"), Entries("two/a")]
            )
        );
    }

    [Fact]
    public void A_new_disk_with_everything_copied_onto_it_has_the_histories()
    {
        Mount("ext4", "disk");
        string next = NewDrive("xfs");
        Plug(next, "next");
        Sh("cp a disk; ln -s t disk/l; dirnotes set one disk/[al]; dirnotes set two disk/[al]; cp -a disk/[al] next")
            .Warned();
        Unplug("disk");
        Unplug("next");
        Plug(next, "disk");
        WithAndWithoutRepair(() =>
            Assert.All(["disk/a", "disk/l"], path => Assert.Equal(["one", "two"], Entries(path)))
        );
    }

    [Fact]
    public void A_bind_mount_shows_the_same_files()
    {
        Sh("mv a sub; ln -s t sub/l; dirnotes set n sub/a sub/l; sed -i s/c/k/ sub/a").Warned();
        Attach("mount --bind sub", "bound");
        WithAndWithoutRepair(() =>
            Assert.All(["sub/a", "sub/l", "bound/a", "bound/l"], path => Assert.Equal(["n"], Entries(path)))
        );
    }

    [Fact]
    public void A_file_on_an_overlay_is_followed_after_its_first_change()
    {
        Ok("mkdir upper scratch; mv a sub");
        Attach("mount -t overlay -o lowerdir=sub,upperdir=upper,workdir=scratch none", "merged");
        Ok("dirnotes set one merged/a; dirnotes set two merged/a; mv merged/a merged/c");
        Assert.Equal(["one", "two"], Entries("merged/c"));
    }

    [Fact]
    public void On_exFAT_a_name_in_any_case_is_one_file()
    {
        Mount("exfat", "card");
        Sh(
                "cd card; mkdir DCIM; cp ../a DCIM/Photo.JPG; dirnotes set hi dcim/photo.jpg; "
                    + "dirnotes append there DCIM/PHOTO.JPG"
            )
            .Warned();
        Assert.Equal("Photo.JPG\thi; there\n", Ok("dirnotes ls card/dcim | cut -f1,2; dirnotes status"));
        Assert.Equal("card/DCIM/Photo.JPG\thi; there\n", Found("hi"));
        Assert.Equal(Found("hi"), Found("hi card/dcim"));
    }

    [Theory]
    [InlineData("echo text >")]
    [InlineData("touch")]
    [InlineData("mkdir")]
    public void On_exFAT_a_rename_may_change_only_the_case(string make)
    {
        Mount("exfat", "card");
        Sh($"{make} card/abcd; dirnotes set n card/abcd").Warned();
        Assert.Equal("ABCD\nn\n", Ok("cd card; dirnotes mv abcd ABCD; ls; dirnotes get ABCD; dirnotes status"));
    }

    [Fact]
    public void A_drive_that_cannot_be_identified_holds_no_orphans()
    {
        Mount("exfat", "card");
        string script =
            "echo text > card/f; dirnotes set n card/f 2>/dev/null; dirnotes get card/f; rm card/f; dirnotes prune -y";
        Assert.Equal(
            "n\n0 orphans to drop\n",
            Sh($"chown 65534 ~; setpriv --reuid 65534 --regid 65534 --clear-groups bash -ec {Q(script)}").Quiet()
        );
    }

    [Fact]
    public void Notes_on_a_filesystem_in_memory_end_with_it()
    {
        Mount("tmpfs", "memory");
        Assert.Contains(
            "1 orphan dropped",
            Ok("cp a memory; dirnotes set n memory/a; umount memory; dirnotes prune -y")
        );
    }
}
