using Dirnotes.Browsing;

namespace Dirnotes.Tests.Applets;

/// <summary>Every error that can be provoked, beside what Debian's tools say of it.</summary>
public sealed class ErrorLineTests : Differential
{
    private const string Nobody = "setpriv --reuid 65534 --regid 65534 --clear-groups";

    private const string Setup = """
        mkdir shut; touch f secret shut/f $'new\nline' 'back\slash'; /usr/bin/setfattr -n user.a -v 1 f secret
        chmod 666 f; chmod 0 secret shut; mkfifo pipe; ln -s nowhere dangling; ln -s loop loop; ln -s f link
        install -m 666 /dev/null ../ext4/f
        echo user.a=1 > headless; printf '# file: gone\nuser.a=1\n' > lost; printf '# file: f\nuser.b=0xg\n' > garbled
        printf '# file: f\nuser.b=1\n\nstray\n' > stray; printf '# file: f\nbare=1\nuser.c=2\n' > partial
        """;

    private static readonly string[] Paths =
    [
        "f",
        "secret",
        "shut/f",
        "missing",
        "",
        "f/x",
        "pipe",
        "dangling",
        "loop",
        "link",
        "new\nline",
        "back\\slash",
        new('n', 300),
        "../ram/f",
        "../readonly/f",
        "../ext4/f",
    ];

    private static readonly string[] Names =
    [
        "user.a",
        "user.no",
        "bare",
        "user.",
        "trusted.a",
        "system.a",
        $"user.{new string('n', 300)}",
    ];

    public ErrorLineTests()
    {
        Mount("ramfs", "ram");
        Mount("tmpfs", "readonly");
        Mount("ext4", "ext4");
        Ok("install -m 666 /dev/null ram/f; cp -p ram/f readonly;  mount -o remount,ro readonly");
    }

    [Theory]
    [InlineData("")]
    [InlineData(Nobody)]
    public void Getfattr_prints_Debians_lines(string runAs) =>
        AssertSame(
            Setup,
            "getfattr",
            [
                .. from path in Paths from name in Names select new[] { "-n", name, path },
                .. from path in Paths.Except(["secret"])
                from flags in new[] { "-d", "-hd", "-Rd", "-RLd", "-hnuser.a" }
                select new[] { flags, path },
                ["-R", "."],
                ["-d", $"{Work}/t/f"],
                ["-m", "(", "f"],
                [],
                ["-q", "f"],
                ["--no-such", "f"],
                ["--no-such=1"],
                ["-n"],
                ["--name"],
                ["--dump=1", "f"],
                ["-e", "octal", "f"],
            ],
            usageStatus: -1,
            runAs: runAs
        );

    [Theory]
    [InlineData("")]
    [InlineData(Nobody)]
    public void Setfattr_prints_Debians_lines(string runAs) =>
        AssertSame(
            Setup,
            "setfattr",
            [
                .. from path in Paths
                from name in Names
                from flag in new[] { "-n", "-hn", "-x" }
                select new[] { flag, name, path },
                .. from size in new[] { 10_000, 70_000 }
                select new[] { "-n", "user.big", "-v", new string('x', size), "../ext4/f" },
                .. from dump in new[] { "headless", "lost", "garbled", "stray", "partial" }
                select new[] { $"--restore={dump}" },
                ["-n", "user.a", "-v", "0xg", "f"],
                ["-n", "user.a", "-v", "0s*", "f", "link"],
                [],
                ["f"],
                ["-n", "user.a"],
                ["-q"],
                ["-n"],
                ["-n", "user.a", "-x", "user.a", "f"],
            ],
            usageStatus: -1,
            runAs: runAs
        );

    [Fact]
    public void Xattr_keeps_the_phrases_that_scripts_look_for() =>
        AssertSame(
            Setup,
            "xattr",
            [
                .. from path in Paths.Except(["new\nline", "back\\slash"])
                from words in new[] { "-l", "-p user.no", "-d user.no", "-w user.b 1" }
                select (string[])[.. words.Split(' '), path],
                .. from size in new[] { 10_000, 70_000 }
                select new[] { "-w", "user.big", new string('x', size), "../ext4/f" },
                ["-w", "bare", "1", "f"],
            ],
            usageStatus: 64,
            XattrTests.Phrases
        );

    [Fact]
    public void A_dump_that_lacks_a_value_fails_though_Debians_does_not() =>
        Sh($"touch secret; setfattr -n user.a -v 1 secret; chmod 0 secret; {Nobody} getfattr -d secret")
            .Failed(1, "secret: user.a: Permission denied");
}
