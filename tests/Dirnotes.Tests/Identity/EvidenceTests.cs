using Dirnotes.Browsing;

namespace Dirnotes.Tests.Identity;

/// <summary>What counts as evidence that two files are one, and what does not.</summary>
public sealed class EvidenceTests : IdentityTest
{
    [Theory]
    [InlineData("package.json", null)]
    [InlineData("sub/a.json", "note")]
    public void A_common_content_proves_nothing_without_the_same_name(string other, string? expected)
    {
        Sh($"echo {{}} > a.json; dirnotes set note a.json; rm a.json; echo {{}} > {other}; dirnotes repair");
        Assert.Equal(expected, Note(other));
    }

    [Theory]
    [InlineData("sed -i.20260101 s/1/2/ big")]
    [InlineData("sed s/1/2/ big > ../big; rsync -I -b --backup-dir=sub ../big .")]
    [InlineData("sed s/1/2/ big > ../big; rsync -I -b --backup-dir=sub/far/away ../big .")]
    public void A_save_keeps_the_note_whatever_its_backup_is_called(string save)
    {
        Ok($"seq 3000000 > big; dirnotes set first big; dirnotes set second big; {save}");
        WithAndWithoutRepair(() => Assert.Equal(["first", "second"], Entries("big")));
    }

    [Fact]
    public void Files_that_move_into_one_of_many_subdirectories_leave_no_note_behind()
    {
        Ok("mkdir d{1..400}; for i in {1..5}; do echo $i > f$i; done; dirnotes set note f?");
        Ok("for i in {1..5}; do mv f$i d$((i * 79)); echo new > f$i; done");
        WithAndWithoutRepair(() => Assert.Equal("", Ok("dirnotes ls --noted")));
    }

    [Theory]
    [InlineData("IMG.JPG", "mv IMG.JPG t; mv t img.jpg", "img.jpg")]
    [InlineData("DCIM/f", "mv DCIM t; mv t dcim", "dcim/f")]
    public void A_name_on_exFAT_may_change_in_letter_case_alone(string before, string rename, string after)
    {
        Mount("exfat", "stick");
        Sh($"cd stick; mkdir DCIM; echo photo > {before}; dirnotes set note {before}; {rename}").Warned();
        WithAndWithoutRepair(() => Assert.Equal("note", Note($"stick/{after}")));
        Ok($"echo edited >> stick/{after}");
        Assert.Equal("note", Note($"stick/{after}"));
    }

    [Fact]
    public void A_new_inode_with_the_old_birth_time_is_a_save()
    {
        string drive = NewDrive("ext4");
        void Backdate()
        {
            Unplug("drive");
            Sh($"debugfs -w -R 'sif /f crtime @1600000000' {drive}").Warned();
            Plug(drive, "drive");
        }

        Plug(drive, "drive");
        Ok("echo 1 > drive/f");
        Backdate();
        Ok("dirnotes set note drive/f; sed -i s/1/2/ drive/f");
        Backdate();
        WithAndWithoutRepair(() => Assert.Equal("note", Note("drive/f")));
    }

    [Fact]
    public void Notes_outlast_a_kernel_that_begins_to_report_birth_times()
    {
        Ok("dirnotes set note a b sub; /usr/bin/xattr -c a b sub; echo edited >> b; touch sub/new");
        File.Delete($"{DatabaseFile}.lock");
        Sql("UPDATE dirnotes_files SET birth = NULL, token = 0, marks = 0; UPDATE dirnotes_dirs SET inode = NULL");
        WithAndWithoutRepair(() => Assert.Equal(("note", "note", "note"), (Note("a"), Note("b"), Note("sub"))));
    }

    [Fact]
    public void A_stick_is_known_under_the_serial_number_as_newer_kernels_spelled_it()
    {
        Mount("exfat", "stick");
        Sh("mkdir stick/d; echo 1 > stick/f; dirnotes set note stick/d stick/f; echo edited >> stick/f").Warned();
        Assert.Matches("^[0-9A-F]{4}-[0-9A-F]{4}\n$", Sql("SELECT uuid FROM dirnotes_volumes"));
        Sql(
            """
            UPDATE dirnotes_volumes SET uuid =
            lower(substr(uuid, 8, 2) || substr(uuid, 6, 2) || substr(uuid, 3, 2) || substr(uuid, 1, 2)) ||
              '-0000-0000-0000-000000000000'
            """
        );
        Assert.Equal(("note", "note"), (Note("stick/d"), Note("stick/f")));
    }

    [Fact]
    public void A_directory_further_up_does_not_make_a_file_a_log()
    {
        Ok(
            "mkdir -p logs/trip; cd logs/trip; echo old > plan; dirnotes set note plan; mv plan plan.1; echo new > plan"
        );
        WithAndWithoutRepair(() => Assert.Equal((null, "note"), (Note("logs/trip/plan"), Note("logs/trip/plan.1"))));
    }
}
