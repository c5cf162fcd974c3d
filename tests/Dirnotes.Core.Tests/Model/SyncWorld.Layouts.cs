using Dirnotes.Browsing;

namespace Dirnotes.Core.Tests.Model;

/// <summary>
/// Renames and changes of content. A machine catches up before it makes one, so the folder goes through one sequence of
/// layouts, and no two machines rename a file at once. Edits of notes are concurrent with all of them.
/// </summary>
internal sealed partial class SyncWorld
{
    private readonly List<Layout> layouts = [];

    /// <summary>For each file that was made under a name in use, the file that made way for it.</summary>
    private readonly Dictionary<int, int> predecessors = [];

    /// <summary>Pairs of a file and another whose history it may rightly have a copy of.</summary>
    private readonly HashSet<(int File, int Source)> inheritances = [];

    /// <summary>
    /// The names under which some machine has taken a renamed file for a copy, because its old name was in use.
    /// </summary>
    private readonly HashSet<(string Name, int File)> takenForCopies = [];

    /// <summary>Whether the next rename must wait until every machine has caught up.</summary>
    private bool mustSettle;

    private int[] Files =>
        [.. layouts[^1].Slots.Values.Where(slot => slot.Content is not null).Select(slot => slot.File).Order()];

    private Slot NewSlot(int file) => new(file, $"content {++serial} of file {file}", layouts.Count);

    private int FileFor(SyncMachine machine, int choice) => Files[(choice + machines.IndexOf(machine)) % Files.Length];

    private bool IsNoted(int file) => edits.Exists(edit => edit.File == file && edit.IsSure);

    private HashSet<int> SourcesOf(int file) =>
        [
            file,
            .. inheritances
                .Where(pair => pair.File == file)
                .Select(pair => pair.Source)
                .Concat(CopiesBefore(file))
                .SelectMany(SourcesOf),
        ];

    /// <summary>
    /// docs/limits.md has the new file that takes the name of such a copy, and so passes for its save.
    /// </summary>
    private IEnumerable<int> CopiesBefore(int newcomer) =>
        from copy in takenForCopies
        where predecessors.ContainsKey(newcomer) && copy.File < newcomer
        where layouts.Exists(layout => layout.Slots.GetValueOrDefault(copy.Name)?.File == newcomer)
        select copy.File;

    private void Rearrange(SyncMachine machine, Deed deed, int choice)
    {
        // A rename is known by the file's content. If the content changes too, that leaves only elimination, which is
        // sure for one file of a swap.
        Deed[] underWay = [.. layouts.Skip(machines.Min(each => each.Digested) + 1).Select(layout => layout.Deed)];
        bool isChange = deed == Deed.ChangeContent;
        if (mustSettle || (isChange ? underWay is not ([] or [Deed.Swap]) : underWay.Contains(Deed.ChangeContent)))
        {
            Array.ForEach(machines, CatchUp);
            mustSettle = false;
        }

        CatchUp(machine);

        // A move travels only for a file that the logs know, so a file without a note stays where it is.
        int[] noted = Array.FindAll(Files, IsNoted);
        string[] names = [.. noted.Select((_, i) => machine.NamesOf(noted[(choice + i) % noted.Length]).Single())];
        Array.Reverse(names, 1, choice / 12 % 2 * (names.Length - 1));
        if (names.Length < (deed is Deed.Rotate or Deed.MoveOver ? 3 : 2))
        {
            return;
        }

        (string first, string second, string fresh) = (names[0], names[1], $"new{serial}");
        switch (deed)
        {
            case Deed.Move:
                Rename(machine, (first, fresh));
                break;
            case Deed.Swap:
                Rename(machine, (first, fresh), (second, first), (fresh, second));
                machine.Slots.Remove(fresh);
                break;
            case Deed.Rotate:
                Rename(machine, (first, fresh), (second, first), (names[2], second), (fresh, names[2]));
                machine.Slots.Remove(fresh);
                break;
            case Deed.Chain:
                Rename(machine, (first, fresh), (second, first));
                break;
            case Deed.MoveOver:
                Rename(machine, (first, second));
                break;
            case Deed.ReuseName:
                ReuseName(machine, first, fresh, withNote: choice / 24 % 2 == 0);
                break;
            case Deed.ChangeContent:
                ChangeContent(machine, first, inPlace: choice / 24 % 2 == 0);
                break;
        }

        layouts.Add(new Layout(new(machine.Slots), deed));
        machine.Digested = layouts.Count - 1;
        Sync(machine);
        layouts[^1] = layouts[^1] with { Author = machine, LogLength = machine.ReadLog(machine.OwnLog).Length };
    }

    private void Rename(SyncMachine machine, params (string From, string To)[] renames)
    {
        Tell(machine, string.Join("; ", renames.Select(rename => $"mv {rename.From} {rename.To}")));
        foreach ((string from, string to) in renames)
        {
            Disk.Rename(machine.PathOf(from), machine.PathOf(to));
            machine.Slots[to] = machine.Slots[from] with { Version = layouts.Count };
            machine.Slots[from] = machine.Slots[to] with { Content = null };
        }
    }

    private void ReuseName(SyncMachine machine, string name, string away, bool withNote)
    {
        // docs/limits.md has the file that is saved, renamed and replaced, with no repair in between.
        if (machine.Replaced.Contains(name))
        {
            Repair(machine);
        }

        int newcomer = 100 + serial;
        predecessors[newcomer] = machine.Slots[name].File;
        Rename(machine, (name, away));
        Tell(machine, $"echo other content > {name}");

        // Within one tick of the kernel's clock, these steps are those of a save with a backup.
        Disk.WaitForNextTick();
        machine.Slots[name] = NewSlot(newcomer);
        File.WriteAllText(machine.PathOf(name), machine.Slots[name].Content);
        if (withNote)
        {
            Set(machine, newcomer, name, $"start {newcomer}");
        }
    }

    private void ChangeContent(SyncMachine machine, string name, bool inPlace)
    {
        Tell(machine, inPlace ? $"echo other content > {name}" : $"echo other content > new; mv new {name}");
        string content = (machine.Slots[name] = NewSlot(machine.Slots[name].File)).Content!;
        if (inPlace)
        {
            File.WriteAllText(machine.PathOf(name), content);
        }
        else
        {
            machine.Replace(name, content);
        }
    }

    /// <summary>Gives a machine the newest layout and everybody's logs, and has it sync.</summary>
    private void CatchUp(SyncMachine machine)
    {
        if (machine.Digested == layouts.Count - 1 && Files.All(file => !IsNoted(file) || Knows(machine, file)))
        {
            return;
        }

        SyncMachine author = layouts[^1].Author ?? machines[0];
        Quietly($"{machine.Name} gets all the logs, and the files of {author.Name}", () =>
        {
            foreach (SyncMachine owner in machines.Where(owner => owner != machine))
            {
                Carrier.PickUpLog(owner, machine, owner.OwnLog, owner.Name);
                Carrier.DeliverLatest();
            }

            PickUpFiles(author, machine, Manner.Copying);
            Carrier.DeliverLatest();
        });
        Sync(machine);
    }

    private static bool Knows(SyncMachine machine, int file) =>
        machine.Dirnotes.History(machine.PathOf(machine.NamesOf(file).Single())).Length > 0;

    private static bool HasLogOf(SyncMachine machine, Layout layout) =>
        layout.Author is null || machine.ReadLog(layout.Author.OwnLog).Length >= layout.LogLength;

    private void NoteWhatIsDigested(SyncMachine machine)
    {
        for (int next = machine.Digested + 1; next < layouts.Count && HasLogOf(machine, layouts[next]); next++)
        {
            machine.Digested = machine.Has(layouts[next].Slots) ? next : machine.Digested;
        }
    }

    /// <summary>
    /// A new file that takes a noted file's name looks like a save, until the move has come too. Whatever a repair
    /// gives it meanwhile, it may keep a copy of.
    /// </summary>
    private void AllowForNewcomersOn(SyncMachine machine)
    {
        Dictionary<string, Slot> digested = layouts[machine.Digested].Slots;
        bool hasAll = machine.Has(layouts[^1].Slots) && layouts.TrueForAll(layout => HasLogOf(machine, layout));
        foreach ((string name, Slot slot) in machine.Slots.Where(_ => !hasAll))
        {
            if (predecessors.ContainsValue(slot.File) && digested.GetValueOrDefault(name)?.File != slot.File)
            {
                takenForCopies.Add((name, slot.File));
            }

            bool isNewHere = slot.Content is not null && !digested.Values.Any(known => known.File == slot.File);
            if (isNewHere && predecessors.TryGetValue(slot.File, out int predecessor))
            {
                IEnumerable<int> earlier = layouts
                    .Skip(machine.Digested)
                    .Select(layout => layout.Slots.GetValueOrDefault(name)?.File ?? slot.File)
                    .Append(predecessor);
                inheritances.UnionWith(earlier.Where(other => other < slot.File).Select(other => (slot.File, other)));
            }
        }
    }

    /// <summary>
    /// A file's one name on a machine, if no undigested rename has touched that name or brought a second.
    /// </summary>
    private string? UndisturbedName(SyncMachine machine, int file) =>
        machine.NamesOf(file) is [string name]
        && layouts[machine.Digested].Slots.GetValueOrDefault(name) == machine.Slots[name]
            ? name
            : null;

    /// <summary>
    /// Null while nobody could tell which file an edit on this machine is meant for. Before the logs have come, another
    /// file's content at a noted file's name looks just like a save.
    /// </summary>
    private string? NameForEditing(SyncMachine machine, int file)
    {
        if (UndisturbedName(machine, file) is { } name)
        {
            // docs/limits.md has the first note of a file that another machine renames at the same time. A file
            // without a note is not renamed here, and CatchUp brings that first note to whoever renames it later.
            AllowForNewcomersOn(machine);
            return name;
        }

        // A file that has come under a new name may be noted before its move has come. docs/limits.md has the case in
        // which it is then moved again.
        if (layouts[(machine.Digested + 1)..] is [{ Deed: Deed.Move }] && machine.NamesOf(file) is [string arrived])
        {
            mustSettle = true;
            return arrived;
        }

        return null;
    }

    /// <param name="Deed">What led to it.</param>
    private sealed record Layout(Dictionary<string, Slot> Slots, Deed Deed)
    {
        public SyncMachine? Author { get; init; }

        /// <summary>How much of its author's log a machine needs, to have its moves.</summary>
        public int LogLength { get; init; }
    }
}
