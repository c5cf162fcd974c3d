using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Tests.Model;

/// <summary>A file's name on one machine, and when it got that. The sync tool lets the later name win.</summary>
internal sealed record Place(string Name, int Version);

/// <summary>One machine of the model of sync: a database, and a copy of the folder with a few files.</summary>
internal sealed class SyncMachine : IReporter, IDisposable
{
    public const int Files = 3;

    private readonly Notebook notebook;
    private readonly LogFolder logs;

    public SyncMachine(string home)
    {
        Folder = $"{home}/folder";
        Directory.CreateDirectory($"{Folder}/.dirnotes");
        notebook = SyncedNotes.Open(new Settings { Database = new BytePath($"{home}/db") }, _ => null, this);
        logs = new LogFolder(new BytePath(Folder));
        for (int file = 0; file < Files; file++)
        {
            Places[file] = new Place($"f{file}", 0);
            File.WriteAllText(PathOf(file), $"content {file}");
        }
    }

    public string Folder { get; }

    public Place[] Places { get; } = new Place[Files];

    public FileInfo[] Logs => new DirectoryInfo($"{Folder}/.dirnotes").GetFiles("*.jsonl");

    public string? OwnLog =>
        new Membership(notebook).Find(logs) is { } folder ? logs.PathOf(folder.Log).NameText : null;

    public void Warn(string message) => Assert.Fail(message);

    public void Fail(Failure failure) => Assert.Fail(failure.Message);

    public void Dispose() => notebook.Dispose();

    public XattrFile AttributesOf(int file) => XattrFile.At(PathOf(file));

    /// <summary>What the database and the attributes hold, without what the logs would add.</summary>
    public NotedFile ReadStored(int file)
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return new NoteLookup(notebook, tables, new DiskView(notebook.Variables)).Examine(Locate(file));
    }

    public NotedFile Read(int file) => new NoteReader(notebook, Depth.History).Read([Locate(file)], Details.Tags)[0];

    /// <summary>An edit with dirnotes, at a date by this machine's clock. Returns the text.</summary>
    public string Write(int file, Field kind, string date, Func<string?, string> change)
    {
        string text = "";
        new NoteWriter(notebook) { Field = kind }.Write([Locate(file)], noted =>
        {
            text = change(noted.State.Shown(Home.Attributes)?.Text);
            return new Revision(new Note(text, "user", date));
        });
        notebook.Logs!.Publish();
        return text;
    }

    /// <summary>
    /// An edit with Dolphin, which changes one attribute and leaves the others. Returns the text, unless it stays.
    /// </summary>
    public string? WriteOutside(int file, Field kind, Func<string?, string> change)
    {
        string name = kind == Field.Note ? "user.xdg.comment" : "user.xdg.tags";
        AttributesOf(file).TryGetText(name, out string? before);
        string text = change(before);
        if (text == "")
        {
            AttributesOf(file).TryRemove(name);
        }
        else
        {
            AttributesOf(file).SetText(name, text);
        }

        return text == (before ?? "") ? null : text;
    }

    public bool HasLostStamp(int file, Field kind)
    {
        bool HasStamp(string name) => AttributesOf(file).Contains($"user.xdg.{name}.stamp");
        bool hasTagEntries = ReadStored(file).In(Field.Tags).History.Newest is not null;
        return !HasStamp("comment") || (kind == Field.Tags && hasTagEntries && !HasStamp("tags"));
    }

    /// <summary>
    /// Whether a file came under a new name, and was recorded here beside the record of its old name.
    /// </summary>
    public bool IsNotedAnew(int file)
    {
        using Transaction tables = notebook.Database.BeginRead()!;
        bool IsIt(KnownFile known) => known.Notes.Holds($"start {file}");
        return tables.NamesWithin(logs.Root).Count(name => tables.FilesAt(name).Exists(IsIt)) > 1;
    }

    public void Move(int file, Place place)
    {
        File.Move(PathOf(file), $"{Folder}/{place.Name}");
        Places[file] = place;
    }

    /// <summary>Makes a new inode without attributes, as an editor does, or a tool that knows no renames.</summary>
    public void Replace(int file, Place place)
    {
        File.Delete(PathOf(file));
        Places[file] = place;
        File.WriteAllText(PathOf(file), $"content {file}");
    }

    public void Repair() =>
        new RepairRunner(notebook).Apply(RepairSurvey.Plan(notebook, new Scope(logs.Root)), _ => { });

    public SyncOutcome Sync() => new AskedSync(notebook, logs).Run();

    private string PathOf(int file) => $"{Folder}/{Places[file].Name}";

    private LocatedFile Locate(int file) => Locator.One(new BytePath(PathOf(file)));
}
