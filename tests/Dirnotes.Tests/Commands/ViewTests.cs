using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

public sealed class ViewTests : EndToEnd
{
    public ViewTests() =>
        Ok(
            """
            mkdir rome oslo; echo 1 > rome/a.jpg; echo 2 > oslo/a.jpg; echo 3 > oslo/b.jpg; dirnotes set fjord oslo/b.jpg
            dirnotes tag best */*.jpg; dirnotes tag year=2024 rome/*; dirnotes tag year=2025 oslo/*
            """
        );

    private string Files =>
        Ok("cd v; find . -mindepth 1 ! -type d ! -name .dirnotes-view -printf '%P\\n' | LC_ALL=C sort");

    [Fact]
    public void Files_of_one_name_are_told_apart_and_a_refresh_works_from_anywhere()
    {
        Ok("dirnotes view v tag:best");
        Assert.Equal(("b.jpg\noslo - a.jpg\nrome - a.jpg\n", "1\n"), (Files, Ok("cat v/rome*")));
        Ok($"touch v/mine; dirnotes untag best rome/a.jpg; cd /; dirnotes view {Work}/v");
        Assert.Equal(("a.jpg\nb.jpg\nmine\n", "2\n"), (Files, Ok("cat v/a.jpg")));
    }

    [Fact]
    public void No_value_leads_out_of_the_folder()
    {
        Ok(
            "dirnotes tag --set year=../../up rome/a.jpg; dirnotes tag year=.. oslo/b.jpg; dirnotes view --by year v tag:best"
        );
        Assert.Equal("2025/a.jpg\n2025/b.jpg\n_../b.jpg\n_.._.._up/a.jpg\n", Files);
    }

    [Fact]
    public void Copies_have_their_notes_and_an_edited_one_stays()
    {
        Ok("dirnotes view --copy v tag:best oslo");
        Assert.Equal("fjord", Attribute("v/b.jpg"));
        Assert.Equal($"{Work}/oslo/b.jpg\n", Ok("dirnotes find fjord | cut -f1"));
        Ok("echo 4 > v/b.jpg; dirnotes untag best oslo/*; dirnotes view v");
        Assert.Equal(("b.jpg\n", "4\n"), (Files, Ok("cat v/b.jpg")));
    }

    [Fact]
    public void A_copy_whose_note_and_tags_were_cleared_stays()
    {
        Ok("dirnotes view --copy v tag:best oslo; xattr -c v/b.jpg; dirnotes untag best oslo/*; dirnotes view v");
        Assert.Equal("b.jpg\n", Files);
    }

    [Fact]
    public void A_copy_stays_while_its_original_is_missing_and_follows_a_rename()
    {
        Ok("dirnotes view --copy v tag:best oslo; rm oslo/b.jpg; mv oslo/a.jpg oslo/c.jpg");
        Sh("dirnotes view v").Warned("v/b.jpg: kept, since");
        Assert.Equal("b.jpg\nc.jpg\n", Files);
    }

    [Fact]
    public void A_made_up_name_does_not_clash_with_a_real_one()
    {
        Ok("touch 'oslo/rome - a.jpg'; dirnotes tag best oslo/rome*; dirnotes view v tag:best");
        Assert.Equal($"b.jpg\noslo - a.jpg\noslo - rome - a.jpg\n{Path.GetFileName(Work)} - rome - a.jpg\n", Files);
    }

    [Fact]
    public void A_folder_with_other_files_is_refused()
    {
        var run = Sh("dirnotes view rome tag:best");
        Assert.Equal((1, true, "a.jpg\n"), (run.Status, run.Err.Contains("not a view"), Ok("ls -A rome")));
    }

    [Fact]
    public void A_link_stands_for_its_file_which_is_found_once()
    {
        Ok("dirnotes view --by year v tag:best; cd v/2025; dirnotes append boats b.jpg; dirnotes tag sea b.jpg");
        Assert.Equal("fjord; boats", Attribute("oslo/b.jpg"));
        Assert.Equal("fjord; boats\nsea\n", Ok("cd v/2025; dirnotes get b.jpg; dirnotes tags b.jpg | grep sea"));
        Assert.Contains("b.jpg\tfjord; boats", Ok("dirnotes ls v/2025"));
        Assert.All(["dirnotes find boats", "dirnotes find boats .", "cd v; dirnotes find boats"], search =>
            Assert.Single(Sh(search).Lines)
        );
    }
}
