using CsCheck;
using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Exchange;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Tests;

public sealed class HistoryMergeTests
{
    [Fact]
    public void Machines_with_any_clocks_keep_their_own_writes_on_top_and_end_equal()
    {
        Gen<(int Machine, int Clock)> steps = Gen.Select(Gen.Int[0, 2], Gen.Int[-2, 5]);
        Seeded.Check(steps.Array[1, 20], 2000, script =>
        {
            History[] machines = [History.Empty, History.Empty, History.Empty];
            long serial = 0;
            foreach ((int machine, int clock) in script)
            {
                History own = machines[machine];
                if (clock < 0)
                {
                    machines[machine] = Merged(own, machines[(machine - clock) % 3]);
                    continue;
                }

                Entry entry = new(
                    new EntryId(++serial * 7919 % 1009),
                    $"text {serial}",
                    "me",
                    "2020-01-01 00:00:00",
                    new Moment(Instant.FromMicroseconds(clock), 0),
                    own.Heads
                );
                machines[machine] = History.Of([.. own.Entries, entry]);
                Assert.Same(entry, machines[machine].Newest);
            }

            List<EntryId> Final(int first) =>
                [
                    .. Merged(Merged(machines[first], machines[(first + 2) % 3]), machines[(first + 1) % 3])
                        .Entries.Select(entry => entry.Id),
                ];
            Assert.Equal(serial, Final(0).Count);
            Assert.Equal([Final(0), Final(0)], [Final(1), Final(2)]);
        });
    }

    [Fact]
    public void Entries_without_ids_merge_to_the_same_from_either_side()
    {
        Gen<List<ForeignNote>> histories = Gen.Select(Seeded.Pick("a", "b", ""), Gen.Int[1, 3])
            .Select(entry => new ForeignNote("f", new Note(entry.Item1, "me", $"2020-01-01 00:00:0{entry.Item2}")))
            .List[1, 4]
            .Select(entries => entries.DistinctBy(entry => entry.Note.Date).OrderBy(entry => entry.Note.Date).ToList());
        Seeded.Check(Gen.Select(histories, histories), 2000, pair =>
        {
            static History Both(List<ForeignNote> ours, List<ForeignNote> theirs) =>
                Merged(Merged(History.Empty, ours), theirs);
            (History here, History there) = (Both(pair.Item1, pair.Item2), Both(pair.Item2, pair.Item1));
            Assert.Equal(
                here.Entries.Select(entry => entry.Id).Order(),
                there.Entries.Select(entry => entry.Id).Order()
            );
            Assert.Equal(here.Newest!.AsWritten, there.Newest!.AsWritten);
        });
    }

    private static History Merged(History ours, History theirs) =>
        theirs.Entries.Count == 0
            ? ours
            : Merged(ours, [.. theirs.Entries.Select(entry => new ForeignNote("f", entry))]);

    private static History Merged(History ours, List<ForeignNote> theirs)
    {
        HistoryMerge merge = new(ours);
        merge.Add(theirs);
        return merge.Merged;
    }
}
