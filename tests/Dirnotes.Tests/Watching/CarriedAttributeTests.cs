using Dirnotes.Browsing;

namespace Dirnotes.Tests.Watching;

/// <summary>A sync tool carries attributes as well as logs, in either order.</summary>
public sealed class CarriedAttributeTests : TwoMachines
{
    private const string Dolphin = $"/usr/bin/setfattr -n {Comment}";
    private const string ClearInDolphin = $"/usr/bin/setfattr -x {Comment}";

    [Fact]
    public void A_value_that_arrives_before_its_log_line_is_shown_and_makes_no_entry()
    {
        On("one", "dirnotes set second a; dirnotes tag x a; dirnotes sync").Quiet();
        CarryFiles("one", "two");
        On("two", "dirnotes sync; dirnotes status").Quiet();
        Assert.Equal("second\nx\n", On("two", "dirnotes get a; dirnotes tags a").Quiet());
        AssertBothEndWith("first|second", "x");
    }

    [Fact]
    public void An_append_builds_on_a_value_that_has_arrived_before_its_log_line()
    {
        On("one", "dirnotes set second a; dirnotes sync").Quiet();
        CarryFiles("one", "two");
        On("two", "dirnotes append third a; dirnotes sync").Quiet();
        Assert.DoesNotContain("concurrent", CarryLogs("two", "one"));
        AssertBothEndWith("first|second|second; third", "");
    }

    [Fact]
    public void A_carried_tag_and_clearing_do_not_beat_the_edits_that_followed_them()
    {
        On("one", "dirnotes tag todo a; dirnotes clear a; dirnotes sync").Quiet();
        CarryFiles("one", "two");
        On("one", "dirnotes untag todo a; dirnotes set second a; dirnotes sync").Quiet();
        On("two", "dirnotes sync").Quiet();
        AssertBothEndWith("first||second", "todo|");
    }

    [Theory]
    [InlineData("a", "first|mine")]
    [InlineData("b", "mine")]
    public void A_note_that_the_tool_strips_or_reverts_is_restored(string file, string notes)
    {
        On("two", $"dirnotes set mine {file}; dirnotes sync").Quiet();
        CarryFiles("one", "two");
        Assert.Equal("mine\n", On("two", $"dirnotes get {file}; dirnotes sync > /dev/null").Quiet());
        Assert.Equal("mine", Attribute($"two/folder/{file}"));
        AssertBothEndWith(notes, "", file);
    }

    [Fact]
    public void Tags_that_were_given_apart_merge_once_however_often_the_attributes_cross()
    {
        On("one", "dirnotes tag x a; dirnotes sync").Quiet();
        On("two", "dirnotes tag y a; dirnotes sync").Quiet();
        for (int round = 0; round < 3; round++)
        {
            CarryFiles("one", "two");
            CarryLogs("one", "two");
            CarryFiles("two", "one");
            CarryLogs("two", "one");
        }

        AssertBothEndWith("first", "x|y");
        Assert.Equal("x\ny\n", On("one", "dirnotes tags a").Quiet());
    }

    [Fact]
    public void A_note_that_is_too_long_for_the_tool_arrives_by_the_log()
    {
        string text = new('x', 1500);
        On("one", $"dirnotes set {text} a; dirnotes sync").Quiet();
        foreach (
            (string from, string to) in (ReadOnlySpan<(string, string)>)[("one", "two"), ("two", "one"), ("one", "two")]
        )
        {
            CarryFiles(from, to);
            On(to, $"[ $(/usr/bin/getfattr --only-values -n {Comment} a | wc -c) -le 1024 ] || {ClearInDolphin} a")
                .Quiet();
            On(to, "dirnotes sync").Quiet();
            CarryLogs(from, to);
        }

        AssertBothEndWith($"first|{text}", "");
    }

    [Theory]
    [InlineData("echo more >> a; dirnotes set newcomer a; dirnotes sync", true)]
    [InlineData("echo more >> a; dirnotes set newcomer a; dirnotes sync", false)]
    [InlineData("echo more >> a; dirnotes set newcomer a", false)]
    [InlineData("dirnotes set newcomer a; touch -r a-2025 a; dirnotes sync", true)]
    [InlineData($"echo with more text >> a; {Dolphin} -v newcomer a", false)]
    public void A_new_file_under_an_old_name_and_the_old_file_each_keep_their_own_note(string note, bool withLogs)
    {
        // Where the new file has the old one's size and time, rsync only rewrites the attributes of the old inode.
        On("one", $"mv a a-2025; echo another file > a; {note}").Quiet();
        On("two", $"rsync -aX {(withLogs ? "" : "--exclude .dirnotes")} ../../one/folder/ .; dirnotes sync").Quiet();
        AssertBothEndWith("first", "", "a-2025");
        AssertBothEndWith("newcomer", "");
    }

    [Theory]
    [InlineData($"{Dolphin} -v second a", "first|second", "")]
    [InlineData($"{ClearInDolphin} a", "first|", "")]
    [InlineData("/usr/bin/setfattr -n user.xdg.tags -v x a", "first", "x")]
    public void An_edit_in_Dolphin_that_both_machines_notice_is_one_entry(string edit, string notes, string tags)
    {
        On("one", edit).Quiet();
        CarryFiles("one", "two");
        Assert.Equal("1 sent, 0 received\n", On("one", "dirnotes sync").Quiet());
        Assert.Equal("1 sent, 0 received\n", On("two", "dirnotes sync").Quiet());
        AssertBothEndWith(notes, tags);
    }

    [Theory]
    [InlineData($"{Dolphin} -v outside a", "first|outside|second")]
    [InlineData($"{ClearInDolphin} a", "first||second")]
    public void An_edit_in_Dolphin_does_not_beat_an_edit_that_it_did_not_know_of(string edit, string notes)
    {
        On("one", "dirnotes set second a; dirnotes sync").Quiet();
        On("two", $"{edit}; dirnotes sync").Quiet();
        AssertBothEndWith(notes, "");
    }

    [Fact]
    public void An_edit_in_Dolphin_is_listed_under_the_time_when_it_was_noticed()
    {
        On("one", $"dirnotes set other b; sleep 1; {Dolphin} -v outside a; dirnotes sync").Quiet();
        Assert.Contains("outside", On("one", "dirnotes log -n 1 --since $(date +%F)").Quiet());
    }

    [Theory]
    [InlineData("c", "first")]
    [InlineData("b", "own|first")]
    public void A_copy_with_attributes_has_the_note_as_its_own(string copy, string notes)
    {
        On("one", $"dirnotes set own b; cp -a a {copy}; dirnotes sync").Quiet();
        CarryFiles("one", "two");
        AssertBothEndWith(notes, "", copy);
        AssertBothEndWith("first", "");
    }

    [Theory]
    [InlineData("dirnotes set second a")]
    [InlineData("dirnotes tag x a")]
    public void A_write_that_is_killed_before_its_commit_has_changed_nothing(string write)
    {
        On("one", $"strace -o /dev/null -e inject=fsync,fdatasync:signal=KILL {write}").Failed(137);
        AssertBothEndWith("first", "");
    }

    [Fact]
    public void A_carried_note_that_is_held_back_is_recorded_without_its_log_line()
    {
        On("one", "echo new > n; chmod 600 n; dirnotes set private n").Warned("held back");
        On("two", "rsync -aX ../../one/folder/n .; dirnotes sync; sed -i s/e/o/ n").Warned();
        Assert.Equal("private\n", On("two", "dirnotes get n").Quiet());
    }

    [Fact]
    public void A_file_that_was_written_outside_the_folder_is_judged_without_its_old_stamp()
    {
        On("one", $"dirnotes mv a ..; dirnotes set second ../a; dirnotes mv ../a .; {Dolphin} -v third a").Quiet();
        AssertBothEndWith("first|second|third", "");
    }

    [Fact]
    public void An_edit_in_Dolphin_counts_on_a_file_that_has_no_room_for_a_stamp()
    {
        Mount("ext4", "one/folder/drive");
        On("one", "touch drive/f; dirnotes set $(printf %03900d 0) drive/f").Quiet();
        Assert.DoesNotContain("stamp", Ok("/usr/bin/getfattr -d one/folder/drive/f"));
        Assert.Equal(
            "short\n",
            On("one", $"{Dolphin} -v short drive/f; dirnotes repair > /dev/null; dirnotes get drive/f").Quiet()
        );
    }

    [Fact]
    public void Outside_a_synced_folder_a_write_leaves_no_stamp() =>
        Assert.DoesNotContain("stamp", On("one", "cd; touch f; dirnotes set x f; /usr/bin/getfattr -d f").Quiet());

    /// <summary>With their attributes, but without the logs.</summary>
    private void CarryFiles(string from, string to) =>
        On(to, $"rsync -aX --exclude .dirnotes ../../{from}/folder/ .").Quiet();

    /// <summary>
    /// Lets the logs cross, and checks a file's histories, oldest entry first, and that nothing is left to do.
    /// </summary>
    private void AssertBothEndWith(string notes, string tags, string file = "a")
    {
        On("one", "dirnotes sync").Quiet();
        CarryLogs("one", "two");
        CarryLogs("two", "one");
        CarryLogs("one", "two");
        foreach (string machine in (string[])["one", "two"])
        {
            ExportedHistory exported = Exported(machine);
            Assert.Equal((machine, notes, tags), (machine, exported.Notes(file), exported.Tags(file)));
            Assert.Equal(notes.Split('|')[^1], Attribute($"{machine}/folder/{file}") ?? "");
            Assert.Equal(
                "0 sent, 0 received\n",
                On(machine, "touch .; dirnotes sync; dirnotes status >/dev/null").Quiet()
            );
        }
    }
}
