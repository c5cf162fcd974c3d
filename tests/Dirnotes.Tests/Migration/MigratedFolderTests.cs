using System.Text.Json;

namespace Dirnotes.Tests.Migration;

/// <summary>A folder that an old release joined goes on from where that release left it.</summary>
public sealed class MigratedFolderTests : OldHome
{
    private const string Logs = "cat shared/.dirnotes/*.jsonl";

    public static TheoryData<int> FormatsWithSync => [3, 4];

    [Theory]
    [MemberData(nameof(FormatsWithSync))]
    public void A_sync_sends_only_what_was_waiting_and_the_logs_then_stop_growing(int format)
    {
        Load(format);
        string[] before = Sh(Logs).Lines;
        Sh("dirnotes sync shared").Warned();
        string[] after = Sh(Logs).Lines;

        // Release 1.1.0 sent a write only at the next sync.
        Assert.Equal(format == 3 ? ["path=\"unsent\" note=\"written last\""] : [], Added(before));
        Assert.Equal(after.Distinct(), after);
        Assert.Empty(before.Except(after));

        Sh("dirnotes repair; dirnotes sync shared; dirnotes sync shared").Warned();
        Assert.Equal(after, Sh(Logs).Lines);
        AssertReadsAsInTheRelease();
    }

    [Theory]
    [MemberData(nameof(FormatsWithSync))]
    public void A_write_goes_to_the_same_log_under_the_same_id_of_its_file(int format)
    {
        Load(format);
        string[] before = Sh(Logs).Lines;
        string names = Ok("ls shared/.dirnotes");
        Ok("dirnotes set 'after the upgrade' shared/kept");

        JsonElement[] notes = [.. Sh(Logs).Lines.Select(Json).Where(line => IsNoteOf(line, "kept"))];
        Assert.Equal(
            ["first shared note", "second shared note", "after the upgrade"],
            notes.Select(line => line.GetProperty("note").GetString())
        );
        Assert.Single(notes.Select(line => Only(line, "file", "v")).Distinct());
        Assert.Equal($"[{notes[1].GetProperty("id").GetRawText()}]", notes[2].GetProperty("parents").GetRawText());
        Assert.Equal(names, Ok("ls shared/.dirnotes"));
        Assert.Empty(before.Except(Sh(Logs).Lines));
    }

    [Theory]
    [InlineData(3, "pruned", "pruned draft")]
    [InlineData(4, "pruned", "pruned draft")]
    [InlineData(4, "brought", "private draft")]
    public void A_text_that_was_kept_out_of_the_log_stays_out_when_the_log_is_written_again(
        int format,
        string file,
        string text
    )
    {
        Load(format);
        Sh($"dirnotes sync shared; dirnotes set newer shared/{file}").Warned();
        Assert.DoesNotContain(text, Ok(Logs));

        // This is what `rsync --delete` may do.
        Sh("rm $(grep -l 'second shared note' shared/.dirnotes/*.jsonl); dirnotes sync shared").Warned();
        Assert.Contains("second shared note", Ok(Logs));
        Assert.DoesNotContain(text, Ok(Logs));
    }

    [Theory]
    [MemberData(nameof(FormatsWithSync))]
    public void Lines_that_were_waiting_for_a_sync_or_for_their_file_are_taken_in(int format)
    {
        Load(format);
        Sh("dirnotes sync shared; echo 'the content of absent' > shared/absent; dirnotes sync shared").Warned();
        AssertInBothHomes("shared/late", "not taken in yet");
        AssertInBothHomes("shared/absent", "from the other machine");
        Assert.Equal("first shared note|not taken in yet", Exported("shared").Notes("late"));
    }

    [Theory]
    [MemberData(nameof(FormatsWithSync))]
    public void A_conflict_is_still_shown_until_the_note_is_written_again(int format)
    {
        Load(format);
        Assert.Contains("disputed", Sh("dirnotes sync shared >/dev/null; dirnotes status shared").Warned());
        Assert.Equal("mine\nours\ntheirs\n", Ok("dirnotes tags shared/disputed"));
        Assert.DoesNotContain("disputed", Ok("dirnotes set settled shared/disputed; dirnotes status shared"));
    }

    /// <summary>
    /// The copy is made before this machine has upgraded, so <c>cp -a</c> brings the old stamps along.
    /// </summary>
    [Theory]
    [InlineData(3, "cp -r")]
    [InlineData(4, "cp -r")]
    [InlineData(4, "cp -a")]
    public void A_new_machine_joins_a_copy_without_adding_an_entry_and_the_two_exchange_edits(int format, string copy)
    {
        Load(format);
        string[] before = Sh(Logs).Lines;
        Sh(
                $"""
                mkdir ../third; {copy} shared ../third
                (HOME={Root}/third; cd ~/shared; dirnotes sync; dirnotes append more renamed; dirnotes tag new kept)
                cp -n ../third/shared/.dirnotes/*.jsonl shared/.dirnotes || true; dirnotes sync shared
                """
            )
            .Warned();
        Assert.Equal(
            ["path=\"kept\" note=null", "path=\"renamed\" note=\"second shared note; more\""],
            Added(before).Where(line => !line.Contains("unsent") || format == 4).Order()
        );
        ExportedHistory here = Exported("shared");
        Assert.Equal("first shared note|second shared note|second shared note; more", here.Notes("renamed"));
        Assert.Equal("ours|new,ours", here.Tags("kept"));
    }

    private static bool IsNoteOf(JsonElement line, string path) =>
        line.GetProperty("path").GetString() == path && !line.TryGetProperty("field", out _);

    private ExportedHistory Exported(string directory) => new(Ok($"{ExportedHistory.Command} {directory}"));

    private string[] Added(string[] before) =>
        [
            .. Sh(Logs)
                .Lines.Except(before)
                .Select(Json)
                .Where(line => !IsMergeOfTags(line))
                .Select(line => Only(line, "path", "note")),
        ];
}
