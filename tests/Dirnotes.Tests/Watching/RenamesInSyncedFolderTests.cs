using Dirnotes.Browsing;

namespace Dirnotes.Tests.Watching;

/// <summary>
/// Machine one renames files so that their names are used again, and each file keeps its own history.
/// </summary>
public sealed class RenamesInSyncedFolderTests : TwoMachines
{
    private const string Swap = "mv a t; mv b a; mv t b";
    private const string OfA = "first [of-a]";
    private const string OfB = "second [of-b]";

    public RenamesInSyncedFolderTests()
    {
        On("one", "dirnotes set second b; dirnotes tag of-a a; dirnotes tag of-b b").Quiet();
        Carry("one", "two");
    }

    /// <summary>In which order the files and the logs reach the other machine. It syncs after each.</summary>
    public enum Arrival
    {
        Together,
        FilesFirst,
        LogsFirst,
    }

    public static MatrixTheoryData<bool, Arrival> Carriers => new([true, false], Enum.GetValues<Arrival>());

    public static MatrixTheoryData<bool, Arrival, string> CarriersAndChanges =>
        new([true, false], Enum.GetValues<Arrival>(), ["sed -i s/^/saved/ a", "echo more >> b"]);

    [Theory]
    [MemberData(nameof(Carriers))]
    public void Swapped_files_keep_their_own_notes(bool attributes, Arrival arrival)
    {
        On("one", $"{Swap}; dirnotes sync").Quiet();
        Exchange(attributes, arrival);
        AssertBothHave(("a", OfB), ("b", OfA));
    }

    [Fact]
    public void A_swap_that_is_delivered_into_the_old_inodes_is_no_edit()
    {
        On("one", $"{Swap}; dirnotes sync").Quiet();
        On("two", "rsync -acX --inplace --exclude .dirnotes ../../one/folder/ .; dirnotes repair").Warned();
        Exchange(attributes: true, Arrival.Together);
        AssertBothHave(("a", OfB), ("b", OfA));
    }

    [Theory]
    [MemberData(nameof(CarriersAndChanges))]
    public void Swapped_files_keep_their_own_notes_when_one_is_changed_before_they_travel(
        bool attributes,
        Arrival arrival,
        string change
    )
    {
        On("one", $"{Swap}; dirnotes sync; {change}").Quiet();
        Exchange(attributes, arrival);
        AssertBothHave(("a", OfB), ("b", OfA));
    }

    [Theory]
    [MemberData(nameof(Carriers))]
    public void A_file_that_makes_way_for_another_keeps_its_own_note(bool attributes, Arrival arrival)
    {
        On("one", "mv a old; mv b a; dirnotes sync").Quiet();
        Exchange(attributes, arrival);
        AssertBothHave(("old", OfA), ("a", OfB));
    }

    /// <summary>Without <c>--delete</c>, rsync leaves the second file under its old name too.</summary>
    [Theory]
    [InlineData("a", "b", OfA, OfB)]
    [InlineData("b", "a", OfB, OfA)]
    public void A_file_that_makes_way_keeps_its_own_note_while_the_other_is_there_twice(
        string report,
        string draft,
        string ofReport,
        string ofDraft
    )
    {
        On("one", $"mv {report} ab; mv {draft} {report}; dirnotes sync").Quiet();
        On("two", "rsync -acX ../../one/folder/ .; dirnotes sync").Warned();
        AssertBothHave(("ab", ofReport), (report, ofDraft));
        Exchange(attributes: true, Arrival.Together);
        AssertBothHave(("ab", ofReport), (report, ofDraft));
    }

    [Theory]
    [MemberData(nameof(Carriers))]
    public void A_noted_file_that_is_moved_over_another_keeps_its_own_note(bool attributes, Arrival arrival)
    {
        On("one", "mv b a; dirnotes sync").Quiet();
        Exchange(attributes, arrival);
        AssertBothHave(("a", OfB));
    }

    /// <summary>The file is older than the note, so it may be a save or a stranger. Either answer will do.</summary>
    [Theory]
    [MemberData(nameof(Carriers))]
    public void The_machines_agree_on_a_file_without_a_note_that_is_moved_over_a_noted_one(
        bool attributes,
        Arrival arrival
    )
    {
        On("one", "echo a second version > v2; sleep 0.05; echo the contract > contract; dirnotes set signed contract")
            .Quiet();
        Exchange(attributes, Arrival.Together);
        On("one", "mv v2 contract; dirnotes sync").Warned();
        Exchange(attributes, arrival);
        Assert.Equal(Shown("one", "contract"), Shown("two", "contract"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_file_in_a_long_chain_of_renames_keeps_its_own_note(bool attributes)
    {
        const string Notes = "dirnotes get $(seq -f sub/%.0f 2 61) | xargs";
        On("one", "for i in {1..60}; do echo content $i > sub/$i; dirnotes set $i sub/$i; done").Quiet();
        Exchange(attributes, Arrival.Together);
        On("one", "for i in {60..1}; do mv sub/$i sub/$((i + 1)); done; dirnotes sync").Quiet();
        Exchange(attributes, Arrival.Together);
        string expected = $"{string.Join(' ', Enumerable.Range(1, 60))}\n";
        Assert.Equal((expected, expected), (On("one", Notes).Quiet(), On("two", Notes).Quiet()));
    }

    private string Shown(string machine, string file) =>
        On(machine, $"echo $(dirnotes get {file}) [$(dirnotes tags {file})]").Warned().TrimEnd();

    /// <summary>Carries everything from one to two and back, until the logs must have stopped growing.</summary>
    private void Exchange(bool attributes, Arrival arrival)
    {
        void Deliver(string from, string to, Arrival order)
        {
            string files = $"rsync -ac{(attributes ? "X" : "")} --delete --exclude .dirnotes ../../{from}/folder/ .";

            // A log only grows, so a shorter copy must not replace a longer one.
            string logs = $"rsync -r --append ../../{from}/folder/.dirnotes .";
            string script = order switch
            {
                Arrival.Together => $"{files}; {logs}",
                Arrival.FilesFirst => $"{files}; dirnotes sync; {logs}",
                _ => $"{logs}; dirnotes sync; {files}",
            };
            On(to, $"{script}; dirnotes sync").Warned();
        }

        string ThereAndBack(Arrival order)
        {
            Deliver("one", "two", order);
            Deliver("two", "one", Arrival.Together);
            return Ok("cat one/folder/.dirnotes/*.jsonl");
        }

        ThereAndBack(arrival);
        Assert.Equal(ThereAndBack(Arrival.Together), ThereAndBack(Arrival.Together));
    }

    /// <summary>Each file shows this note and these tags, has them in its attributes, and never had others.</summary>
    private void AssertBothHave(params (string File, string Shown)[] files)
    {
        foreach (string machine in (string[])["one", "two"])
        {
            ExportedHistory history = Exported(machine);
            foreach ((string file, string expected) in files)
            {
                string Held(string name) => On(machine, $"/usr/bin/getfattr --only-values -n {name} {file}").Out;
                string[] views =
                [
                    Shown(machine, file),
                    $"{Held(Comment)} [{Held("user.xdg.tags")}]",
                    $"{history.Notes(file)} [{history.Tags(file)}]",
                ];
                Assert.True(
                    views.All(view => view == expected),
                    $"on {machine}, {file} should have {expected}. It shows {views[0]}, its attributes hold "
                        + $"{views[1]}, and its history is {views[2]}"
                );
            }
        }
    }
}
