using Dirnotes.Browsing;

namespace Dirnotes.Tests.Tags;

public sealed class TagValueTests : EndToEnd
{
    public TagValueTests() =>
        Ok(
            """
            mkdir -p sub/.git; touch a.jpg b.jpg c.txt plain.jpg sub/d sub/.git/HEAD
            dirnotes tag rating=4,due=2025-6-3,status=done,garden a.jpg
            dirnotes tag rating=10,due=2025-12-01,status=Doing b.jpg
            dirnotes tag 'rating=high,x>1,say "hi",Flac' c.txt; dirnotes tag rating=4.0,garage/door sub/d
            """
        );

    [Theory]
    [InlineData("tag:rating", "a.jpg b.jpg c.txt sub/d")]
    [InlineData("tag:rating>=4", "a.jpg b.jpg sub/d")]
    [InlineData("tag:rating>4", "b.jpg")]
    [InlineData("tag:rating=4", "a.jpg sub/d")]
    [InlineData("tag:rating!=4", "b.jpg c.txt")]
    [InlineData("tag:rating>=h", "c.txt")]
    [InlineData("tag:due<2025-10-01", "a.jpg")]
    [InlineData("tag:due=2025-12", "b.jpg")]
    [InlineData("tag:status<done", "b.jpg")]
    [InlineData("tag:status=\"DONE\"", "a.jpg")]
    [InlineData("tag:gar*", "a.jpg sub/d")]
    [InlineData("tag:*age", "sub/d")]
    [InlineData("tag:x>1", "c.txt")]
    [InlineData("tag:\"say \\\"hi\\\"\"", "c.txt")]
    [InlineData("tag:rating in:./sub", "sub/d")]
    [InlineData("tag:rating in:~/../work/sub", "sub/d")]
    public void Find_ls_and_export_give_one_answer(string expression, string files)
    {
        string Names(string command) =>
            string.Join(' ', Sh(command).Quiet().Replace($"{Work}/", "").Split('\n', '\0').Where(name => name != ""));
        Assert.Equal(files, Names($"dirnotes find -0 -w {Q(expression)}"));
        Assert.Equal(files, Names($"dirnotes find -0 -w {Q(expression)} ."));
        Assert.Equal(files, Names($"dirnotes ls -R -w {Q(expression)}"));
        Assert.Equal(
            files,
            Names($"dirnotes export -R --format csv --tags -w {Q(expression)} | tail -n+2 | cut -d, -f1")
        );
    }

    [Theory]
    [InlineData("name:*.jpg -tag:*", "plain.jpg\n")]
    [InlineData("is:dir", "sub/\n")]
    [InlineData("is:noted", "")]
    public void Ls_where_also_tests_files_without_a_note(string expression, string expected) =>
        Assert.Equal(expected, Ok($"dirnotes ls -R -w {Q(expression)}"));

    [Fact]
    public void A_sort_by_value_has_numbers_first_and_files_without_one_last()
    {
        Assert.Equal("a.jpg b.jpg c.txt plain.jpg sub/\n", Ok("dirnotes ls --sort tag:rating | xargs"));
        Assert.Equal(
            "a.jpg d b.jpg c.txt\n",
            Ok("dirnotes find -0 -w tag:rating --sort tag:rating | xargs -0 basename -a | xargs")
        );
    }

    [Theory]
    [InlineData("tag status=sent a.jpg", "a.jpg", "due=2025-6-3 garden rating=4 status=done status=sent")]
    [InlineData("tag --set status=sent,new a.jpg", "a.jpg", "due=2025-6-3 garden new rating=4 status=sent")]
    [InlineData("untag 'status=*,due=*' a.jpg", "a.jpg", "garden rating=4")]
    [InlineData("untag GARDEN a.jpg", "a.jpg", "due=2025-6-3 rating=4 status=done")]
    [InlineData("tag -R x .", "sub/d", "garage/door rating=4.0 x")]
    [InlineData("untag -R 'rating=*' .", "sub/d", "garage/door")]
    [InlineData("tags --delete garden", "a.jpg", "due=2025-6-3 rating=4 status=done")]
    public void Undo_takes_back_each_kind_of_change_to_tags(string command, string file, string tags)
    {
        const string All = "dirnotes ls -Ra --tags";
        string before = Ok(All);
        Assert.Equal($"{tags}\n", Ok($"dirnotes {command}; dirnotes tags {file} | xargs"));
        Assert.Null(Sh("dirnotes tags sub/.git/HEAD").Lines.FirstOrDefault());
        Assert.Equal(before, Ok($"dirnotes undo >/dev/null; {All}"));
    }

    [Fact]
    public void Untag_takes_only_the_exact_spelling_where_the_file_has_that() =>
        Assert.DoesNotContain(
            "\nflac",
            Ok(
                "dirnotes tag flac c.txt; dirnotes untag flac c.txt; dirnotes tags c.txt | grep -x Flac; "
                    + "dirnotes tags c.txt"
            )
        );

    [Theory]
    [InlineData("nothing")]
    [InlineData("gar*")]
    public void Untag_warns_when_no_file_had_the_tag(string tag) =>
        Sh($"dirnotes untag {Q(tag)} a.jpg").Warned($"no file had the tag '{tag}'");

    [Fact]
    public void A_word_is_one_tag_whether_it_is_typed_composed_or_decomposed()
    {
        Ok("dirnotes tag cafe\u0301 plain.jpg c.txt; dirnotes tag caf\u00e9 plain.jpg");
        Assert.Equal("caf\u00e9\t2\n", Ok("dirnotes tags | grep caf"));
        Sh("dirnotes untag CAFE\u0301 plain.jpg; dirnotes tags plain.jpg").Failed(1);
    }

    [Fact]
    public void The_tags_of_a_tree_are_counted_from_its_files() =>
        Assert.Equal(
            "dolphin\t1\ngarage/door\t1\nrating=4.0\t1\n",
            Ok("setfattr -n user.xdg.tags -v dolphin sub; dirnotes tags -R sub")
        );

    [Fact]
    public void A_pipe_gets_the_tags_on_request()
    {
        Ok("dirnotes set 'a note' plain.jpg");
        Assert.Equal("plain.jpg\ta note\t\n", Ok("dirnotes ls --tags plain.jpg"));
        Assert.Equal("d\t\tgarage/door,rating=4.0\n", Ok("dirnotes ls --tags --noted -w door sub"));
        Assert.Equal("\tgarage/door,rating=4.0\n", Ok("dirnotes get --tags sub/d"));
        Assert.Equal($"{Work}/sub/d\t\tgarage/door,rating=4.0\n", Ok("dirnotes find --tags door"));
    }
}
