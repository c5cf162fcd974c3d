using System.Runtime.InteropServices;
using Dirnotes.Browsing;

namespace Dirnotes.Tests.Headers;

/// <summary>
/// Compiles what the C# code assumes about each system as static assertions, against that system's real headers. The
/// values come from the compiled C# by reflection, so the two cannot drift apart.
/// </summary>
[Trait("Category", "Headers")]
public sealed class HeaderTests : Scratch
{
    [Theory]
    [InlineData("x86_64-freebsd", Architecture.X64)]
    [InlineData("aarch64-freebsd", Architecture.Arm64)]
    [InlineData("x86_64-linux-gnu.2.34", Architecture.X64)]
    [InlineData("aarch64-linux-gnu.2.34", Architecture.Arm64)]
    public void Every_constant_offset_and_signature_agrees_with_the_headers(string target, Architecture processor)
    {
        Assumptions assumptions = new(target.Contains("freebsd"), processor);

        Assert.Equal("", Compile(target, assumptions.All()).Err);
    }

    [Fact]
    public void What_holds_for_Linux_fails_against_FreeBSD()
    {
        string errors = Compile("x86_64-freebsd", new Assumptions(isFreeBsd: false, Architecture.X64).OfPlatform()).Err;

        Assert.Contains("LinuxPlatform.CloseOnExec", errors);
    }

    [Fact]
    public void A_signature_with_too_narrow_a_parameter_fails() =>
        Assert.Contains(
            "static assertion failed",
            Compile("x86_64-freebsd", ["static_assert(fits(lseek, \"8484\") && fits(lseek, \"8444\"));"]).Err
        );

    [Fact]
    public void No_constant_of_an_Interop_folder_is_left_unchecked() => Assert.Empty(Assumptions.UnlistedConstants());

    private Result Compile(string target, IEnumerable<string> assertions)
    {
        string prelude = File.ReadAllText($"{Shell.Checkout}/tests/Dirnotes.Tests/Headers/prelude.hpp");
        File.WriteAllLines($"{Work}/check.cpp", [prelude, .. assertions]);
        return Sh(
            $"{Shell.Checkout}/artifacts/zig/bin/zig cc -target {target} -std=c++20 -ferror-limit=0 -c check.cpp"
        );
    }
}
