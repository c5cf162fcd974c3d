namespace Dirnotes.Core.Tests.Model;

internal enum Deed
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

    Swap,
    Chain,
    Rotate,
    ReuseName,
    MoveOver,
    ChangeContent,
    PickUpName,
    CarryByRenaming,

    InterruptedEdit,
    InterruptedClear,
    InterruptedTag,
}

/// <param name="Choice">Its remainders pick the file, the other machine and the deed's variant.</param>
internal sealed record SyncStep(Deed Deed, int Machine, int Choice)
{
    public override string ToString() => $"{Deed}:{Machine}:{Choice}";
}

/// <summary>
/// Three machines that share a folder. The model knows which file is which, and every edit that was made.
/// </summary>
internal sealed partial class SyncWorld(string directory, Carrying carrying, List<string> lines) : IDisposable
{
    private static readonly int[] ClockErrors = [-3600, 0, 86_400];

    private readonly List<Edit> edits = [];
    private SyncMachine[] machines = [];
    private int serial;
    private bool isQuiet;
    private bool hasTornLine;

    private Carrier Carrier => field ??= new Carrier(carrying, Tell);

    public void Dispose() => Directory.Delete(directory, recursive: true);

    public void Play(SyncStep[] script)
    {
        layouts.Add(new Layout(Enumerable.Range(0, 3).ToDictionary(file => $"f{file}", NewSlot), Deed.Sync));
        machines = [.. "ABC".Select(name => new SyncMachine($"{name}", $"{directory}/{name}", layouts[0].Slots))];
        Quietly($"A, B and C share f0, f1 and f2, with the notes 'start 0' to 'start 2'. Attributes: {carrying}", () =>
        {
            foreach (int file in Files)
            {
                Set(machines[0], file, $"f{file}", $"start {file}");
            }

            Exchange(rounds: 1);
        });
        Array.ForEach(script, Do);
        Carrier.DeliverAll();
        Quietly("three times, each machine syncs, and its logs and files go to the others", () => Exchange(rounds: 3));

        string logs = OwnLogs();
        Quietly("once more", () => Exchange(rounds: 1));
        Assert.True(logs == OwnLogs(), $"the logs still grow: from {logs} to {OwnLogs()} bytes");
        foreach (int file in Files)
        {
            Check(file, machines[0].NamesOf(file).Single());
        }

        // A torn line may be reported, and so may a rename that has only partly arrived.
        string[] warnings = [.. machines.SelectMany(machine => machine.Dirnotes.Warnings)];
        bool mayWarn = hasTornLine || layouts.Exists(layout => layout.Deed >= Deed.Swap);
        Assert.True(mayWarn || warnings is [], $"dirnotes warned: {string.Join('\n', warnings)}");
    }

    private static string Describe(SyncMachine machine, string name) =>
        $"{machine.Dirnotes.Get(machine.PathOf(name))}, in the attributes {Disk.InAttributes(machine.PathOf(name))}"
        + string.Concat(machine.Dirnotes.History(machine.PathOf(name)).Select(change => $"\n    {change}"));

    private void Tell(string line)
    {
        if (!isQuiet)
        {
            lines.Add(line);
        }
    }

    private void Tell(SyncMachine machine, string command) => Tell($"{machine.Name}$ {command}");

    /// <summary>Many steps that are told as one line.</summary>
    private void Quietly(string summary, Action steps)
    {
        Tell($"# {summary}");
        (bool wasQuiet, isQuiet) = (isQuiet, true);
        steps();
        isQuiet = wasQuiet;
    }

    private void Check(int file, string name)
    {
        string[] views = Array.ConvertAll(machines, machine => Describe(machine, name));
        Assert.True(
            views.Distinct().Count() == 1,
            $"the machines differ on {name}:\n"
                + string.Join('\n', machines.Zip(views, (each, view) => $"{each.Name}: {view}"))
        );

        string path = machines[0].PathOf(name);
        (Shown shown, Change[] history) = (machines[0].Dirnotes.Get(path), machines[0].Dirnotes.History(path));
        void Holds(bool condition, string otherwise) => Assert.True(condition, $"{name} {otherwise}: {views[0]}");
        Holds(shown == Disk.InAttributes(path), "has other attributes than it shows");
        Holds(
            (shown.Note ?? "") == (history.LastOrDefault(change => !change.IsTags)?.Text ?? ""),
            "does not show its newest note"
        );

        // Each entry uses up one edit, and no edit is left that was sure to be recorded.
        HashSet<int> sources = SourcesOf(file);
        List<Edit> all = edits.FindAll(edit => sources.Contains(edit.File));
        List<Edit> unused = [.. all.OrderBy(edit => !(edit.IsSure && edit.File == file))];
        foreach (Change change in history)
        {
            // An outside edit of tags may be recorded together with tags that it did not see.
            Edit? edit = unused.Find(each =>
                (each.IsTags, each.Text, each.Date) == (change.IsTags, change.Text, change.Date)
            )
                ?? unused.Find(each =>
                    each.IsTags == change.IsTags && each.Date is null && (each.Text == change.Text || each.IsTags)
                );
            bool isMerge = change is { IsTags: true, Parents.Length: > 1 };
            Holds(edit is not null || isMerge, $"has the entry {change.Id}, which no edit of it made");
            if (edit is not null && !(isMerge && edit.Date is null))
            {
                unused.Remove(edit);
            }
        }

        Edit? lost = unused.Find(edit => edit.IsSure && edit.File == file);
        Holds(lost is null, $"has lost the edit '{Script.Short(lost?.Text)}'");

        string[] tags = Shown.Names(shown.Tags);
        Holds(tags.All(tag => sources.Any(source => tag.EndsWith($"-of-{source}"))), "has another file's tag");
        if (sources.Count == 1 && !all.Exists(edit => edit.MayRemoveTags))
        {
            IEnumerable<string> given = all.Where(edit => edit.IsTags).SelectMany(edit => Shown.Names(edit.Text));
            Holds(!given.Except(tags).Any(), "has lost a tag that nobody removed");
        }
    }

    private void Do(SyncStep step)
    {
        (Deed deed, int number, int choice) = step;
        (SyncMachine machine, SyncMachine other) = (machines[number], machines[(number + 1 + (choice / 5 % 2)) % 3]);
        int file = FileFor(machine, choice);
        serial++;
        switch (deed)
        {
            case Deed.Move or (>= Deed.Swap and <= Deed.ChangeContent):
                Rearrange(machine, deed, choice);
                break;
            case Deed.Repair:
                Repair(machine);
                break;
            case Deed.Sync:
                SyncAndCheckReads(machine);
                break;
            case Deed.PickUpLogs:
                PickUpLogs(machine, other);
                break;
            case Deed.PickUpFile:
                // The file's new name travels together with the deletion of its old ones.
                string[] names = [.. machine.Slots.Where(pair => pair.Value.File == file).Select(pair => pair.Key)];
                Manner manner = choice / 10 % 3 == 0 ? Manner.Replacing : Manner.Copying;
                Carrier.PickUpFiles(machine, other, names, manner, drops: choice >= 360);
                break;
            case Deed.PickUpName:
                string one = machine.Slots.Keys.ElementAt(choice % machine.Slots.Count);
                Carrier.PickUpFiles(machine, other, [one], Manner.Copying, drops: choice >= 360);
                break;
            case Deed.Deliver:
                Carrier.Deliver(choice);
                Carrier.Deliver(choice / 7);
                break;
            case Deed.CarryAllFiles or Deed.CarryByRenaming:
                PickUpFiles(machine, other, deed == Deed.CarryAllFiles ? Manner.Copying : Manner.Renaming);
                Carrier.DeliverLatest();
                break;
            default:
                if (NameForEditing(machine, file) is { } name)
                {
                    DoToFile(machine, file, name, deed, choice);
                }

                break;
        }
    }

    private void DoToFile(SyncMachine machine, int file, string name, Deed deed, int choice)
    {
        (string tag, string text) = ($"t{choice / 240}-of-{file}", $"text {serial}");
        (bool isNoticed, int stage) = (choice / 12 % 2 == 0, choice / 24);
        string[] tags = Shown.Names(Disk.InAttributes(machine.PathOf(name)).Tags);
        switch (deed)
        {
            case Deed.Edit or Deed.LongEdit or Deed.Clear:
                Set(
                    machine,
                    file,
                    name,
                    deed == Deed.Edit ? text
                        : deed == Deed.Clear ? ""
                        : text.PadRight(1100, '.')
                );
                break;
            case Deed.Tag or Deed.Untag:
                Tag(machine, file, name, tag, adds: deed == Deed.Tag);
                break;
            case Deed.InterruptedEdit or Deed.InterruptedClear:
                Interrupt(machine, name, Disk.OfNote, stage, () =>
                    Set(machine, file, name, deed == Deed.InterruptedEdit ? text : "")
                );
                break;
            case Deed.InterruptedTag:
                Interrupt(machine, name, [Disk.Tags], stage, () => Tag(machine, file, name, tag, adds: true));
                break;
            case Deed.OutsideEdit or Deed.OutsideClear:
                WriteOutside(machine, file, name, Disk.Note, deed == Deed.OutsideEdit ? text : "", isNoticed);
                break;
            case Deed.OutsideTag or Deed.OutsideUntag:
                IEnumerable<string> wanted = deed == Deed.OutsideTag ? tags.Union([tag]) : tags.Except([tag]);
                WriteOutside(machine, file, name, Disk.Tags, string.Join(',', wanted.Order()), isNoticed);
                break;
            case Deed.Save:
                Tell(machine, $"cp {name} new; mv new {name}");
                machine.Replace(name, machine.Slots[name].Content!);
                Sync(machine);
                break;
        }
    }

    private string DateOn(SyncMachine machine) =>
        DateTime
            .UnixEpoch.AddSeconds(1_800_000_000 + ++serial + ClockErrors[machines.IndexOf(machine)])
            .ToString("yyyy-MM-dd HH:mm:ss");

    private void Set(SyncMachine machine, int file, string name, string text)
    {
        Tell(machine, text == "" ? $"dirnotes clear {name}" : $"dirnotes set '{Script.Short(text)}' {name}");
        string date = DateOn(machine);
        machine.Dirnotes.Set([machine.PathOf(name)], text, date);
        Shown shown = machine.Dirnotes.Get(machine.PathOf(name));
        Assert.True((shown.Note ?? "") == text, $"{name} now shows {shown}");

        // A clearing that changes nothing may leave no entry.
        edits.Add(new Edit(file, IsTags: false, text, date, IsSure: text != ""));
    }

    private void Tag(SyncMachine machine, int file, string name, string tag, bool adds)
    {
        Tell(machine, $"dirnotes {(adds ? "tag" : "untag")} {tag} {name}");
        string date = DateOn(machine);
        Action<string, string, string?> command = adds ? machine.Dirnotes.Tag : machine.Dirnotes.Untag;
        command(machine.PathOf(name), tag, date);
        Shown shown = machine.Dirnotes.Get(machine.PathOf(name));
        Assert.True(Shown.Names(shown.Tags).Contains(tag) == adds, $"{name} now shows {shown}");
        edits.Add(new Edit(file, IsTags: true, shown.Tags ?? "", date, IsSure: false) { MayRemoveTags = !adds });
    }

    /// <summary>
    /// A write commits to the database, appends to the log, and sets the attributes, in that order. This lets a write
    /// finish, and then puts back what a kill at some stage would have left untouched.
    /// </summary>
    private void Interrupt(SyncMachine machine, string name, string[] attributes, int stage, Action write)
    {
        Dictionary<string, byte[]> earlier = Disk.Attributes(machine.PathOf(name));
        byte[] log = machine.ReadLog(machine.OwnLog);
        write();

        stage %= attributes.Length + 3;
        string[] written = attributes[..Math.Max(0, stage - 2)];
        Disk.PutBack(machine.PathOf(name), earlier, written);
        machine.Dirnotes.LoseReceipts();
        if (stage < 2)
        {
            byte[] whole = machine.ReadLog(machine.OwnLog);
            int length = stage == 0 ? log.Length : (log.Length + whole.Length) / 2;
            File.WriteAllBytes(machine.PathOfLog(machine.OwnLog), whole[..length]);
            hasTornLine |= stage == 1;
        }

        // A new value under the old stamp may reach another machine before its log line. There, nothing tells it from
        // an edit in Dolphin, so it may become a second entry with the same text.
        if (written.Length > 0 && carrying != Carrying.Never)
        {
            int twins = Disk.HasStamp(machine.PathOf(name)) ? 1 : machines.Length - 1;
            edits.AddRange(Enumerable.Repeat(edits[^1] with { Date = null, IsSure = false }, twins));
        }

        string[] moments = ["before the log", "half-way through the log", "before the attributes"];
        Tell($"#   killed {(stage < 3 ? moments[stage] : $"just after {written[^1]}")}");
    }

    /// <summary>An edit with Dolphin, which changes one attribute and leaves the others.</summary>
    /// <param name="isNoticed">
    /// Whether a repair follows at once. Otherwise the sync tool may overwrite the edit first.
    /// </param>
    private void WriteOutside(SyncMachine machine, int file, string name, string attribute, string text, bool isNoticed)
    {
        (string path, bool isTags) = (machine.PathOf(name), attribute == Disk.Tags);
        Shown before = Disk.InAttributes(path);
        if (text == ((isTags ? before.Tags : before.Note) ?? ""))
        {
            return;
        }

        // A tool that cannot carry the long note would overwrite this edit with no value at all, under the long note's
        // own stamp. Nothing tells that from a clearing.
        isNoticed |= before.Note?.Length > 1024;

        // docs/limits.md has the edit of a value that has no stamp, as after a save. Each machine may record it.
        bool hasLostTags = isTags && before.Tags is null && machine.Dirnotes.Get(path).Tags is not null;
        Edit edit = new(file, isTags, text, Date: null, IsSure: false) { MayRemoveTags = isTags };
        edits.AddRange(Enumerable.Repeat(edit, Disk.HasStamp(path) && !hasLostTags ? 0 : machines.Length - 1));
        edits.Add(edit with { IsSure = isNoticed && !isTags && text != "" });

        Tell(machine, text == "" ? $"setfattr -x {attribute} {name}" : $"setfattr -n {attribute} -v '{text}' {name}");
        if (text == "")
        {
            Disk.At(path).Remove(attribute);
        }
        else
        {
            Disk.At(path).SetText(attribute, text);
        }

        if (isNoticed)
        {
            Repair(machine);
        }
    }

    private void Repair(SyncMachine machine)
    {
        Tell(machine, "dirnotes repair");
        AllowForNewcomersOn(machine);
        machine.Dirnotes.Repair(machine.Folder);
        machine.Replaced.Clear();
    }

    private void Sync(SyncMachine machine)
    {
        Tell(machine, "dirnotes sync");
        AllowForNewcomersOn(machine);
        machine.Dirnotes.Sync(machine.Folder);
        machine.Replaced.Clear();
        NoteWhatIsDigested(machine);
    }

    /// <summary>
    /// A read shows what a sync would leave. The repair comes first, because only that finds a file that was copied.
    /// </summary>
    private void SyncAndCheckReads(SyncMachine machine)
    {
        string[] names = [.. Files.Select(file => UndisturbedName(machine, file)).OfType<string>()];
        string Reads() =>
            string.Join(", ", names.Select(name => $"{name} {machine.Dirnotes.Get(machine.PathOf(name))}"));

        Repair(machine);
        string before = Reads();
        Sync(machine);
        Assert.True(before == Reads(), $"before the sync, reads showed\n{before}\nand now they show\n{Reads()}");
    }

    private void PickUpLogs(SyncMachine from, SyncMachine to)
    {
        foreach (SyncMachine owner in machines.Where(each => each != to && File.Exists(from.PathOfLog(each.OwnLog))))
        {
            Carrier.PickUpLog(from, to, owner.OwnLog, owner.Name);
        }
    }

    private void PickUpFiles(SyncMachine from, SyncMachine to, Manner manner) =>
        Carrier.PickUpFiles(from, to, [.. from.Slots.Keys], manner);

    /// <summary>Each machine in turn syncs, and its log and files go to the others.</summary>
    private void Exchange(int rounds)
    {
        foreach (SyncMachine from in Enumerable.Repeat(machines, rounds).SelectMany(all => all))
        {
            Sync(from);
            foreach (SyncMachine to in machines.Where(to => to != from))
            {
                Carrier.PickUpLog(from, to, from.OwnLog, from.Name);
                Carrier.DeliverLatest();
                PickUpFiles(from, to, Manner.Copying);
                Carrier.DeliverLatest();
            }
        }

        Array.ForEach(machines, Sync);
    }

    /// <summary>
    /// The length of each log on its own machine. A machine that began a second log would be noticed too.
    /// </summary>
    private string OwnLogs()
    {
        Assert.All(machines, machine => Assert.Equal(machines.Length, machine.Logs.Length));
        return string.Join('+', machines.Select(machine => machine.ReadLog(machine.OwnLog).Length));
    }

    /// <param name="Date">Null for an edit in another program.</param>
    /// <param name="IsSure">Whether the history must have it in the end.</param>
    private sealed record Edit(int File, bool IsTags, string Text, string? Date, bool IsSure)
    {
        public bool MayRemoveTags { get; init; }
    }
}
