using Dirnotes.Core.Values;

namespace Dirnotes.Core.Tests;

public sealed class HistoryTests
{
    private const long Second = 1_000_000_000;

    [Fact]
    public void The_last_entry_is_tied_with_any_of_its_second_that_it_does_not_follow()
    {
        // The other line ends at a known fraction, but begins with an entry that may be as late as ours.
        History met = History.Of([At(1, Second), At(2, Second + 400, parent: 1)], [At(3, Second)]);
        Assert.Equal((3L, true), (met.Newest!.Id.Value, met.IsTied));
    }

    [Fact]
    public void An_entry_does_not_tie_with_its_own_ancestors()
    {
        History met = History.Of([At(1, Second - 400)], [At(2, Second), At(3, Second, parent: 2)]);
        Assert.Equal((3L, false), (met.Newest!.Id.Value, met.IsTied));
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
