using CsCheck;
using Dirnotes.Browsing;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Tests;

public sealed class DirectoryListingTests : Scratch
{
    [Fact]
    public void Names_come_in_byte_order_however_long_their_common_beginnings()
    {
        Gen<string> name = Gen.Select(
            Gen.Int[0, 26],
            Seeded.Pick("a", "b", "é", "\u0001", "~").Array[1, 3],
            (length, tail) => new string('a', length) + string.Concat(tail)
        );
        Seeded.Check(name.Array[0, 150], 20, names =>
        {
            string directory = Directory.CreateDirectory($"{Work}/{Guid.NewGuid()}").FullName;
            Array.ForEach(names, each => File.WriteAllText($"{directory}/{each}", ""));
            Assert.Equal(
                names.Distinct().Order(StringComparer.Ordinal),
                DirectoryListing.Read(new BytePath(directory)).Select(entry => entry.Path.NameText)
            );
        });
    }

    [Fact]
    public void Kinds_are_told_and_dot_files_can_be_left_out()
    {
        Ok("mkdir d; touch f .hidden; ln -s d link");
        Assert.Equal(
            [FileKind.Directory, FileKind.Regular, FileKind.Symlink],
            DirectoryListing.Read(new BytePath(Work), hidden: false).Select(entry => entry.Kind)
        );
    }
}
