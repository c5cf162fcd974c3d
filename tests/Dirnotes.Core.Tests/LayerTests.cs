using System.Text.RegularExpressions;

namespace Dirnotes.Core.Tests;

public sealed partial class LayerTests
{
    /// <summary>From the bottom up, as docs/architecture.md lists them.</summary>
    private static readonly string[] Layers =
    [
        "Values",
        "Text",
        "Interop",
        "Files",
        "Config",
        "Storage",
        "Identification",
        "Notes",
        "Transfers",
        "Search",
        "Repair",
        "Formats",
        "Exchange",
        "Sync",
        "Watching",
        "Browsing",
    ];

    private static readonly string Core = $"{Shell.Checkout}/src/Dirnotes.Core";

    [Fact]
    public void Every_folder_of_Core_has_its_place() =>
        Assert.Equal(Layers.Order(), Directory.GetDirectories(Core).Select(Path.GetFileName).Order());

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

    /// <summary>A using, or a name that is qualified with its folder.</summary>
    [GeneratedRegex(
        @"(?:Dirnotes\.Core\.|\bCore\.|(?<![.\w])(?=(?:Identification|Transfers|Exchange|Browsing|Storage|Interop|Formats)\.[A-Z]))(\w+)"
    )]
    private static partial Regex Reference();
}
