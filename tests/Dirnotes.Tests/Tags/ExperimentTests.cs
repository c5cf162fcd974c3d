using Dirnotes.Browsing;

namespace Dirnotes.Tests.Tags;

/// <summary>A folder of results with values, from ranking them to handing them over.</summary>
public sealed class ExperimentTests : EndToEnd
{
    public ExperimentTests() =>
        Ok(
            """
            touch run1 run2 run3 run10; dirnotes tag 'top score=9' run1; dirnotes tag 'top score=10' run2
            dirnotes tag 'top score=n/a' run3; dirnotes tag todo run10
            """
        );

    [Theory]
    [InlineData("ls -0 -r --sort 'tag:top score'")]
    [InlineData("find -0 -r --sort 'tag:top score' -w 'tag:*'")]
    public void A_reversed_sort_puts_the_highest_number_first_and_files_without_a_value_last(string command) =>
        Assert.Equal("run2\nrun1\nrun3\nrun10\n", Ok($"dirnotes {command} | xargs -0 basename -a"));

    [Theory]
    [InlineData("tag:\"top score\">9")]
    [InlineData("tag:\"top score\"=\"10\"")]
    public void A_name_with_a_space_can_be_quoted_by_itself(string expression) =>
        Assert.Equal("run2\n", Ok($"dirnotes ls -w {Q(expression)}"));

    [Fact]
    public void A_comparison_without_its_prefix_gets_a_hint() =>
        Sh("dirnotes find -w 'score>9' .").Failed(1, "write it as tag:rating>=4");

    [Fact]
    public void The_values_of_a_name_are_renamed_by_its_pattern()
    {
        Sh("dirnotes tags --rename 'top score' best").Failed(1, "write 'top score=*'");

        Ok("dirnotes tags --rename 'top score=*' best");

        Assert.Equal("best=10\n", Ok("dirnotes tags run2"));
    }

    [Fact]
    public void A_report_takes_its_format_from_its_name_and_counts_as_people_do() =>
        Assert.Equal("run1\nrun2\nrun3\nrun10\n", Ok(@"dirnotes export -o ~/r.md; grep -oP '(?<=\[)run\d+' ~/r.md"));

    [Fact]
    public void Edits_on_both_sides_survive_the_guides_round_trip_on_a_stick()
    {
        Mount("ramfs", "../stick");
        Ok("dirnotes sync . 2>&1; rsync -au ./ ../stick/p/; mkdir ../office");

        Ok("export HOME=$PWD/../office; dirnotes sync ../stick/p 2>&1; dirnotes set checked ../stick/p/run1");
        Ok("dirnotes set meanwhile run2; rsync -au ../stick/p/ ./; dirnotes sync .");

        Assert.Equal(("checked", "meanwhile"), (Attribute("run1"), Attribute("run2")));
    }
}
