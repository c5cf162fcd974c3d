using Dirnotes.Browsing;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Core.Tests.Browsing;

public sealed class BrowserTests : BrowserTest
{
    [Fact]
    public void The_parent_and_directories_come_first_in_every_order()
    {
        Assert.Equal(".. link sub a b c", Names);
        Browser.SortBy(SortKey.Size);
        Assert.Equal(".. sub link b c a", Names);
        Browser.SortBy(SortKey.Size);
        Assert.Equal(".. link sub a c b", Names);
        Browser.SortBy(SortKey.Date);
        Assert.EndsWith(" c a b", Names);
    }

    [Fact]
    public void Only_the_rows_that_are_asked_for_are_read()
    {
        Browser.Visible(3, 2);
        Assert.Equal(["a", "b"], Browser.Rows.Where(row => row.File is not null).Select(row => row.Name));
    }

    [Fact]
    public void Going_up_lands_on_the_directory_just_left_even_through_a_symlink()
    {
        Go("link");
        Browser.Open();
        Assert.Equal(".. inner", Names);
        Browser.Up();
        Assert.Equal("link", Browser.Current!.Name);
    }

    [Fact]
    public void A_filter_looks_at_names_and_notes_and_the_cursor_survives_its_end()
    {
        Note("c", "Büro");
        Browser.Show(Browser.View with { Filter = "B" });
        Assert.Equal("sub b c", Names);
        Go("c");
        Browser.Show(Browser.View with { Filter = "" });
        Assert.Equal("c", Browser.Current!.Name);
    }

    [Fact]
    public void A_search_hit_is_jumped_to_even_when_it_is_hidden()
    {
        Browser.ToggleHidden();
        Note(".dot", "needle");
        Browser.ToggleHidden();
        Browser.GoTo(new BytePath(Home));
        Browser.Show(Browser.View with { Search = "need" });
        Browser.Open();
        Assert.Equal((Work, ".dot"), (Browser.View.Directory.ToString(), Browser.Current!.Name));
    }

    [Theory]
    [InlineData(false, "theirs")]
    [InlineData(true, "ours")]
    public void The_shown_note_is_copied_to_the_other_home(bool database, string winner)
    {
        Note("a", "ours");
        Ok("setfattr -n user.xdg.comment -v theirs a");
        (database ? Desk : null)?.SwitchMode();
        Browser.Settle(Browser.Rows[1..]);
        Assert.Equal((winner, false), (Browser.Current!.State.InAttributes?.Text, Browser.Current.State.Differs));
        Assert.Equal(database ? "ours\ntheirs\nours\n" : "ours\ntheirs\n", Sql("SELECT comment FROM dirnotes"));
    }

    [Theory]
    [InlineData(false, "old\n")]
    [InlineData(true, "1\n")]
    public void A_copy_asks_before_overwriting(bool agree, string content)
    {
        Ok("echo old > sub/a");
        Note("a", "mine");
        Answer = agree;
        Browser.Transfer(Row.Choose(Browser.Rows[3..5]), TransferKind.Copy, new BytePath($"{Work}/sub"));
        Assert.Matches(
            $@"^Overwrite a\?\|There now: {Work}/sub/a: 4 bytes, modified 20.*\n\(no note\)"
                + $@"\|New: {Work}/a: 2 bytes, modified 19.*\nmine$",
            string.Join('|', Questions)
        );
        Assert.Equal($"{content}123456\n", Ok("cat sub/a sub/b"));
    }

    [Fact]
    public void A_repair_is_previewed_first()
    {
        Note("a", "n");
        Ok("mv a sub/z");
        Browser.Repair();
        Assert.Equal(["Repair 1 note?", "a -> sub/z: moved; move the history"], Questions);
        Assert.Equal($"{Work}/sub/z\n", Sql("SELECT name FROM dirnotes"));
    }

    [Fact]
    public void A_vanished_directory_gives_a_message_and_the_nearest_one_above()
    {
        Ok("mkdir sub/deeper");
        Browser.GoTo(new BytePath($"{Work}/sub/deeper"));
        Ok("rm -r sub");
        Browser.Reload();
        Assert.Equal((Work, true), (Browser.View.Directory.ToString(), Desk.Message!.IsError));
    }

    [Fact]
    public void A_result_that_comes_late_is_dropped()
    {
        Held = [];
        Browser.GoTo(new BytePath($"{Work}/sub"));
        Held[0].Work();
        Browser.GoTo(new BytePath(Home));
        Complete(Held[1]);
        Held[0].Finish();
        Assert.Equal((Home, null), (Browser.View.Directory.ToString(), Desk.Message));
    }

    [Fact]
    public void No_key_does_two_things_and_the_manual_lists_them_all()
    {
        Assert.Distinct(KeyTable.All.SelectMany(binding => binding.TerminalKeys));
        Assert.Distinct(Enum.GetValues<Command>().SelectMany(KeyTable.DesktopKeys));
        static string Keys(string keys) =>
            string.Join(' ', keys.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(key => $"`{key}`"));
        Assert.Contains(
            string.Concat(
                KeyTable.All.Select(binding =>
                    $"| {Keys(binding.Terminal)} | {Keys(binding.Desktop)} | {binding.Description} |\n"
                )
            ),
            File.ReadAllText($"{Shell.Checkout}/docs/browsers.md")
        );
    }

    [Fact]
    public void Names_are_in_natural_order_which_also_settles_ties()
    {
        Ok("mkdir n; touch n/{img10,Img2,img1}");
        Browser.GoToTyped("n");
        Assert.Equal(".. img1 Img2 img10", Names);

        Browser.SortBy(SortKey.Size);
        Assert.Equal(".. img1 Img2 img10", Names);
    }

    [Fact]
    public void A_directory_tells_how_many_notes_lie_beneath_it()
    {
        Ok("mkdir sub/deep; touch sub/deep/x");
        Browser.GoToTyped("sub/inner");
        Note("inner", "1");
        Browser.GoToTyped("deep");
        Note("x", "2");
        Browser.GoToTyped(Work);
        Go("sub");

        Assert.Equal(2, Browser.Current!.NotesInside);
    }

    [Theory]
    [InlineData("tag:tax", "a b")]
    [InlineData("tag:tax -paid", "b")]
    [InlineData("paid OR name:c", "a c")]
    [InlineData("aid inv", "a")]
    [InlineData("2025", "a")]
    [InlineData("#tax", "a b")]
    [InlineData("\"paid", "a")]
    [InlineData("tag:", "")]
    public void A_filter_is_an_expression_or_else_words(string filter, string names)
    {
        Note("a", "invoice, paid");
        Tag("a", "tax/2025");
        Tag("b", "tax");

        Browser.Show(Browser.View with { Filter = filter });

        Assert.Equal(names, Names);
    }

    [Theory]
    [InlineData("tag:tax", "b")]
    [InlineData("paid OR tag:tax", "a b")]
    [InlineData("(paid", "a")]
    [InlineData("tax", "b")]
    [InlineData("#tax", "b")]
    [InlineData("", "a b")]
    public void A_search_is_an_expression_or_else_words_and_an_empty_one_lists_the_recent_notes(
        string search,
        string names
    )
    {
        Note("a", "paid");
        Tag("b", "tax");
        Note("c", "cleared again");
        Note("c", "");

        Browser.Show(Browser.View with { Search = search });

        Assert.Equal(names, string.Join(' ', Browser.Rows.Select(row => row.Path.NameText).Order()));
    }

    [Fact]
    public void Hits_show_the_date_of_their_note_and_the_newest_is_first()
    {
        Note("c", "seed");
        Sql(
            $"INSERT INTO dirnotes VALUES ('{Work}/a', NULL, NULL, 'word', '2020-01-02 03:04:05', 'x'), ('{Work}/b', "
                + "NULL, NULL, 'word', '2021-01-02 03:04:05', 'x')"
        );

        Browser.Show(Browser.View with { Search = "word" });

        Assert.Equal(["2021-01-02 03:04", "2020-01-02 03:04"], Browser.Visible(0, 9).Select(row => row.Date));
    }

    [Fact]
    public void Files_without_a_note_can_be_shown_alone_and_all_selected()
    {
        Note("b", "done");

        Browser.ToggleUnnoted();
        Browser.ToggleAll();
        Assert.Equal(["link", "sub", "a", "c"], Browser.Targets.Select(row => row.Name));

        Browser.ToggleAll();
        Assert.Equal(0, Browser.Selection.Count);
    }

    [Fact]
    public void The_cursor_follows_a_rename_but_not_into_a_backup()
    {
        Begin("a");
        Ok("mv a z");
        Browser.Reload();
        Assert.Equal("z", Browser.Current!.Name);

        Ok("mv z z~; echo new > z");
        Browser.Reload();
        Assert.Equal("z", Browser.Current!.Name);
    }

    [Theory]
    [InlineData("touch new")]
    [InlineData("setfattr -n user.xdg.comment -v x b")]
    [InlineData("sqlite3 ~/.local/share/dirnotes/dirnotes.db \"UPDATE dirnotes SET comment = 'x'\"")]
    public void An_outside_change_asks_for_a_reload_and_a_reload_does_not(string change)
    {
        Note("a", "n");
        while (Posted.TryTake(out Action? reload, 600))
        {
            reload();
        }

        Ok(change);

        Assert.True(Posted.TryTake(out _, 20_000));
    }

    [Theory]
    [InlineData("s", "sub/")]
    [InlineData("sub/", "sub/inner")]
    [InlineData("li", "link/")]
    [InlineData(".d", ".dot")]
    [InlineData("", "")]
    [InlineData("nowhere/x", "nowhere/x")]
    public void Tab_completes_a_typed_path_as_far_as_its_choices_agree(string typed, string completed) =>
        Assert.Equal(completed, Browser.CompletePath(typed).Text);

    [Fact]
    public void Tags_are_completed_in_a_list_and_in_a_search()
    {
        List<string> known = ["tax/2024", "tax/2025", "Paid", "to do"];

        Assert.Equal("x, tax/202", Completion.OfTags("x, ta", known).Text);
        Assert.Equal("tax/2024,tax/2025", Completion.OfTags("tax/2024,ta", known).Text);
        Assert.Equal("Paid", Completion.OfTags("p", known).Text);
        Assert.Equal("a -tag:\"to do\"", Completion.OfSearch("a -tag:to", known).Text);
        Assert.Equal("ta", Completion.OfSearch("ta", known).Text);
    }

    [Fact]
    public void A_large_selection_follows_renames_and_takes_no_new_file_that_reuses_an_inode()
    {
        Ok("mkdir n; touch n/f{100..299}");
        Browser.GoTo(new BytePath($"{Work}/n"));
        Browser.ToggleAll();

        Ok("cd n; for f in f1*; do mv $f g$f; done; rm f299; sleep 0.02; touch new");
        Browser.Reload();

        Assert.Equal(199, Browser.Targets.Count);
        Assert.Equal(100, Browser.Targets.Count(row => row.Name.StartsWith('g')));
        Assert.DoesNotContain(Browser.Targets, row => row.Name == "new");
    }

    [Fact]
    public void Back_returns_to_the_file_that_was_left_and_a_new_step_ends_the_way_forward()
    {
        Go("b");
        Browser.GoTo(new BytePath($"{Work}/sub"));
        Browser.Search("i");
        Browser.Search("in");

        Browser.Retrace(-1);
        Assert.Equal(".. inner", Names);
        Browser.Retrace(-1);
        Assert.Equal(("b", false), (Browser.Current!.Name, Browser.Trail.CanGoBack));
        Browser.Retrace(1);
        Browser.Retrace(1);
        Assert.Equal("in", Browser.View.Search);
        Browser.Retrace(-1);
        Browser.GoTo(new BytePath(Home));
        Assert.False(Browser.Trail.CanGoForward);
    }

    [Fact]
    public void The_tree_of_tags_counts_a_file_once_under_each_tag_above_its_own()
    {
        Tag("a", "tax/2025, tax/2024, rating=10, url=http://x/y");
        Tag("b", "tax, rating=9");

        IEnumerable<string> lines = TagNode
            .Of(NoteSearch.Everywhere(Desk.Glance, here: null).TagLists())
            .Select(tag => $"{new string('>', tag.Depth)}{tag.Label} {tag.Count}");

        Assert.Equal(["rating 2", ">9 1", ">10 1", "tax 2", ">2024 1", ">2025 1", "url 1", ">http://x/y 1"], lines);
    }

    [Theory]
    [InlineData(@"one\r\ntwo\n", "one|two")]
    [InlineData(@"%%PDF-1.4\n1 0 obj\nendobj\n", "")]
    [InlineData(@"ELF\0\0", "")]
    public void Only_text_is_previewed_as_text(string content, string lines)
    {
        Ok($"printf '{content}' > a");

        Assert.Equal(lines, string.Join('|', TextPreview.Of(new BytePath($"{Work}/a"), 5)));
    }

    [Fact]
    public void A_file_that_has_got_a_note_keeps_its_row_among_the_unnoted_until_the_user_reloads()
    {
        Browser.ToggleUnnoted();
        Note("a", "caption");
        Assert.Equal((".. link sub a b c", "a"), (Names, Browser.Current!.Name));

        Browser.Refresh();

        Assert.Equal(".. link sub b c", Names);
    }

    [Fact]
    public void A_search_lists_the_near_hits_first_and_finds_other_programs_notes_there()
    {
        Note("a", "needle");
        Ok("setfattr -n user.xdg.comment -v needle sub/inner");
        Browser.GoToTyped("sub");

        Browser.Search("needle");

        Assert.Equal(["inner", "a"], Browser.Rows.Select(row => row.Path.NameText));
    }

    [Theory]
    [InlineData("{2024,2025}/tax/receipts/of/the/year", "2024/…/f 2025/…/f")]
    [InlineData("{p,q}/{x,y}/tax/receipts/of/the/year", "p/x/…/f p/y/…/f q/x/…/f q/y/…/f")]
    [InlineData("top/{p,q}/tax/receipts/of/the/year", "…/p/…/f …/q/…/f")]
    [InlineData("{p,q}/short", "p/short/f q/short/f")]
    public void Hits_with_one_name_show_the_folders_in_which_they_differ(string folders, string names)
    {
        Ok($"mkdir -p {folders}; touch {folders}/f; setfattr -n user.xdg.comment -v needle {folders}/f");

        Browser.Search("needle");

        Assert.Equal(names, string.Join(' ', Browser.Rows.Select(row => row.Name).Order(StringComparer.Ordinal)));
    }
}
