namespace Dirnotes.Core.Tests.Model;

/// <summary>What a sync tool knows of one name. It lets the higher version win.</summary>
/// <param name="File">The model's number for the file that has the name, or that had it last.</param>
/// <param name="Content">Null when the name was deleted.</param>
internal sealed record Slot(int File, string? Content, int Version);

/// <summary>One machine of the model of sync: a database, and a copy of the folder with a few files.</summary>
internal sealed class SyncMachine
{
    public SyncMachine(string name, string home, Dictionary<string, Slot> slots)
    {
        (Name, Home, Slots, Dirnotes) = (name, home, new(slots), new Driver(home));
        Directory.CreateDirectory(Folder);
        foreach ((string file, Slot slot) in slots)
        {
            File.WriteAllText(PathOf(file), slot.Content);
        }

        Dirnotes.Sync(Folder);
        Dirnotes.Warnings.Clear();
        OwnLog = Assert.Single(Logs).Name;
    }

    public string Name { get; }

    public string Home { get; }

    public string Folder => $"{Home}/folder";

    public Driver Dirnotes { get; }

    public Dictionary<string, Slot> Slots { get; }

    public string OwnLog { get; }

    public FileInfo[] Logs => new DirectoryInfo($"{Folder}/.dirnotes").GetFiles("*.jsonl");

    /// <summary>The number of the last layout for which a sync here has had both the files and the logs.</summary>
    public int Digested { get; set; }

    /// <summary>The names that have got a new inode since the last repair or sync.</summary>
    public HashSet<string> Replaced { get; } = [];

    public string PathOf(string name) => $"{Folder}/{name}";

    public string PathOfLog(string name) => $"{Folder}/.dirnotes/{name}";

    public byte[] ReadLog(string name) => File.Exists(PathOfLog(name)) ? File.ReadAllBytes(PathOfLog(name)) : [];

    /// <summary>While a rename has only partly arrived, a file may have no name, or two.</summary>
    public string[] NamesOf(int file) =>
        [.. Slots.Where(pair => pair.Value.File == file && pair.Value.Content is not null).Select(pair => pair.Key)];

    public bool Has(Dictionary<string, Slot> layout) => layout.All(Slots.Contains) && layout.Count == Slots.Count;

    /// <summary>Puts a new inode without attributes at a name, as an editor or a sync tool does.</summary>
    public void Replace(string name, string content)
    {
        File.WriteAllText($"{Home}/new", content);
        Disk.Rename($"{Home}/new", PathOf(name));
        Replaced.Add(name);
    }
}
