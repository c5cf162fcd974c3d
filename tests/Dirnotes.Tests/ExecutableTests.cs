using Dirnotes.Browsing;
using Dirnotes.CommandLine;

namespace Dirnotes.Tests;

public sealed class ExecutableTests : EndToEnd
{
    public static TheoryData<string> Commands => [.. Registry.All().Select(syntax => syntax.Name)];

    [Fact]
    public void Copied_alone_and_under_any_name_it_works_with_the_systems_SQLite() =>
        Assert.Equal("n\n", Ok($"cp {Bin}/dirnotes dn; touch f; ./dn dirnotes-cli -c n f; ./dn dirnotes-cli -nd f"));

    [Fact]
    public void The_bundled_SQLite_is_used_when_it_is_there()
    {
        string opened = Ok("touch f; strace -f -e trace=openat dirnotes-cli -c n f 2>&1");
        Assert.Contains("libe_sqlite3.so", opened);
        Assert.DoesNotContain("libsqlite3", opened);
    }

    [Fact]
    public void The_executable_is_position_independent_only_with_PIE() =>
        Assert.Equal(
            File.Exists($"{Shell.Checkout}/artifacts/pie-1"),
            Ok($"readelf -d {Bin}/dirnotes").Contains("PIE")
        );

    [Fact]
    public void The_manual_states_the_oldest_glibc_that_its_symbols_allow()
    {
        Assert.SkipWhen(File.Exists($"{Shell.Checkout}/artifacts/pie-1"), "the figure is for a fixed address");

        // Packed relocations would show as GLIBC_ABI_DT_RELR, which sorts last.
        string newest = Ok(
            $"readelf -V {Bin}/dirnotes {Bin}/*.so | grep -o 'Name: GLIBC_[^ ]*' | cut -d_ -f2- | sort -V | tail -n 1"
        );

        Assert.Contains($"glibc {newest.Trim()} or later", File.ReadAllText($"{Shell.Checkout}/docs/install.md"));
    }

    [Fact]
    public void The_version_is_the_one_in_the_changelog() =>
        Assert.Equal($"dirnotes {Packaging.Built.Release}\n", Ok("dirnotes --version"));

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_fits_the_screen_and_has_an_example_under_every_name(string command)
    {
        Syntax syntax = Registry.Find(command)!;
        foreach (string program in syntax.IsApplet ? [syntax.Name, .. syntax.Aliases] : new[] { syntax.Title })
        {
            string help = Ok($"{program} --help");
            Assert.StartsWith($"{program} - ", help);
            Assert.Contains("\nExample", help);
            Assert.All(help.Split('\n'), line => Assert.True(line.Length <= 80, line));
        }
    }

    [Fact]
    public void Make_says_which_tool_is_missing()
    {
        Sh($"make -s -C {Shell.Checkout} toolchain DOTNET=no-such-dotnet").Failed(2, ".NET 10 SDK is not installed");
        Sh(
                "mkdir p; ln -s /usr/bin/grep p; printf '#!/bin/sh\\necho 10.0.100' > p/dotnet; chmod +x p/dotnet; "
                    + $"PATH=p {Shell.Checkout}/packaging/check-toolchain.sh dotnet"
            )
            .Failed(1, "C toolchain");
    }

    [Fact]
    public void The_demo_runs_every_step_and_leaves_nothing_behind()
    {
        string shown = Ok($"TMPDIR=$PWD {Shell.Checkout}/packaging/demo.sh {Bin}");

        Assert.Contains("$ dirnotes get 2026/flat.txt\nsigned copy, sent in May\n", shown);
        Assert.Contains("$ dirnotes get invoice-7.txt\nboiler service\n", shown);
        Assert.Contains("make install", shown);
        Assert.Equal("", Ok("find . ~ -mindepth 1"));
    }

    [Fact]
    public void The_overview_groups_the_commands_and_gives_the_stand_ins_one_line()
    {
        string help = Ok("dirnotes --help");

        Assert.Matches(@"(?s)Notes:\n  set .*Find:.*Other machines.*More:\n  completions .*\n  man [^\n]*\n\n", help);
        Assert.Single(help.Split('\n'), line => line.Contains("getfattr") || line.Contains("dirnotes-cli"));
    }
}
