using System.Text.RegularExpressions;
using Dirnotes.Browsing;

namespace Dirnotes.Core.Tests;

public sealed partial class LayerTests
{
    /// <summary>From the bottom up, as docs/architecture.md lists them.</summary>
    private static readonly string[] Layers =
    [
        "Values",
        "Config",
        "Storage",
        "Logs",
        "Identification",
        "LogTraffic",
        "Notes",
        "Repair",
        "Sync",
        "Watching",
    ];

    private static readonly string Core = $"{Shell.Checkout}/src/Dirnotes.Core";

    [Fact]
    public void Every_folder_of_Core_has_its_place() =>
        Assert.DoesNotContain(Directory.GetFiles(Core, "*.cs", SearchOption.AllDirectories), file =>
            Path.GetDirectoryName(file) != Core && !Layers.Any(layer => file.StartsWith($"{Core}/{layer}/"))
        );

    [Fact]
    public void A_folder_uses_only_those_below_it()
    {
        IEnumerable<string> upwards =
            from layer in Layers
            from file in Directory.GetFiles($"{Core}/{layer}", "*.cs", SearchOption.AllDirectories)
            from used in Reference().Matches(File.ReadAllText(file)).Select(match => match.Groups[1].Value)
            where Array.IndexOf(Layers, used) > Array.IndexOf(Layers, layer)
            select $"{layer}/{Path.GetFileName(file)} uses {used}";
        Assert.Empty(upwards);
    }

    /// <summary>A using, or a type that is qualified with its folder.</summary>
    [GeneratedRegex(@"(?:\bDirnotes\.Core\.|\bnew |cref="")(\w+)[.;]")]
    private static partial Regex Reference();
}
