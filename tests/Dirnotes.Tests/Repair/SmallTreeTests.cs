using Dirnotes.Browsing;

namespace Dirnotes.Tests.Repair;

/// <summary>
/// A repair of a small tree reads only the records that concern it, and must still find what has come from outside.
/// </summary>
public sealed class SmallTreeTests : EndToEnd
{
    public SmallTreeTests() =>
        Ok(
            """
            mkdir -p small many far/down/d; touch many/{1..500} far/down/d/empty; dirnotes set other many/*
            echo 'some content' > far/down/d/f; ln -s target far/down/d/link
            for text in first second; do dirnotes set $text far/down/d/* 2> /dev/null; done
            """
        );

    [Theory]
    [InlineData("mv far/down/d/link small", "small/link")]
    [InlineData("cp far/down/d/f small; rm far/down/d/f", "small/f")]
    [InlineData("cp -a far/down/d/f small; echo more >> small/f; rm far/down/d/f", "small/f")]
    [InlineData("cp -r far/down/d small; rm -r far/down/d", "small/d/f")]
    [InlineData("rm far/down/d/{link,empty}; mv far/down/d small; sed -i s/some/other/ small/d/f", "small/d/f")]
    public void A_file_from_outside_the_tree_gets_its_history(string steps, string file)
    {
        Sh($"{steps}; dirnotes repair small").Warned();
        Assert.Equal(["first", "second"], History(file));
    }

    [Fact]
    public void A_file_outside_the_tree_still_casts_doubt_on_a_copy()
    {
        Ok("cp far/down/d/f small/lost; dirnotes set mine small/lost; cp far/down/d/f small/copy; rm small/lost");
        Assert.Contains("or another file's copy", Sh("dirnotes status small").Failed(1));
    }

    [Fact]
    public void The_status_of_a_tree_looks_at_no_file_outside_it()
    {
        Ok("echo 'a new file' > small/new; echo noted > small/g; dirnotes set note small/g");
        Assert.DoesNotContain("/many/", Ok("strace -f -o ../calls dirnotes status small; cat ../calls"));
    }

    [Fact]
    public void The_log_lists_the_first_paths_of_a_command_that_wrote_more_than_it_reads()
    {
        Ok("mkdir more; touch more/{1000..1999}; dirnotes set last $(ls -r more/*)");
        Assert.Equal("1000 1001 1002\n", Ok("dirnotes log -n 3 | grep -o 'more/[0-9]*' | cut -c6- | xargs"));
    }
}
