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

/// <summary>A simulated sync tool. What it picks up from one machine reaches another later, and in any order.</summary>
internal sealed class Carrier(Carrying carrying)
{
    private const int Largest = 1024;

    private readonly List<Action> underWay = [];

    public void PickUpLogs(SyncMachine from, SyncMachine to)
    {
        foreach (FileInfo log in from.Logs)
        {
            byte[] content = File.ReadAllBytes(log.FullName);
            underWay.Add(() => DeliverLog(to, log.Name, content));
        }
    }

    /// <param name="replaces">
    /// Whether the file arrives as a new inode even where it has not moved, as after a change of content.
    /// </param>
    /// <param name="drops">Whether it is the turn of the tool that drops attributes.</param>
    public void PickUpFile(SyncMachine from, SyncMachine to, int file, bool replaces, bool drops)
    {
        Place place = from.Places[file];
        Dictionary<string, byte[]> attributes = carrying == Carrying.Sometimes && drops ? [] : Visible(from, file);
        underWay.Add(() => DeliverFile(to, file, place, replaces, attributes));
    }

    /// <summary>Delivers one of the things that are under way, counting round.</summary>
    public void Deliver(int choice)
    {
        if (underWay.Count > 0)
        {
            int index = choice % underWay.Count;
            Action delivery = underWay[index];
            underWay.RemoveAt(index);
            delivery();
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
        string path = $"{to.Folder}/.dirnotes/{name}";
        if (name != to.OwnLog && !(File.Exists(path) && File.ReadAllBytes(path).SequenceEqual(content)))
        {
            File.WriteAllBytes(path, content);
        }
    }

    private void DeliverFile(
        SyncMachine to,
        int file,
        Place place,
        bool replaces,
        Dictionary<string, byte[]> attributes
    )
    {
        if (place.Version < to.Places[file].Version)
        {
            return;
        }

        if (replaces || place != to.Places[file])
        {
            to.Replace(file, place);
        }

        foreach (string name in Visible(to, file).Keys.Except(attributes.Keys))
        {
            to.AttributesOf(file).Remove(name);
        }

        foreach ((string name, byte[] value) in attributes)
        {
            to.AttributesOf(file).Set(name, value);
        }
    }

    private Dictionary<string, byte[]> Visible(SyncMachine machine, int file) =>
        carrying == Carrying.Never
            ? []
            : machine
                .AttributesOf(file)
                .GetAll()
                .Where(attribute => carrying != Carrying.WhenSmall || attribute.Value.Length <= Largest)
                .ToDictionary();
}
