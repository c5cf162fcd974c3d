using CsCheck;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Tests.Model;

/// <summary>
/// Three machines with wrong clocks edit, tag and move at random, while a simulated sync tool carries files and logs
/// between them. The model knows which file is which, and every edit that was made.
/// </summary>
public sealed class SyncModelTests : Scratch
{
    private static readonly int[] ClockErrors = [-3600, 0, 86_400];

    private readonly List<Edit> edits = [];
    private SyncMachine[] machines = [];
    private Carrier carrier = new(Carrying.Never);
    private int plays;
    private int serial;

    public SyncModelTests() => Mount("tmpfs", "ram");

    private enum Deed
    {
        Edit,
        LongEdit,
        Clear,
        Tag,
        Untag,
        OutsideEdit,
        OutsideClear,
        OutsideTag,
        OutsideUntag,
        Move,
        Save,
        Repair,
        Sync,
        PickUpLogs,
        PickUpFile,
        Deliver,
        CarryAllFiles,
    }

    /// <summary>MODEL_CASES is the number of scripts for each kind of sync tool, and MODEL_FIRST skips some.</summary>
    [Theory]
    [InlineData(Carrying.Never)]
    [InlineData(Carrying.Always)]
    [InlineData(Carrying.WhenSmall)]
    [InlineData(Carrying.Sometimes)]
    public void Machines_agree_and_fall_silent_and_have_no_entry_without_an_edit(Carrying carrying)
    {
        Seeded.Check(
            Gen.Select(Gen.Enum<Deed>(), Gen.Int[0, 2], Gen.Int[0, 35], (deed, machine, choice) =>
                new Step(deed, machine, choice)
            ).Array[15, 60],
            Seeded.Setting("MODEL_CASES") ?? 60,
            script => Seeded.PlayAndShorten(script, steps => Play(carrying, steps)),
            first: (Seeded.Setting("MODEL_FIRST") ?? 0) + ((int)carrying * 2500)
        );
    }

    /// <summary>
    /// Two machines move one file at once, and two note it as a new file under the names that reach them.
    /// </summary>
    [Fact]
    public void A_file_that_is_noted_anew_under_the_names_of_two_concurrent_moves_ends_with_one_history() =>
        Play(
            Carrying.WhenSmall,
            [
                new(Deed.Move, 2, 31),
                new(Deed.Edit, 2, 16),
                new(Deed.CarryAllFiles, 2, 11),
                new(Deed.Tag, 1, 28),
                new(Deed.Move, 0, 34),
                new(Deed.CarryAllFiles, 0, 13),
                new(Deed.Edit, 2, 10),
                new(Deed.Tag, 0, 19),
                new(Deed.Sync, 2, 0),
            ]
        );

    private static string Describe(NotedFile file)
    {
        static string Short(string? text) => text?.TrimEnd('.') ?? "";
        static string Line(Entry entry) =>
            $"\n  {entry.Field} {entry.Id} '{Short(entry.Text)}' by {entry.Author} after "
            + $"{EntryId.Spell([.. entry.Parents.Order()])}";
        return $"'{Short(file.State.InAttributes?.Text)}' '{file.Tags.InAttributes?.Text}'"
            + string.Concat(file.Fields.SelectMany(each => each.History.Entries).Select(Line));
    }

    private void Play(Carrying carrying, Step[] script)
    {
        string directory = $"{Work}/ram/{++plays}";
        serial = 0;
        machines =
        [
            .. Enumerable.Range(0, ClockErrors.Length).Select(number => new SyncMachine($"{directory}/{number}")),
        ];
        carrier = new Carrier(carrying);
        edits.Clear();

        // A move travels only for a file that the logs know.
        for (int file = 0; file < SyncMachine.Files; file++)
        {
            Write(0, file, Field.Note, _ => $"start {file}");
        }

        Exchange(rounds: 1);
        Array.ForEach(script, Do);
        carrier.DeliverAll();
        Exchange(rounds: 3);

        long size = SizeOfLogs();
        Exchange(rounds: 1);
        Assert.Equal(size, SizeOfLogs());
        for (int file = 0; file < SyncMachine.Files; file++)
        {
            NotedFile[] copies = Array.ConvertAll(machines, machine => machine.ReadStored(file));
            List<string> versions = [.. copies.Select(Describe).Distinct()];
            Assert.True(versions.Count == 1, string.Join('\n', copies.Select(Describe)));
            Assert.False(copies.Any(copy => copy.State.Differs || copy.Tags.Differs), versions[0]);
            CheckEntries(file, copies[0]);
            CheckEntries(file, copies[0].In(Field.Tags));
        }

        Array.ForEach(machines, machine => machine.Dispose());
        Directory.Delete(directory, recursive: true);
    }

    /// <summary>Each entry uses up one edit, and no edit is left that was sure to be recorded.</summary>
    private void CheckEntries(int file, NotedFile noted)
    {
        (Field kind, History history) = (noted.Field, noted.History);
        List<Edit> unused =
        [
            .. edits.Where(edit => edit.File == file && edit.Field == kind).OrderBy(edit => !edit.IsSure),
        ];
        foreach (Entry entry in history.Entries)
        {
            // An outside edit of tags that have no stamp is recorded together with the tags that it did not see.
            Edit? edit = entry.Author is null
                ? unused.Find(each => each.Date is null && (each.Text == entry.Text || kind == Field.Tags))
                : unused.Find(each => each.Date == entry.Date && each.Text == entry.Text);
            Assert.True(edit is not null, $"no edit made {entry.Id} in {Describe(noted)}");
            unused.Remove(edit);
        }

        Assert.False(unused.Exists(edit => edit.IsSure), $"{unused.FirstOrDefault()} is not in {Describe(noted)}");
    }

    private void Do(Step step)
    {
        (Deed deed, int number, int choice) = step;
        (SyncMachine machine, SyncMachine other) = (machines[number], machines[(number + 1 + (choice % 2)) % 3]);
        (int file, string tag, string text) = (choice % SyncMachine.Files, $"t{choice / 12}", $"text {++serial}");
        switch (deed)
        {
            case Deed.Edit:
                Write(number, file, Field.Note, _ => text);
                break;
            case Deed.LongEdit:
                Write(number, file, Field.Note, _ => text.PadRight(1100, '.'));
                break;
            case Deed.Clear:
                Write(number, file, Field.Note, _ => "");
                break;
            case Deed.Tag:
                Write(number, file, Field.Tags, had => TagSet.Union(had, tag));
                break;
            case Deed.Untag:
                Write(number, file, Field.Tags, had => TagSet.Merge(tag, had, null));
                break;
            case Deed.OutsideEdit:
                WriteOutside(machine, file, Field.Note, _ => text, isNoticed: choice % 2 == 0);
                break;
            case Deed.OutsideClear:
                WriteOutside(machine, file, Field.Note, _ => "", isNoticed: choice % 2 == 0);
                break;
            case Deed.OutsideTag:
                WriteOutside(machine, file, Field.Tags, had => TagSet.Union(had, tag), isNoticed: choice % 2 == 0);
                break;
            case Deed.OutsideUntag:
                WriteOutside(
                    machine,
                    file,
                    Field.Tags,
                    had => TagSet.Merge(tag, had, null),
                    isNoticed: choice % 2 == 0
                );
                break;

            // docs/limits.md has the move of a file that has come without its history, and was noted as a new one.
            case Deed.Move when machine.ReadStored(file).History.Holds($"start {file}") && !machine.IsNotedAnew(file):
                machine.Move(file, new Place($"moved{serial}", serial));
                machine.Sync();
                break;
            case Deed.Save:
                machine.Replace(file, machine.Places[file]);
                machine.Sync();
                break;
            case Deed.Repair:
                machine.Repair();
                break;
            case Deed.Sync:
                SyncAndCheckPreview(machine);
                break;
            case Deed.PickUpLogs:
                carrier.PickUpLogs(machine, other);
                break;
            case Deed.PickUpFile:
                carrier.PickUpFile(machine, other, file, replaces: choice / 6 % 3 == 0, drops: choice >= 18);
                break;
            case Deed.Deliver:
                carrier.Deliver(choice);
                carrier.Deliver(choice / 2);
                break;
            case Deed.CarryAllFiles:
                PickUpFiles(machine, other);
                for (int each = 0; each < SyncMachine.Files; each++)
                {
                    carrier.DeliverLatest();
                }

                break;
        }
    }

    /// <summary>
    /// A read shows what a sync would leave. The repair comes first, because only that finds a file that was copied.
    /// </summary>
    private static void SyncAndCheckPreview(SyncMachine machine)
    {
        string Shown(int file)
        {
            NotedFile noted = machine.Read(file);
            string? note = noted.State.Shown(Values.Home.Attributes)?.Text.TrimEnd('.');
            return $"{note}|{noted.Tags.Shown(Values.Home.Attributes)?.Text}";
        }

        machine.Repair();
        string[] before = [.. Enumerable.Range(0, SyncMachine.Files).Select(Shown)];
        machine.Sync();
        Assert.Equal(before, Enumerable.Range(0, SyncMachine.Files).Select(Shown));
    }

    private void Write(int number, int file, Field kind, Func<string?, string> change)
    {
        const long Start = 1_800_000_000;
        string date = new Moment(Instant.FromSeconds(Start + ++serial + ClockErrors[number]), 0).Date;
        string text = machines[number].Write(file, kind, date, change);

        // A clearing or a change of tags that changes nothing leaves no entry.
        edits.Add(new Edit(file, kind, text, date, IsSure: kind == Field.Note && text != ""));
    }

    /// <param name="isNoticed">
    /// Whether a repair follows at once. Otherwise the sync tool may overwrite the edit first.
    /// </param>
    private void WriteOutside(SyncMachine machine, int file, Field kind, Func<string?, string> change, bool isNoticed)
    {
        // A tool that cannot carry the long note would overwrite this edit with no value at all, under the long note's
        // own stamp. Nothing tells that from a clearing.
        isNoticed |= machine.Read(file).State.InAttributes?.Text.Length > 1024;
        bool hasLostStamp = machine.HasLostStamp(file, kind);
        if (machine.WriteOutside(file, kind, change) is { } text)
        {
            // docs/limits.md has the edit that follows a save which dropped the attributes. Each machine may record it.
            for (int twin = 1; hasLostStamp && twin < machines.Length; twin++)
            {
                edits.Add(new Edit(file, kind, text, Date: null, IsSure: false));
            }
            edits.Add(new Edit(file, kind, text, Date: null, IsSure: isNoticed && kind == Field.Note && text != ""));
        }

        if (isNoticed)
        {
            machine.Repair();
        }
    }

    private void PickUpFiles(SyncMachine from, SyncMachine to)
    {
        for (int file = 0; file < SyncMachine.Files; file++)
        {
            carrier.PickUpFile(from, to, file, replaces: false, drops: false);
        }
    }

    /// <summary>Each machine in turn syncs, and its logs and files go to the others.</summary>
    private void Exchange(int rounds)
    {
        foreach (SyncMachine from in Enumerable.Repeat(machines, rounds).SelectMany(all => all))
        {
            from.Sync();
            foreach (SyncMachine to in machines.Where(to => to != from))
            {
                carrier.PickUpLogs(from, to);
                PickUpFiles(from, to);
            }

            carrier.DeliverAll();
        }

        Array.ForEach(machines, machine => machine.Sync());
    }

    private long SizeOfLogs() =>
        machines.Sum(machine => machine.Logs.Where(log => log.Name == machine.OwnLog).Sum(log => log.Length));

    private sealed record Step(Deed Deed, int Machine, int Choice)
    {
        public override string ToString() =>
            $"{Deed}(machine {Machine}, file {Choice % SyncMachine.Files}, choice {Choice})";
    }

    /// <param name="Date">Null for an edit in another program.</param>
    /// <param name="IsSure">Whether the history must have it in the end.</param>
    private sealed record Edit(int File, Field Field, string Text, string? Date, bool IsSure);
}
