namespace Dirnotes.Core.Tests.Model;

/// <summary>What a simulated sync tool does with attributes.</summary>
public enum Carrying
{
    /// <summary>It knows none, like git or a FAT stick.</summary>
    Never,

    /// <summary>It makes the receiver's the same as the sender's, like <c>rsync -X</c>.</summary>
    Always,

    /// <summary>The same, but it does not see a value of over 1,024 bytes on either side, like Syncthing.</summary>
    WhenSmall,

    /// <summary>Two tools are in use, and one of them drops all attributes.</summary>
    Sometimes,
}

/// <summary>
/// A simulated sync tool, which knows files by their names. What it picks up from one machine reaches another later,
/// and in any order.
/// </summary>
internal sealed class Carrier(Carrying carrying, Action<string> tell)
{
    private const int Largest = 1024;

    private readonly List<(int Number, string What, Action Deliver)> underWay = [];
    private int parcels;

    public void PickUpLog(SyncMachine from, SyncMachine to, string name, string whose)
    {
        byte[] content = from.ReadLog(name);
        Add(from, to, $"the log of {whose}", () => DeliverLog(to, name, content));
    }

    /// <param name="drops">Whether it is the turn of the tool that drops attributes.</param>
    public void PickUpFiles(SyncMachine from, SyncMachine to, string[] names, Manner manner, bool drops = false)
    {
        drops &= carrying == Carrying.Sometimes;
        Parcel[] files = Array.ConvertAll(names, name => new Parcel(
            name,
            from.Slots[name],
            drops || from.Slots[name].Content is null ? [] : Visible(from.PathOf(name))
        ));
        string what = string.Join(' ', files.Select(file => file.Slot.Content is null ? $"-{file.Name}" : file.Name));
        Add(from, to, $"{what} ({manner}{(drops ? ", no attributes" : "")})", () => DeliverFiles(to, files, manner));
    }

    /// <summary>Delivers one of the things that are under way, counting round.</summary>
    public void Deliver(int choice)
    {
        if (underWay.Count > 0)
        {
            int index = choice % underWay.Count;
            (int number, string what, Action deliver) = underWay[index];
            underWay.RemoveAt(index);
            tell($"# parcel {number} arrives: {what}");
            deliver();
        }
    }

    public void DeliverLatest() => Deliver(underWay.Count - 1);

    public void DeliverAll()
    {
        while (underWay.Count > 0)
        {
            DeliverLatest();
        }
    }

    /// <summary>A late copy of a log may replace a longer one, except on the machine that writes it.</summary>
    private static void DeliverLog(SyncMachine to, string name, byte[] content)
    {
        if (name != to.OwnLog && !(File.Exists(to.PathOfLog(name)) && to.ReadLog(name).SequenceEqual(content)))
        {
            File.WriteAllBytes(to.PathOfLog(name), content);
        }
    }

    private void Add(SyncMachine from, SyncMachine to, string what, Action deliver)
    {
        underWay.Add((++parcels, $"{from.Name} -> {to.Name}: {what}", deliver));
        tell($"# parcel {parcels} leaves: {underWay[^1].What}");
    }

    private void DeliverFiles(SyncMachine to, Parcel[] files, Manner manner)
    {
        files = Array.FindAll(files, file =>
            file.Slot.Version >= (to.Slots.GetValueOrDefault(file.Name)?.Version ?? 0)
        );
        bool IsNew(Parcel file) => manner == Manner.Replacing || file.Slot != to.Slots.GetValueOrDefault(file.Name);

        // The old inodes wait outside the folder, since another name may be about to get one of them.
        Dictionary<string, string> waiting = [];
        foreach (Parcel file in files.Where(IsNew))
        {
            if (to.Slots.GetValueOrDefault(file.Name)?.Content is { } content)
            {
                Disk.Rename(to.PathOf(file.Name), waiting[content] = $"{to.Home}/{content}");
            }
        }

        foreach (Parcel file in files)
        {
            if (file.Slot.Content is { } content)
            {
                if (IsNew(file) && manner == Manner.Renaming && waiting.Remove(content, out string? old))
                {
                    Disk.Rename(old, to.PathOf(file.Name));
                }
                else if (IsNew(file))
                {
                    to.Replace(file.Name, content);
                }

                SetVisible(to.PathOf(file.Name), file.Attributes);
            }

            to.Slots[file.Name] = file.Slot;
        }

        waiting.Values.ToList().ForEach(File.Delete);
    }

    private void SetVisible(string path, Dictionary<string, byte[]> attributes)
    {
        foreach (string name in Visible(path).Keys.Except(attributes.Keys))
        {
            Disk.At(path).Remove(name);
        }

        foreach ((string name, byte[] value) in attributes)
        {
            Disk.At(path).Set(name, value);
        }
    }

    private Dictionary<string, byte[]> Visible(string path) =>
        carrying == Carrying.Never
            ? []
            : Disk.Attributes(path)
                .Where(attribute => carrying != Carrying.WhenSmall || attribute.Value.Length <= Largest)
                .ToDictionary();

    private sealed record Parcel(string Name, Slot Slot, Dictionary<string, byte[]> Attributes);
}

/// <summary>Which names get a new inode when files arrive.</summary>
internal enum Manner
{
    /// <summary>Those whose content has changed, as with rsync.</summary>
    Copying,

    /// <summary>All, as after a change of their modification times.</summary>
    Replacing,

    /// <summary>Those whose content is not here yet. Other files are renamed, as Dropbox does.</summary>
    Renaming,
}
