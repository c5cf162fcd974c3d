using CsCheck;
using Dirnotes.Browsing;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Tests;

public sealed class BytePathTests
{
    [Theory]
    [InlineData("/", "/", "/")]
    [InlineData("//a", "/", "a")]
    [InlineData("a", ".", "a")]
    [InlineData("a//b//", "a", "b")]
    [InlineData("/a/..", "/a", "..")]
    public void Parent_and_name_are_those_of_dirname_and_basename(string path, string parent, string name) =>
        Assert.Equal((parent, name), (new BytePath(path).Parent.ToString(), new BytePath(path).NameText));

    [Theory]
    [InlineData("/a/b", "/a", true)]
    [InlineData("/a", "/a", true)]
    [InlineData("/a", "/", true)]
    [InlineData("/ab", "/a", false)]
    public void A_path_is_within_a_directory_only_by_whole_components(string path, string directory, bool within) =>
        Assert.Equal(within, new BytePath(path).IsWithin(new BytePath(directory)));

    [Fact]
    public void Normalizing_drops_dots_and_spare_slashes() =>
        Assert.Equal("/a/c", new BytePath("/../a//./b/../c/").Normalize().ToString());

    [Fact]
    public void Any_bytes_survive_the_trip_through_a_string() =>
        Seeded.Check(
            Seeded.Pick<byte>(0x41, 0x80, 0xA0, 0xB2, 0xC3, 0xED, 0xF0, 0x9F, 0xFF).Array[0, 12],
            2000,
            bytes => Assert.Equal(bytes, LosslessUtf8.Encode(LosslessUtf8.Decode(bytes)))
        );
}
