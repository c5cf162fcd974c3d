using Dirnotes.Browsing;
using Dirnotes.Core.Identification;

namespace Dirnotes.Core.Tests;

public sealed class EvidenceTests
{
    [Fact]
    public void The_manual_prints_the_kinds_of_evidence_in_their_order()
    {
        IEnumerable<string> printed = File.ReadLines($"{Shell.Checkout}/docs/repair.md")
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .Where(cells => cells.Length > 2 && int.TryParse(cells[1], out _) && cells[2].StartsWith('`'))
            .Select(cells => cells[2].Trim('`'));
        Assert.Equal(Enum.GetNames<Evidence>(), printed);
    }
}
