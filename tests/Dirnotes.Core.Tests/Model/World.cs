using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Tests.Model;

/// <summary>A few files on two volumes, what is done to them, and what must hold after each step.</summary>
internal sealed partial class World : IReporter, IDisposable
{
    private const int TooLargeForAttributes = 66_000;
    private const int OtherVolume = 3;

    private readonly string[] roots;
    private readonly string[] directories;
    private readonly Notebook notebook;
    private readonly List<Thing> things = [];
    private readonly List<Ghost> ghosts = [];

    /// <summary>Every text that the database must hold.</summary>
    private readonly HashSet<string> written = [];
    private readonly List<string> log = [];
    private int serial;

    /// <summary>The notes that were also given as a tag, which must then go wherever the note goes.</summary>
    private readonly HashSet<string> tagged = [];
    private readonly bool tagsToo;

    public World(string first, string second, bool tagsToo)
    {
        this.tagsToo = tagsToo;
        Shell.Run($"btrfs -q subvolume create {first}; mkdir -p {first}/tree/{{d,e}} {second}/tree", "/").Quiet();
        roots = [first, second];
        directories = [$"{first}/tree", $"{first}/tree/d", $"{first}/tree/e", $"{second}/tree"];
        notebook = new Notebook(
            new Settings { Database = new BytePath($"{second}/db") },
            name => name == "HOME" ? second : null,
            this
        );
    }

    public void Warn(string message) => Assert.Contains("database only", message);

    public void Fail(Failure failure) => Assert.Fail(failure.Message);

    public void Dispose()
    {
        notebook.Dispose();
        Shell
            .Run(
                $"btrfs -q subvolume delete {roots[0]}/snapshot* 2>/dev/null || true; "
                    + $"btrfs -q subvolume delete {roots[0]}; rm -r {roots[1]}",
                "/"
            )
            .Quiet();
    }

    public void Do(Step step)
    {
        while (things.Count < 3)
        {
            Create(FreeSpot(step.First + things.Count), isSymlink: things.Count == 1, NewContent());
        }

        (Thing thing, Thing other) = (things[step.First % things.Count], things[step.Second % things.Count]);
        string before = $"{step.Act} {thing.Spot} ({other.Spot})";
        Apply(step, thing, other);
        IEnumerable<string> after = things.Select(each => $"{string.Join('=', each.Spots)}:{each.Note?.TrimEnd()}");
        log.Add($"{before} => {string.Join(' ', after)}");
        LetGhostsPass();
        ForgetPromisesAfter(step.Act);
        things.ForEach(Check);
        Assert.True(
            Texts().IsSupersetOf(written),
            $"lost: {string.Join(", ", written.Except(Texts()))}\n{string.Join('\n', log)}"
        );
    }

    private static string TagFor(string note) => note.Replace(" ", "");

    private static BytePath Bytes(string path) => new(path);

    private string PathOf(Spot spot) => $"{directories[spot.Directory]}/{spot.Name}";

    private string PathOf(Thing thing) => PathOf(thing.Spot);

    private NotedFile Read(Spot spot, Depth depth = Depth.History) =>
        new NoteReader(notebook, depth).Read([Locator.One(Bytes(PathOf(spot)))], Details.Signature | Details.Tags)[0];

    /// <summary>From so few names that they are used again and again.</summary>
    private Spot FreeSpot(int number, int? directory = null)
    {
        Spot spot = new(directory ?? number % directories.Length, $"f{number / directories.Length % 3}");
        return things.Exists(thing => thing.Spots.Contains(spot)) ? spot with { Name = $"g{++serial}" } : spot;
    }

    private void LetGhostsPass()
    {
        // With other links than it was recorded with, and a newcomer at its name, it looks like what a save left
        // behind.
        foreach (Thing thing in things.FindAll(thing => thing is { IsRecorded: true, Spots.Count: > 1 }))
        {
            if (
                things.Exists(other => other != thing && thing.RecordedAt.Overlaps(other.Spots))
                && thing.RecordedAt.Count != thing.Spots.Count
            )
            {
                ghosts.Add(new Ghost(thing));
                thing.IsRecorded = false;
                thing.LoseTrack();
            }
        }

        foreach (Thing thing in things)
        {
            foreach (Ghost ghost in ghosts.Concat(things.SelectMany(each => each.Versions)))
            {
                if (
                    ((ghost.IsByName || !thing.IsRecorded) && ghost.Spots.Overlaps(thing.Spots))
                    || ghost.Contents.Contains(thing.Content)
                )
                {
                    thing.Related.UnionWith(ghost.Texts);
                }

                if (
                    MayTakeTheRow(thing, ghost)
                    && !ghost.Texts.Contains(thing.Note ?? "")
                    && !ghost.Texts.Overlaps(thing.Own)
                )
                {
                    thing.LoseTrack();
                }
            }
        }
    }

    /// <summary>
    /// A row fits a twin that was recorded at its path, unless a file there or beside both holds its text.
    /// </summary>
    private bool MayTakeTheRow(Thing thing, Ghost row)
    {
        if (row.Owner is not { } owner)
        {
            return false;
        }

        bool isTwin = row.Contents.Contains(thing.Content);
        bool HoldsTheRow(Thing holder) =>
            row.Texts.Contains(notebook.Attributes.Read(Locator.One(Bytes(PathOf(holder)))).Note?.Text ?? "");
        bool IsAtItsName(Thing holder) => row.Spots.Overlaps(holder.Spots);
        bool IsBeside(Thing holder) =>
            holder.Content == thing.Content
            && row.Spots.Any(spot => spot.Directory == holder.Spot.Directory && spot.Directory == thing.Spot.Directory);
        bool IsClaimed() => things.Exists(holder => (IsAtItsName(holder) || IsBeside(holder)) && HoldsTheRow(holder));
        return row.Spots.Overlaps(thing.Spots)
            ? isTwin || !things.Contains(owner)
            : isTwin && thing != owner && row.Spots.Overlaps(thing.RecordedAt) && !IsClaimed();
    }

    private void Check(Thing thing)
    {
        foreach (Spot spot in thing.Spots)
        {
            NotedFile file = Read(spot);
            string? shown = file.State.Shown(Home.Attributes)?.Text;
            string[] history = [.. file.History.Entries.Select(entry => entry.Note?.Text).OfType<string>()];
            Holds(
                history.Append(file.State.InAttributes?.Text).OfType<string>().All(thing.Related.Contains),
                "has a stranger's text",
                spot,
                file
            );
            Holds(Read(spot, Depth.Note).State == file.State, "has another note at a glance", spot, file);
            Holds(!thing.IsTracked || shown == thing.Note, "does not show its note", spot, file);
            Holds(thing.Own.IsSubsetOf(history), "lacks a part of its history", spot, file);
            Holds(thing.Id is null || thing.Id == file.Identity!.Id, "has another id", spot, file);
            Holds(FastPathAgreesWith(file.Identity!), "is another file by the fast path", spot, file);

            ListedFile listed = new NoteReader(notebook)
                .List(Locator.Directory(Bytes(directories[spot.Directory])), Details.Tags)
                .Single(each => each.Path.NameText == spot.Name);
            Holds(listed.State.Shown(Home.Attributes)?.Text == shown, "is listed with another note", spot, file);

            string? tags = file.Tags.Shown(Home.Attributes)?.Text;
            IEnumerable<string> everTagged = file.Identity!.Tags.Entries.SelectMany(entry => TagSet.Names(entry.Text));
            Holds(
                everTagged.Concat(TagSet.Names(tags)).All(tag => thing.Related.Select(TagFor).Contains(tag)),
                "has a stranger's tag",
                spot,
                file
            );
            Holds(
                !thing.IsTracked || !tagged.Contains(shown ?? "") || TagSet.Names(tags).Contains(TagFor(shown!)),
                $"has the tags '{tags}'",
                spot,
                file
            );
            Holds(listed.Tags.Shown(Home.Attributes)?.Text == tags, "is listed with other tags", spot, file);
        }
    }

    /// <summary>
    /// Whether the resolver has given a file every version at its path that the fast path takes it for.
    /// </summary>
    private bool FastPathAgreesWith(Identity resolved)
    {
        DiskFile file = resolved.DiskFile;
        using Transaction? tables = notebook.Database.BeginRead();
        List<FileVersion> atPath = tables?.Catalog.At(file.Key) ?? [];
        return atPath
            .Where(version => version.Volume == file.Mount.Volume && FastPath.IsRecordedFile(version, file.Status))
            .All(version => resolved.Includes(version.Id));
    }

    private void Holds(bool condition, string otherwise, Spot spot, NotedFile file)
    {
        if (!condition)
        {
            string history = string.Join('|', file.History.Entries.Select(entry => entry.Text?.TrimEnd()));
            Assert.Fail(
                $"{spot} {otherwise}: {file.Identity?.Evidence} {file.State.Drift} '{file.State.InAttributes?.Text}' "
                    + $"[{history}]\n{string.Join('\n', log)}"
            );
        }
    }

    private HashSet<string> Texts()
    {
        using Transaction? tables = notebook.Database.BeginRead();
        return
        [
            .. tables?.Rows.ByName().SelectMany(named => named.Rows).Select(row => row.Text).OfType<string>() ?? [],
        ];
    }

    private string? LastRowOf(BytePath name)
    {
        using Transaction tables = notebook.Database.BeginRead()!;
        return tables.Rows.Of(name)[^1].Text;
    }

    private void RepairAndCheck()
    {
        // Only these two directories are this world's, but the first volume's root has its snapshots too.
        RepairPlan Plan(string root) => RepairSurvey.Plan(notebook, new Scope(Bytes(root)));
        void Repair(string root) => new RepairRunner(notebook).Apply(Plan(root), _ => { });
        Array.ForEach([roots[0], directories[OtherVolume], roots[0]], Repair);

        // What an edited file was recorded with casts doubt on a lost file's copy, until a repair has seen the edit.
        bool WasRival(Thing thing) =>
            ghosts.Exists(ghost =>
                ghost.Contents.Any(content => content != thing.Content && thing.Contents.Contains(content))
            );
        if (things.Exists(WasRival))
        {
            Array.ForEach([directories[OtherVolume], roots[0]], Repair);
        }

        IEnumerable<Finding> left = Plan(roots[0])
            .Steps.Concat(Plan(directories[OtherVolume]).Steps)
            .Where(step => step.IsCertain);
        Assert.True(
            !left.Any(),
            $"{string.Join("; ", left.Select(step => $"{step.Trouble} {step.Remedy} {step.Paths(null)}"))} is "
                + $"left\n{string.Join('\n', log)}"
        );

        LetGhostsPass();
        foreach (Thing thing in things)
        {
            NotedFile file = Read(thing.Spot);
            if (file.Identity is { OwnVersion: not null, Name: { } name } && (thing.IsTracked || !file.State.Differs))
            {
                string? note = thing.IsTracked ? thing.Note : file.History.Note?.Text;
                bool fits = !thing.IsSymlink && !(note?.Length >= TooLargeForAttributes);
                Holds(
                    (file.State.InAttributes?.Text, file.History.Note?.Text) == (fits ? note : null, note),
                    "is out of step",
                    thing.Spot,
                    file
                );
                Holds(
                    note is null || LastRowOf(name) == note,
                    "has another note for the Python tools",
                    thing.Spot,
                    file
                );
                Recorded(thing, note);
            }

            thing.IsRecorded |= file.Identity?.OwnVersion is not null;
            thing.RecordedAt.UnionWith(thing.Spots);
        }
    }

    /// <summary>From here on it is on record, with whatever it may rightly have been given.</summary>
    private void Recorded(Thing thing, string? note)
    {
        ghosts.AddRange(thing.IsTracked ? [] : thing.Versions);
        thing.Versions.Clear();
        thing.HasUnnamedBackup = false;
        (thing.Note, thing.IsTracked, thing.IsRecorded) = (note, true, true);
        thing.RecordedAt.Clear();
        thing.RecordedAt.UnionWith(thing.Spots);
        if (note is not null)
        {
            thing.Related.Add(note);
            thing.Own.Add(note);
            written.Add(note);
            thing.Id ??= Read(thing.Spot).Identity!.Id;
        }
    }
}
