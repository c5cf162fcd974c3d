using CsCheck;
using Dirnotes.Core.Basics.Config;
using Dirnotes.Core.Basics.Files;
using Dirnotes.Core.Basics.Interop;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Core.Keeping.Identification;
using Dirnotes.Core.Keeping.Notes;
using Dirnotes.Core.Unattended.Sync;

namespace Dirnotes.Core.Tests.Model;

/// <summary>Three machines with wrong clocks edit, tag, move and exchange at random. The model knows which file is which.</summary>
public sealed class SyncModelTests : Scratch
{
    private const int Files = 3;
    private int serial;

    public SyncModelTests() => Mount("tmpfs", "ram");

    private enum Deed
    {
        Edit,
        Clear,
        Tag,
        Untag,
        Move,
        Save,
        Sync,
        SendLogs,
        SendFiles,
    }

    /// <summary>MODEL_CASES runs more scripts than the usual few.</summary>
    [Fact]
    public void They_end_equal_with_every_text_on_its_own_file() =>
        Seeded.Check(
            Gen.Select(Gen.Enum<Deed>(), Gen.Int[0, 2], Gen.Int[0, 11], (deed, machine, choice) =>
                (deed, machine, choice)
            ).Array[10, 40],
            int.TryParse(Environment.GetEnvironmentVariable("MODEL_CASES"), out int cases) ? cases : 100,
            Play
        );

    private void Play((Deed Deed, int Machine, int Choice)[] script)
    {
        serial++;
        Machine[] machines =
        [
            .. new[] { -3600, 0, 86_400 }.Select(skew => new Machine($"{Work}/ram/{serial}/{skew}", skew)),
        ];
        List<(int File, string Text)> written = [];

        // A move travels only for a file that the logs know.
        foreach (int file in Enumerable.Range(0, Files))
        {
            machines[0].Write(file, Field.Note, _ => $"start {file}");
        }

        Settle(machines);
        foreach ((Deed deed, int index, int choice) in script)
        {
            Do(deed, machines[index], machines[(index + 1 + (choice % 2)) % 3], choice, written);
        }

        Settle(machines);
        foreach (int file in Enumerable.Range(0, Files))
        {
            NotedFile[] copies = Array.ConvertAll(machines, machine => machine.Read(file));
            Assert.Single(
                copies.Select(copy => (copy.State.InAttributes?.Text, copy.Tags.InAttributes?.Text)).Distinct()
            );
            Assert.Single(
                copies.Select(copy => string.Join('|', copy.History.Entries.Select(entry => entry.Text))).Distinct()
            );
            Assert.Equal(
                written.Where(each => each.File == file).Select(each => each.Text).Append($"start {file}").Order(),
                copies[0].History.Entries.Select(entry => entry.Note?.Text).OfType<string>().Order()
            );
        }

        Array.ForEach(machines, machine => machine.Dispose());
        Directory.Delete($"{Work}/ram/{Path.GetFileName(Path.GetDirectoryName(machines[0].Home))}", recursive: true);
    }

    private void Do(Deed deed, Machine machine, Machine other, int choice, List<(int File, string Text)> written)
    {
        (int file, string tag) = (choice % Files, $"t{choice / 4}");
        switch (deed)
        {
            case Deed.Edit:
                written.Add((file, $"text {++serial}"));
                machine.Write(file, Field.Note, _ => written[^1].Text);
                break;
            case Deed.Clear:
                machine.Write(file, Field.Note, _ => "");
                break;
            case Deed.Tag:
                machine.Write(file, Field.Tags, had => TagSet.Union(had, tag));
                break;
            case Deed.Untag:
                machine.Write(file, Field.Tags, had => TagSet.Merge(tag, had, null));
                break;
            // docs/limits.md has the move of a file that has come without its history.
            case Deed.Move when machine.Read(file).History.Holds($"start {file}"):
                machine.Move(file, $"moved{++serial}", serial);
                break;
            case Deed.Save:
                machine.Replace(file, machine.Places[file]);
                machine.Sync();
                break;
            case Deed.Sync:
                machine.Sync();
                break;
            case Deed.SendLogs:
                machine.SendLogs(other);
                break;
            case Deed.SendFiles:
                machine.SendFiles(other);
                break;
        }
    }

    private static void Settle(Machine[] machines)
    {
        foreach (Machine from in Enumerable.Repeat(machines, 3).SelectMany(all => all))
        {
            from.Sync();
            foreach (Machine to in machines.Where(to => to != from))
            {
                from.SendLogs(to);
                from.SendFiles(to);
            }
        }

        Array.ForEach(machines, machine => machine.Sync());
    }

    private sealed class Machine : IReporter, IDisposable
    {
        private readonly Notebook notebook;
        private readonly int skew;

        public Machine(string home, int skew)
        {
            (Home, this.skew) = (home, skew);
            Directory.CreateDirectory($"{home}/folder/.dirnotes");
            notebook = new Notebook(new Settings { Database = new BytePath($"{home}/db") }, _ => null, this);
            Places = [.. Enumerable.Range(0, Files).Select(file => (Name: $"f{file}", Version: 0))];
            Enumerable.Range(0, Files).ToList().ForEach(file => File.WriteAllText(PathOf(file), $"content {file}"));
        }

        public string Home { get; }

        /// <summary>Each file's name here, and when it got that. The sync tool lets the later name win.</summary>
        public (string Name, int Version)[] Places { get; }

        public void Warn(string message) => Assert.Fail(message);

        public void Fail(Failure failure) => Assert.Fail(failure.Message);

        public void Dispose() => notebook.Dispose();

        public NotedFile Read(int file) =>
            new NoteReader(notebook, Depth.History).Read([Locate(file)], Details.Tags)[0];

        public void Write(int file, Field kind, Func<string?, string> change)
        {
            Moment now = new(LocalTime.Now.Utc + (skew * Moment.PerSecond), 0);
            Entry Next(NotedFile noted) =>
                new(
                    Membership.NewId(),
                    change(noted.State.Shown(Basics.Values.Home.Attributes)?.Text),
                    "user",
                    now.Date,
                    now,
                    noted.History.Heads
                )
                {
                    Field = kind,
                };

            new NoteWriter(notebook) { Field = kind, Depth = Depth.History }.Write(
                [Locate(file)],
                noted => new Revision(Note: null) { Merged = [Next(noted)] }
            );
        }

        public void Move(int file, string name, int version)
        {
            File.Move(PathOf(file), $"{Home}/folder/{name}");
            Places[file] = (name, version);
            Sync();
        }

        /// <summary>As a tool does that knows neither renames nor attributes.</summary>
        public void Replace(int file, (string Name, int Version) place)
        {
            File.Delete(PathOf(file));
            Places[file] = place;
            File.WriteAllText(PathOf(file), $"content {file}");
        }

        public void Sync() => new FolderSync(notebook, new LogFolder(new BytePath($"{Home}/folder"))).Run();

        public void SendLogs(Machine to)
        {
            foreach (FileInfo log in new DirectoryInfo($"{Home}/folder/.dirnotes").GetFiles())
            {
                FileInfo there = new($"{to.Home}/folder/.dirnotes/{log.Name}");
                if (!there.Exists || there.Length < log.Length)
                {
                    log.CopyTo(there.FullName, overwrite: true);
                }
            }
        }

        public void SendFiles(Machine to)
        {
            foreach (
                int file in Enumerable.Range(0, Files).Where(file => to.Places[file].Version < Places[file].Version)
            )
            {
                to.Replace(file, Places[file]);
            }
        }

        private string PathOf(int file) => $"{Home}/folder/{Places[file].Name}";

        private LocatedFile Locate(int file) => Locator.One(new BytePath(PathOf(file)));
    }
}
