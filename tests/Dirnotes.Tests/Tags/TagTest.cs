namespace Dirnotes.Tests.Tags;

/// <summary>Begins with two files, a and b, and a directory, sub.</summary>
public abstract class TagTest : EndToEnd
{
    protected const string TagAttribute = "user.xdg.tags";

    protected TagTest() => Ok("echo content of a > a; echo the content of b > b; mkdir sub");

    /// <summary>What dirnotes shows, with commas between.</summary>
    protected string Tags(string file) => string.Join(',', Sh($"dirnotes tags {file}").Lines);

    protected string? InAttribute(string file) =>
        Sh($"/usr/bin/getfattr -h --only-values -n {TagAttribute} {file}") is { Status: 0 } found ? found.Out : null;

    protected void DolphinWrites(string file, string tags) =>
        Ok($"/usr/bin/setfattr -n {TagAttribute} -v {Q(tags)} {file}");

    /// <summary>The file shows them at once, and a repair leaves them in both homes and nothing to report.</summary>
    protected void AssertTags(string file, string tags)
    {
        Assert.Equal(tags, Tags(file));
        Ok("dirnotes repair");
        Assert.Equal((tags, tags), (Tags(file), InAttribute(file) ?? ""));
        Assert.Equal("", Ok("dirnotes status"));
    }
}
