using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Tests;

public sealed class HistoryTests
{
    private const long Second = 1_000_000_000;

    [Fact]
    public void An_entry_without_a_fraction_counts_as_the_last_of_its_second()
    {
        // The other line ends at a known fraction, but begins with an entry that may be as late as ours.
        History met = History.Of([At(1, Second), At(2, Second + 400, parent: 1), At(3, Second)]);
        Assert.Equal(3, met.Newest!.Id.Value);
    }

    [Fact]
    public void An_entry_comes_after_its_parent_of_the_same_second()
    {
        History met = History.Of([At(1, Second - 400), At(2, Second), At(3, Second, parent: 2)]);
        Assert.Equal(3, met.Newest!.Id.Value);
    }

    private static Entry At(long id, long utc, params long[] parent) =>
        new(
            new EntryId(id),
            $"text {id}",
            null,
            null,
            new Moment(Instant.FromMicroseconds(utc), 0),
            Array.ConvertAll(parent, each => new EntryId(each))
        );
}
