using Dirnotes.Browsing;
using Dirnotes.Core.Values;

namespace Dirnotes.Tests.Applets;

public sealed class AttrToolsTests : Differential
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Getfattr_prints_what_Debians_prints(int seed)
    {
        Random random = new(seed);
        (string setup, List<string> paths, string[] names) = RandomTree(random);
        string[] Command() =>
            [
                .. random.Some(
                    "-R",
                    "-d",
                    random.Pick("-L", "-P", "--logical", "-LP"),
                    random.Pick("-h", "--absolute-names", "--only-values", "--one-file-system", "--no-deref")
                ),
                .. random.Next(3) == 0
                    ? ["-e", random.Pick("text", "hex", "base64", "base64", "octal")]
                    : Array.Empty<string>(),
                .. random.Next(6) switch
                {
                    0 => ["-n", random.Pick(names)],
                    1 => [$"--match={random.Pick("-", "", "a|Z", @"^user\.[ab]+", "[[:digit:]]", "^.{6,8}$", "(")}"],
                    _ => Array.Empty<string>(),
                },
                "--",
                .. Enumerable
                    .Range(0, random.Pick(1, 1, 2, 0))
                    .Select(_ =>
                        random.Pick(
                            ".",
                            "./",
                            $"{Work}/t",
                            "missing",
                            "./" + random.Pick([.. paths]),
                            random.Pick([.. paths]),
                            random.Pick([.. paths]) + "/"
                        )
                    ),
            ];

        AssertSame(setup, "getfattr", [.. Enumerable.Range(0, 250).Select(_ => Command())], usageStatus: 2);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Setfattr_stores_what_Debians_stores(int seed)
    {
        Random random = new(seed);
        string Value() =>
            random.Next(5) switch
            {
                0 => random.Pick("0x", "0X") + random.Text(0, 6, "4", "a", "F", "00", " ", "41", "g"),
                1 => random.Pick("0s", "0S")
                    + random.Text(1, 3, "QUJD", "QUJD", "QQ==", "QUI=", " QUJD", "QR==", "Q", "====", "Q Q==", "*"),
                2 => $"\"{random.Text(0, 6, "a", "\\\"", "\\\\", "\\012", "\\0", "\\", "\\777", "\"")}\"",
                _ => random.Text(0, 6, "a", "0", "\\", "\\n", "\\101", "\\18", "\"", " ", "é", "\udcff"),
            };
        string[] Command(int i) =>
            random.Next(12) switch
            {
                0 => ["-x", $"user.{random.Next(i + 1)}", $"f{random.Next(20)}"],
                1 => [.. random.Some("-nuser.u", random.Pick("-v1", "-xuser.u"), "f0")],
                2 =>
                [
                    "-n",
                    $"user.{i}{random.Text(1, 3, "\\075", "\\", "\\12", "=", "\\000")}",
                    "-h",
                    random.Pick("link", "f1"),
                    "missing",
                ],
                _ =>
                [
                    .. random.Next(6) == 0 ? ["--raw"] : Array.Empty<string>(),
                    "-n",
                    $"user.{i}",
                    random.Pick("link", $"f{i % 20}"),
                    $"--value={Value()}",
                ],
            };

        AssertSame(
            "touch f{0..19}; ln -s f0 link",
            "setfattr",
            [.. Enumerable.Range(0, 250).Select(Command)],
            usageStatus: 2
        );
    }

    [Theory]
    [InlineData("getfattr", "/usr/bin/setfattr", "hex")]
    [InlineData("getfattr", "/usr/bin/setfattr", "base64")]
    [InlineData("/usr/bin/getfattr", "setfattr", "hex")]
    [InlineData("/usr/bin/getfattr", "setfattr", "base64")]
    [InlineData("/usr/bin/getfattr", "setfattr", "text")]
    [InlineData("getfattr", "/usr/bin/setfattr", "text")]
    public void A_dump_by_either_restores_by_the_other(string getter, string setter, string encoding)
    {
        Ok($"mkdir t; cd t\n{RandomTree(new Random(9), finalNuls: encoding != "text").Setup}");
        string show = "/usr/bin/getfattr -R -h -d -e hex t";
        string before = Ok(show);

        // Debian's setfattr takes a bare "0s" for nothing to do.
        Assert.Equal("", Ok($"{getter} -R -h -d -e {encoding} t | sed 's/=0s$//' > dump; xattr -rc t; {show}"));
        Assert.Equal(before, Ok($"{setter} --restore=dump; {show}"));
        Assert.True(before.Length > 1000);
    }

    [Fact]
    public void A_tree_large_enough_for_threads_keeps_Debians_order() =>
        AssertSame(
            "mkdir -p d{1..5}/e; touch d{1..5}/{,e/}f{1..400}; /usr/bin/setfattr -n user.a -v 1 d*/f*1 d*/e/f*7",
            "getfattr",
            [
                ["-R", "-d", "."],
            ],
            2
        );

    [Theory]
    [InlineData("user.a=1", "dump:1:")]
    [InlineData("# file: f\\ruser.a=1\\r", "dump:1:")]
    [InlineData("# file: f\\nuser.a=1\\n\\nstray", "dump:4:")]
    [InlineData("# file: f\\nuser.a=0xg", "dump:2:")]
    [InlineData("\\n# file: gone\\nuser.a=1", "dump:3:")]
    public void On_a_terminal_a_malformed_dump_names_its_line(string dump, string place) =>
        Assert.Contains(
            $"\nsetfattr: {place}",
            Sh($"touch f; printf '{dump}' > dump; script -qec 'setfattr --restore=dump' /dev/null").Failed(1)
        );

    [Fact]
    public void A_dump_is_read_from_stdin_with_CRLF_and_without_blank_lines() =>
        Assert.Equal(
            "f: user.a: 1\ng: user.b: \n",
            Ok(
                @"touch f g; printf '# file: f\r\nuser.a=""1""\r\n# file: g\r\nuser.b=0s' | setfattr --restore=-; "
                    + @"xattr -l f g"
            )
        );

    [Fact]
    public void A_missing_dump_is_a_failure() => Sh("setfattr --restore=nothing").Failed(1, "nothing: No such file");

    [Fact]
    public void The_flags_of_2001_work()
    {
        Ok("mkdir d; touch d/f; ln -s d/f link; xattr -rw user.a 1 d; xattr -w user.b 2 d/f");
        Assert.Equal("# file: d/f\nuser.a\n\n# file: d\nuser.a\n\n", Ok("aget -5 -r a$ d"));
        Assert.Equal($"# file: {Work}/d\nuser.a=\"1\"\n\n", Ok($"aget -ads {Work}/d"));
        Assert.Equal(("12", ""), (Ok("aget -v link"), Ok("aget -l -d link")));
        Assert.StartsWith("getfattr", Ok("aget -V"));
        Sh("aget -s -r x d").Failed(2, "Usage: aget");
    }

    [Fact]
    public void One_file_system_leaves_out_a_mount()
    {
        Mount("tmpfs", "d/other");
        Assert.Equal("# file: d\nuser.a\n\n", Ok("xattr -rw user.a 1 d; getfattr -R --one-file-system d"));
    }

    [Fact]
    public void An_unreadable_directory_is_reported_and_the_rest_is_done() =>
        Assert.Contains(
            "# file: t/open/f\n",
            Unprivileged(
                    "mkdir -p t/shut t/open; touch t/open/f; xattr -w user.a 1 t/open/f; chmod 0 t/shut; getfattr -R t"
                )
                .Failed(1, "t/shut: Permission denied")
        );

    private static (string Setup, List<string> Paths, string[] Names) RandomTree(Random random, bool finalNuls = true)
    {
        string[] names = [.. Enumerable.Range(0, 6).Select(_ => $"user.{random.Name(anyBytes: true)}")];
        List<string> directories = ["."];
        List<string> paths = [];
        string setup = "";
        for (int i = 0; i < 30; i++)
        {
            string path = $"{random.Pick([.. directories])}/{random.Name(anyBytes: true)}{i}"[2..];
            int kind = random.Next(6);
            paths.Add(path);
            if (kind == 0)
            {
                string toDirectory = $"\"$PWD\"/{Q(random.Pick([.. directories]))}";
                string toAnything = $"\"$PWD\"/{Q(random.Pick([.. paths]))}";
                setup += $"ln -s -- {random.Pick("nowhere", ".", toDirectory, toAnything)} {Q(path)}\n";
                continue;
            }

            directories.AddRange(kind == 1 ? [$"./{path}"] : []);
            setup +=
                $"{(kind == 1 ? "mkdir" : "touch")} -- {Q(path)}\n"
                + string.Concat(
                    names
                        .Where(_ => random.Next(3) == 0)
                        .Select(name =>
                            SetAttribute(path, name, finalNuls ? random.Value() : [.. random.Value(), (byte)'.'])
                        )
                );
        }

        return (setup, paths, names);
    }
}
