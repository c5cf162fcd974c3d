using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Tests.Applets;

public sealed class XattrTests : Differential
{
    private const string TreeWithLinksOut = """
        mkdir -p tree/sub outside; touch tree/sub/f outside/g
        ln -s ../outside tree/dir; ln -s ../outside/g tree/file
        """;

    /// <summary>What scripts look for. The rest of a line is ours, and names the file.</summary>
    public const string Phrases =
        "{ grep -aoE 'No such xattr: [a-zA-Z.]*|No such file: [^)]*|Errno [0-9]+] [A-Za-z /-]+' || true; }";

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Random_commands_give_what_Debians_xattr_gives(int seed)
    {
        Random random = new(seed);
        string[] files = ["plain", "two words", "-dash", "é\nline"];
        string[] names = [.. Enumerable.Range(0, 4).Select(_ => $"user.{random.Name(anyBytes: false)}")];
        string setup =
            $"touch -- {Shell.Words(files)}; ln -s plain link; ln -s nowhere dangling\n"
            + string.Concat(
                files.SelectMany(file =>
                    names.Where(_ => random.Next(4) > 0).Select(name => SetAttribute(file, name, random.Value()))
                )
            );

        string[] Command()
        {
            string name = random.Next(12) == 0 ? "bare" : random.Pick(names);
            string text = LosslessUtf8.Decode([.. random.Value().Where(b => b is > 0 and < 0x80)]);
            (string[] mode, string[] operands) = random.Next(20) switch
            {
                < 7 => (random.Some("-l", "-z", "-s").ToArray(), Array.Empty<string>()),
                < 13 => ([random.Pick("-p", "-pl", "-pz", "-lzp"), .. random.Some("-s")], [name]),
                < 17 => ([random.Pick("-w", "-w", "-ws")], [name, random.Pick(text, "-5", "--", "été")]),
                17 => (["-d"], [name]),
                18 => ([random.Pick("-c", "-cs", "-cl")], []),
                _ => ([random.Pick("-pw", "-q", "--version", "-lw", "-p")], []),
            };
            return
            [
                .. mode,
                "--",
                .. operands,
                .. Enumerable
                    .Range(0, random.Pick(1, 1, 2, 3))
                    .Select(_ => random.Pick([.. files, .. files, "link", "dangling", "missing"])),
            ];
        }

        AssertSame(setup, "xattr", [.. Enumerable.Range(0, 60).Select(_ => Command())], usageStatus: 64, Phrases);
    }

    [Theory]
    [InlineData("xattr", "/usr/bin/xattr")]
    [InlineData("/usr/bin/xattr", "xattr")]
    public void A_value_compressed_by_either_xattr_is_expanded_by_the_other(string writer, string reader) =>
        Assert.Equal(
            $"{new string('a', 9000)}\n\n",
            Ok(
                $"touch f; {writer} -wz user.z {new string('a', 9000)} f; {writer} -wz user.e '' f; "
                    + $"{reader} -pz user.z f; {reader} -pz user.e f"
            )
        );

    [Theory]
    [InlineData("789ccb48cdc9c90700062c02")]
    [InlineData("789ccb48cdc9c90700062c0216")]
    [InlineData("789ccb48cdc9c90700062c021500ff")]
    [InlineData("78")]
    public void A_damaged_zlib_stream_is_treated_as_by_Debian(string hex) =>
        AssertSame(
            $"touch f; /usr/bin/setfattr -n user.z -v 0x{hex} f",
            "xattr",
            [
                ["-pz", "user.z", "f"],
            ],
            64,
            Phrases
        );

    [Fact]
    public void Options_end_at_the_first_operand() =>
        Assert.Equal("-5\n", Ok("touch f; xattr-compat -w user.n -5 f; xattr -p user.n f"));

    [Fact]
    public void Hex_goes_in_and_out_as_on_macOS()
    {
        Ok("touch f g; xattr -wx user.h '41 42 00 ff\n0102030405060708090a0b0c 5c' f");
        Assert.Equal("41 42 00 FF 01 02 03 04 05 06 07 08 09 0A 0B 0C\n5C\n", Ok("xattr -px user.h f"));
        Assert.Equal(
            "user.h:\n00000000  41 42 00 FF 01 02 03 04 05 06 07 08 09 0A 0B 0C  |AB..............|\n00000010  "
                + $"{"5C", -47}  |\\|\n00000011\n",
            Ok("xattr -lx f")
        );
    }

    [Fact]
    public void Printed_hex_can_be_written_again()
    {
        Ok("touch f g; xattr -wx user.h 414200ff0102030405060708090a0b0c5c f");

        Ok("""xattr -wx user.h "$(xattr -px user.h f)" g""");

        Assert.Equal(Ok("xattr -l f"), Ok("xattr -l g"));
    }

    [Fact]
    public void Half_a_byte_of_hex_is_refused() => Sh("touch f; xattr -wx user.h abc f").Failed(64, "hex");

    [Fact]
    public void Verbose_names_a_single_file() =>
        Assert.Equal("f: user.a: 1\n", Ok("touch f; xattr -w user.a 1 f; xattr -lv f"));

    [Fact]
    public void A_recursive_write_stays_inside_the_tree()
    {
        Ok(TreeWithLinksOut);

        Ok("xattr -rw user.a 1 tree");

        Assert.Equal("tree: user.a: 1\ntree/sub: user.a: 1\ntree/sub/f: user.a: 1\n", Ok("xattr -rl tree outside"));
    }

    [Theory]
    [InlineData("-rd user.a")]
    [InlineData("-rc")]
    public void A_recursive_removal_stays_inside_the_tree(string removal)
    {
        Ok($"{TreeWithLinksOut}; xattr -w user.a 1 tree tree/sub/f outside/g");

        Ok($"xattr {removal} tree");

        Assert.Equal("outside/g: user.a: 1\n", Ok("xattr -rl tree outside"));
    }

    [Theory]
    [InlineData("tree/")]
    [InlineData("./tree//")]
    [InlineData("link/")]
    [InlineData("link/sub/..")]
    public void A_recursive_write_reaches_every_file_however_the_root_is_spelled(string root)
    {
        Ok($"mkdir -p tree/sub; touch tree/sub/f; ln -s tree link; xattr -rw user.a 1 {root}");
        Assert.Equal("tree: user.a\ntree/sub: user.a\ntree/sub/f: user.a\n", Ok("xattr -r tree"));
    }

    [Fact]
    public void A_recursive_write_is_not_diverted_by_a_symlink_that_appears_meanwhile()
    {
        // Each file fails once it is reached, and a full pipe for those messages holds the walk halfway.
        Result result = Sh(
            """
            mkdir -p tree/sub outside; (cd tree/sub; seq 5000 | xargs mkfifo); (cd outside; seq 5000 | xargs touch)
            xattr -rw user.a 1 tree 2>&1 | { read -r _; mv tree/sub gone; ln -s ../outside tree/sub; cat; }
            """
        );
        Assert.Contains("left alone", result.Out);
        Assert.Equal("", Ok("xattr -r outside"));
    }

    [Fact]
    public void Names_and_values_that_are_not_UTF8_come_back_whole()
    {
        Ok(@"touch $'caf\xe9' other; xattr -w $'user.\xff' $'\xfe' $'caf\xe9'");
        Assert.Equal("caf\udce9: user.\udcff\n", Ok(@"xattr $'caf\xe9' other"));
        Assert.Equal("FE\n", Ok(@"xattr -px $'user.\xff' $'caf\xe9'"));
    }

    [Fact]
    public void A_name_without_a_namespace_gets_a_hint() =>
        Sh("touch f; xattr -w colour red f").Failed(1, "Operation not supported", "user.colour");

    [Theory]
    [InlineData(10_000)]
    [InlineData(70_000)]
    public void A_value_that_does_not_fit_is_called_too_large(int size)
    {
        Mount("ext4", "disk");
        Sh($"touch disk/f; xattr -w user.a {new string('x', size)} disk/f").Failed(1, "disk/f", "too large");
    }

    [Fact]
    public void The_drop_ins_open_no_config_database_or_toolkit()
    {
        string calls = Ok(
            "touch f; for c in 'xattr -w user.a 1' 'xattr -l' 'getfattr -d' 'setfattr -x user.a'; "
                + "do strace -f -e trace=file $c f 2>&1; done"
        );
        Assert.Contains("removexattr(\"f\"", calls);
        Assert.DoesNotMatch(@"dirnotes\.conf|dirnotes\.db|sqlite|ncurses|gtk", calls);
        Assert.Empty(Directory.GetFileSystemEntries(Home));
    }
}
