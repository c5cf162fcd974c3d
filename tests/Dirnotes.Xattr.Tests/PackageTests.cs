using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Dirnotes.Xattr.Tests;

public sealed partial class PackageTests : Scratch
{
    [Fact]
    public void The_manuals_example_runs_against_the_packed_library_in_a_new_project()
    {
        MatchCollection blocks = CodeBlock().Matches(File.ReadAllText($"{Shell.Checkout}/docs/library.md"));
        File.WriteAllText(
            $"{Work}/example.txt",
            blocks.First(block => block.Groups[1].Value == "csharp").Groups[2].Value
        );

        // Packing uses the real home's package cache. Installing uses a fresh one, where no earlier build of this
        // version lies.
        Result packed = Shell.Run(
            $"dotnet pack src/Dirnotes.Xattr -c Release --no-build -o {Work}/feed",
            Shell.Checkout
        );
        Assert.True(packed.Status == 0, packed.Out);
        Variables["PATH"] = Environment.GetEnvironmentVariable("PATH")!;
        Variables["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1";
        Result ran = Sh(
            $"""
            dotnet new console --no-restore -o app >&2; cd app; cp ../example.txt Program.cs
            echo '<configuration><packageSources><clear /><add key="feed" value="../feed" />
            </packageSources></configuration>' > nuget.config
            dotnet add package Dirnotes.Xattr >&2
            dotnet build --disable-build-servers -o out >&2; dotnet out/app.dll
            """,
            seconds: 300
        );
        Assert.Equal(blocks.First(block => block.Groups[1].Value == "text").Groups[2].Value, ran.Warned());

        using ZipArchive package = ZipFile.OpenRead(Directory.GetFiles($"{Work}/feed").Single());
        Assert.NotNull(package.GetEntry("lib/net10.0/Dirnotes.Xattr.xml"));
        Assert.DoesNotContain(
            "<dependency ",
            new StreamReader(package.GetEntry("Dirnotes.Xattr.nuspec")!.Open()).ReadToEnd()
        );
    }

    [GeneratedRegex(@"```(\w+)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
