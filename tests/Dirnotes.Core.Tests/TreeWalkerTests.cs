using Dirnotes.Browsing;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Tests;

public sealed class TreeWalkerTests : Scratch
{
    private BytePath Top => new(Work);

    [Theory]
    [InlineData(false, "")]
    [InlineData(true, "-depth")]
    public void The_order_is_that_of_find(bool contentsFirst, string flag)
    {
        Ok("mkdir -p {a,b}/{c,d}; touch {a,b}/{,c/}{1..1500}");
        Assert.Equal(
            Sh($"find {Work} {flag}").Lines,
            new TreeWalker { ContentsFirst = contentsFirst }
                .Walk(Top)
                .Select(entry => entry.Path.ToString())
        );
    }

    [Fact]
    public void A_symlink_loop_is_named_once_and_not_entered()
    {
        Ok("mkdir d; ln -s .. d/up; ln -s self d/self");
        Assert.Equal(
            4,
            new TreeWalker { Follow = FollowLinks.Always }
                .Walk(Top)
                .Count()
        );
    }

    [Fact]
    public void A_directory_that_vanishes_is_no_error()
    {
        Ok("mkdir -p {a,b,c}/sub");
        List<TreeEntry> entries = [];
        foreach (TreeEntry entry in new TreeWalker().Walk(Top))
        {
            entries.Add(entry);
            _ = entry.Depth == 1 ? Ok("rm -rf *") : null;
        }

        Assert.Equal([0, 1, 1, 1], entries.Select(entry => entry.Depth));
        Assert.All(entries, entry => Assert.Null(entry.Failure));
    }

    [Fact]
    public void Nesting_is_walked_to_the_systems_path_limit_and_reported_there()
    {
        Ok(
            $"mkdir -p {string.Concat(Enumerable.Repeat("d/", 1500))}; "
                + $"cd {string.Concat(Enumerable.Repeat("d/", 1500))}; "
                + $"mkdir -p {string.Concat(Enumerable.Repeat("d/", 1000))}"
        );
        int Descriptors() => Directory.GetFileSystemEntries("/proc/self/fd").Length;
        int before = Descriptors();
        TreeEntry last = new TreeWalker()
            .Walk(Top)
            .Last(entry =>
                entry.Depth != 2000 || Descriptors() < before + 100
                    ? true
                    : throw new InvalidOperationException("descriptors pile up")
            );
        Assert.Equal((true, Errno.Other), (last.Depth > 2000, last.Error.Kind));
    }
}
