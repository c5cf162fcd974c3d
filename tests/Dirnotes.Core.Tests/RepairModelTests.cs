using CsCheck;
using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Tests;

/// <summary>Random edits of notes, mixed with what other programs do to files, against a model of whose note is whose.</summary>
public sealed class RepairModelTests : Scratch
{
    private enum Move
    {
        Set,
        SetLarge,
        Clear,
        SetAttribute,
        Rename,
        RenameBack,
        MoveByUs,
        MoveOver,
        Swap,
        Save,
        CopyAndDelete,
        CopyWithAttributes,
        Delete,
        RenameDirectory,
        Repair,
    }

    [Fact]
    public void No_text_is_lost_and_no_note_lands_on_an_unrelated_file()
    {
        int run = 0;
        Gen<Move> moves = Gen.Frequency((3, Gen.Const(Move.Set)), (1, Gen.Const(Move.Repair)), (15, Gen.Enum<Move>()));
        Seeded.Check(Gen.Select(moves, Gen.Int[0, 99], Gen.Int[0, 99]).Array[10, 30], 250, script =>
        {
            using World world = new($"{Work}/{run++}");
            Array.ForEach(script, step => world.Do(step.Item1, step.Item2, step.Item3));
            world.Do(Move.Repair, 0, 0);
        });
    }

    private sealed class Thing(string path)
    {
        public string Path { get; set; } = path;

        public string? FormerPath { get; set; }

        public bool IsLink { get; init; }

        /// <summary>The texts that may show on it: its own, its copies', and those of a file whose place it took as an editor's save would.</summary>
        public HashSet<string> Related { get; init; } = [];

        public string? Note { get; set; }

        /// <summary>Whether its inode is on record, so that a repair must find exactly its note.</summary>
        public bool IsTracked { get; set; }
    }

    private sealed class World : IReporter, IDisposable
    {
        private const int TooLargeForAttributes = 66_000;

        private readonly string root;
        private readonly Notebook notebook;
        private readonly List<Thing> things = [];
        private readonly HashSet<string> written = [];
        private string directory;
        private int serial;

        public World(string place)
        {
            root = $"{place}/tree";
            directory = Directory.CreateDirectory($"{root}/d").FullName;
            notebook = new Notebook(new Settings { Database = new BytePath($"{place}/db") }, _ => null, this);
        }

        public void Warn(string message) => Assert.Contains("database only", message);

        public void Fail(Failure failure) => Assert.Fail(failure.Message);

        public void Dispose() => notebook.Dispose();

        public void Do(Move move, int first, int second)
        {
            while (things.Count < 4)
            {
                things.Add(new Thing(FreshPath()) { IsLink = things.Count == 1 });
                if (things[^1].IsLink)
                {
                    File.CreateSymbolicLink(things[^1].Path, $"target {serial}");
                }
                else
                {
                    File.WriteAllText(things[^1].Path, $"content {serial}");
                }
            }

            (Thing thing, Thing other) = (things[first % things.Count], things[second % things.Count]);
            switch (move)
            {
                case Move.Set or Move.SetLarge or Move.Clear:
                    Note(
                        thing,
                        move == Move.Clear
                            ? null
                            : $"text {++serial}".PadRight(move == Move.SetLarge ? TooLargeForAttributes : 0)
                    );
                    new NoteWriter(notebook).Set([Locator.One(new BytePath(thing.Path))], thing.Note ?? "");
                    written.Add(thing.Note ?? "");
                    thing.IsTracked = true;
                    break;
                case Move.SetAttribute when !thing.IsLink:
                    Note(thing, $"foreign {++serial}");
                    new BytePath(thing.Path).Attributes().SetText(Settings.DefaultAttribute, thing.Note!);
                    break;
                case Move.Rename:
                    thing.FormerPath = thing.Path;
                    Rename(thing, FreshPath());
                    break;
                case Move.RenameBack
                    when thing.FormerPath is { } former
                        && Directory.Exists(Path.GetDirectoryName(former))
                        && !things.Exists(each => each.Path == former):
                    Rename(thing, former);
                    break;
                case Move.MoveByUs:
                    Transfer transfer = new(notebook, TransferKind.Move);
                    transfer.Run(
                        transfer.Plan([new BytePath(thing.Path)], new BytePath(thing.Path = FreshPath())),
                        null,
                        default
                    );
                    break;
                case Move.MoveOver when thing != other:
                    Rename(thing, other.Path);
                    things.Remove(other);
                    Mingle(thing, other);
                    break;
                case Move.Swap when thing != other:
                    (string here, string there) = (thing.Path, other.Path);
                    Rename(thing, FreshPath());
                    Rename(other, here);
                    Rename(thing, there);
                    Mingle(thing, other);
                    Mingle(other, thing);
                    break;
                case Move.Save or Move.CopyAndDelete when !thing.IsLink:
                    string copy = FreshPath();
                    File.WriteAllText(copy, move == Move.Save ? $"content {serial}" : File.ReadAllText(thing.Path));
                    File.Delete(thing.Path);
                    (thing.Path, thing.IsTracked, string old) = (copy, false, thing.Path);
                    Rename(thing, move == Move.Save ? old : copy);
                    break;
                case Move.CopyWithAttributes when !thing.IsLink:
                    things.Add(new Thing(FreshPath()) { Related = thing.Related });
                    File.WriteAllText(things[^1].Path, File.ReadAllText(thing.Path));
                    AttributeCopy.All(new BytePath(thing.Path), new BytePath(things[^1].Path));
                    break;
                case Move.Delete:
                    File.Delete(thing.Path);
                    things.Remove(thing);
                    break;
                case Move.RenameDirectory:
                    string renamed = $"{root}/d{++serial}";
                    Directory.Move(directory, renamed);
                    things.ForEach(each => each.Path = each.Path.Replace($"{directory}/", $"{renamed}/"));
                    directory = renamed;
                    break;
                case Move.Repair:
                    RepairAndCheck();
                    break;
            }
        }

        private static void Note(Thing thing, string? text)
        {
            thing.Note = text;
            thing.Related.Add(text ?? "");
        }

        private static void Rename(Thing thing, string path)
        {
            Interop.FileSystem.Rename(new BytePath(thing.Path), new BytePath(path), replace: true);
            thing.Path = path;
        }

        private static void Mingle(Thing mover, Thing displaced) => mover.Related.UnionWith(displaced.Related);

        private string FreshPath() => $"{(++serial % 2 == 0 ? root : directory)}/f{serial}";

        private void RepairAndCheck()
        {
            new Mender(notebook).Apply(new RepairPlan(notebook, new BytePath(root)), _ => { });
            foreach (Thing thing in things)
            {
                NoteState state = notebook.Read(Locator.One(new BytePath(thing.Path)));
                bool fits = !thing.IsLink && !(state.InDatabase?.Text.Length >= TooLargeForAttributes);
                if (thing.IsTracked)
                {
                    Assert.Equal(
                        (fits ? thing.Note : null, thing.Note),
                        (state.InAttributes?.Text, state.InDatabase?.Text)
                    );
                }
                else if (state.InAttributes is { } note)
                {
                    Assert.Contains(note.Text, thing.Related);
                }

                // From here on it is on record, with whatever it may rightly have been given.
                if (!thing.IsTracked && !state.Differs && state.InAttributes is { } given)
                {
                    (thing.Note, thing.IsTracked) = (given.Text, true);
                }

                written.Add(thing.IsTracked ? thing.Note ?? "" : "");
            }

            Assert.Equal(
                "",
                string.Concat(
                    new RepairPlan(notebook, new BytePath(root))
                        .Steps.Where(step => step.IsCertain)
                        .Select(step => $"{step.Label} {step.From?.NameText} {step.Path.NameText} {step.Remedy};")
                )
            );
            using Storage.Transaction? tables = notebook.Database.BeginRead();
            HashSet<string> kept =
            [
                "",
                .. tables
                    ?.History.NewestWithin(BytePath.Root)
                    .SelectMany(row => tables.History.Of(row.Name))
                    .Select(entry => entry.Text!)
                    ?? [],
            ];
            Assert.Subset(kept, written);
        }
    }
}
