using Dirnotes.Tests.Watching;

namespace Dirnotes.Tests.Carriers;

/// <summary>A folder that is shared with release 1.1.0, which is on machine three.</summary>
[Trait("Category", "Carriers")]
public sealed class OlderReleaseTests : TwoMachines
{
    private static readonly string Released = $"{Shell.Checkout}/artifacts/format-3/dist/bin";

    public OlderReleaseTests()
    {
        Assert.SkipUnless(
            Directory.Exists(Released),
            "needs the git history, from which make test builds the older release"
        );
        Ok("mkdir three; cp -r one/folder three");
        On("three", $"PATH={Released}:$PATH; dirnotes sync").Warned();
    }

    [Fact]
    public void Notes_tags_moves_and_prunings_cross_both_ways_without_a_warning()
    {
        On("one", "dirnotes set second a; dirnotes tag x a; dirnotes mv a c; dirnotes tag mine b").Quiet();
        Old("dirnotes set theirs b; dirnotes sync");
        Assert.Equal("second\nx\n", Old($"{Fetch("one")}; dirnotes sync >/dev/null; dirnotes get c; dirnotes tags c"));

        Old("dirnotes append third c; dirnotes tag y c; mv c sub/d; dirnotes sync");
        On("one", Fetch("three")).Quiet();
        Assert.Equal("second; third\ntheirs\nx\ny\n", On("one", "dirnotes get sub/d b; dirnotes tags sub/d").Quiet());

        On("one", "dirnotes sync; dirnotes mv b e; dirnotes prune -y --history").Quiet();
        Assert.Equal(
            "theirs\nmine\n",
            Old($"{Fetch("one")}; dirnotes sync >/dev/null; dirnotes status; dirnotes get e; dirnotes tags e")
        );
    }

    private static string Fetch(string from) =>
        $"rsync -rc --delete --exclude .dirnotes ../../{from}/folder/ .; rsync -rtu ../../{from}/folder/.dirnotes .";

    private string Old(string script) => On("three", $"PATH={Released}:$PATH; {script}").Quiet();
}
