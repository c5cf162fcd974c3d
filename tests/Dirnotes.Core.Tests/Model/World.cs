namespace Dirnotes.Core.Tests.Model;

/// <summary>A few files on two volumes, what is done to them, and what must hold after each step.</summary>
internal sealed partial class World : IDisposable
{
    private const int TooLargeForAttributes = 66_000;
    private const int OtherVolume = 3;

    private readonly string[] roots;
    private readonly string[] directories;
    private readonly Driver dirnotes;
    private readonly List<Thing> things = [];
    private readonly List<Ghost> ghosts = [];

    /// <summary>By the spot that they have left, the files that were moved under their own names.</summary>
    private readonly Dictionary<Spot, Thing> putAside = [];

    /// <summary>Every text that the database must hold.</summary>
    private readonly HashSet<string> written = [];
    private readonly List<string> lines;
    private int serial;

    /// <summary>The notes that were also given as a tag, which must then go wherever the note goes.</summary>
    private readonly HashSet<string> tagged = [];
    private readonly bool tagsToo;

    public World(string first, string second, bool tagsToo, List<string> lines)
    {
        (this.tagsToo, this.lines) = (tagsToo, lines);
        Shell.Run($"btrfs -q subvolume create {first}; mkdir -p {first}/tree/{{d,e}} {second}/tree", "/").Quiet();
        roots = [first, second];
        directories = [$"{first}/tree", $"{first}/tree/d", $"{first}/tree/e", $"{second}/tree"];
        dirnotes = new Driver(second);
        Tell("mkdir d e    # on btrfs; /other is a tmpfs");
    }

    public void Dispose() =>
        Shell
            .Run(
                $"btrfs -q subvolume delete {roots[0]}/snapshot* 2>/dev/null || true; "
                    + $"btrfs -q subvolume delete {roots[0]}; rm -r {roots[1]}",
                "/"
            )
            .Quiet();

    public void Do(Step step)
    {
        while (things.Count < 3)
        {
            Create(FreeSpot(step.First + things.Count), isSymlink: things.Count == 1, NewContent());
        }

        (Thing thing, Thing other) = (things[step.First % things.Count], things[step.Second % things.Count]);
        Apply(step, thing, other);
        LetGhostsPass();
        ForgetPromisesAfter(step.Act);
        things.ForEach(Check);
        Assert.All(dirnotes.Warnings, warning => Assert.Contains("database only", warning));
        string[] lost = written.Count == 0 ? [] : [.. written.Except(Rows("comment NOTNULL")).Select(Script.Short)];
        Assert.True(lost.Length == 0, $"the dirnotes table has lost: {string.Join(", ", lost)}");
    }

    private static string TagFor(string note) => note.Replace(" ", "");

    private void Tell(string command) =>
        lines.Add(command.Replace($"{directories[0]}/", "").Replace(directories[OtherVolume], "/other"));

    private string PathOf(Spot spot) => $"{directories[spot.Directory]}/{spot.Name}";

    private string PathOf(Thing thing) => PathOf(thing.Spot);

    private List<string> Rows(string condition) =>
        dirnotes.Sql($"SELECT ifnull(comment, '') FROM dirnotes WHERE {condition} ORDER BY comment_date, rowid");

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
        bool HoldsTheRow(Thing holder) => row.Texts.Contains(Disk.InAttributes(PathOf(holder)).Note ?? "");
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
            (Shown shown, Change[] history) = (dirnotes.Get(PathOf(spot)), dirnotes.History(PathOf(spot)));
            string[] notes = [.. history.Where(change => !change.IsTags).Select(change => change.Text).Except([""])];
            string?[] all = [.. notes, shown.Note, Disk.InAttributes(PathOf(spot)).Note];
            Holds(all.OfType<string>().All(thing.Related.Contains), "has a stranger's text", spot);
            Holds(!thing.IsTracked || shown.Note == thing.Note, $"does not show '{Script.Short(thing.Note)}'", spot);
            Holds(thing.Own.IsSubsetOf(notes), "lacks a part of its history", spot);

            Shown listed = dirnotes.List(directories[spot.Directory])[spot.Name];
            Holds(listed == shown, $"is listed with {listed}", spot);

            string[] tags = Shown.Names(shown.Tags);
            IEnumerable<string> everTagged = history
                .Where(each => each.IsTags)
                .SelectMany(each => Shown.Names(each.Text));
            Holds(everTagged.Concat(tags).All(thing.Related.Select(TagFor).Contains), "has a stranger's tag", spot);
            Holds(
                !thing.IsTracked || !tagged.Contains(shown.Note ?? "") || tags.Contains(TagFor(shown.Note!)),
                "lacks the tag that was given with its note",
                spot
            );
        }
    }

    private void Holds(bool condition, string otherwise, Spot spot)
    {
        if (!condition)
        {
            string path = PathOf(spot);
            Tell($"dirnotes history {path}");
            Assert.Fail(
                $"it {otherwise}: it shows {dirnotes.Get(path)}, and its attributes hold {Disk.InAttributes(path)}"
                    + string.Concat(dirnotes.History(path).Select(change => $"\n    {change}"))
            );
        }
    }

    private void RepairAndCheck()
    {
        // Only these two directories are this world's, but the first volume's root has its snapshots too.
        Tell("dirnotes repair ..; dirnotes repair /other; dirnotes repair ..");
        Array.ForEach([roots[0], directories[OtherVolume], roots[0]], dirnotes.Repair);

        // What an edited file was recorded with casts doubt on a lost file's copy, until a repair has seen the edit.
        bool WasRival(Thing thing) =>
            ghosts.Exists(ghost =>
                ghost.Contents.Any(content => content != thing.Content && thing.Contents.Contains(content))
            );
        if (things.Exists(WasRival))
        {
            Array.ForEach([directories[OtherVolume], roots[0]], dirnotes.Repair);
        }

        string[] left = [.. dirnotes.Status(roots[0]), .. dirnotes.Status(directories[OtherVolume])];
        Assert.True(left.Length == 0, $"the repairs have left: {string.Join("; ", left)}");

        LetGhostsPass();
        foreach (Thing thing in things)
        {
            Change[] history = dirnotes.History(PathOf(thing));
            string? newest = history.LastOrDefault(change => !change.IsTags)?.Text is [_, ..] text ? text : null;
            string? InAttributes(string? note) =>
                thing.IsSymlink || note?.Length >= TooLargeForAttributes ? null : note;
            string? held = Disk.InAttributes(PathOf(thing)).Note;
            if (history.Length > 0 && (thing.IsTracked || held == InAttributes(newest)))
            {
                string? note = thing.IsTracked ? thing.Note : newest;
                Holds((held, newest) == (InAttributes(note), note), "is out of step", thing.Spot);

                // The rows are under one of its hard links, which may be a backup that the model has no name for.
                bool IsLastRowAt(Spot spot) => Rows($"name = '{PathOf(spot)}'").LastOrDefault() == note;
                Holds(
                    note is null || thing.Spots.Exists(IsLastRowAt) || thing.BackupOf.Count > 0,
                    "has another note for the Python tools",
                    thing.Spot
                );
                Recorded(thing, note);
            }

            thing.IsRecorded |= history.Length > 0;
            thing.RecordedAt.UnionWith(thing.Spots);
        }
    }

    /// <summary>From here on it is on record, with whatever it may rightly have been given.</summary>
    private void Recorded(Thing thing, string? note)
    {
        ghosts.AddRange(thing.IsTracked ? [] : thing.Versions);
        thing.Versions.Clear();
        (thing.HasUnnamedBackup, thing.IsBehind) = (false, false);
        (thing.Note, thing.IsTracked, thing.IsRecorded) = (note, true, true);
        thing.RecordedAt.Clear();
        thing.RecordedAt.UnionWith(thing.Spots);
        if (note is not null)
        {
            thing.Related.Add(note);
            thing.Own.Add(note);
            written.Add(note);
        }
    }
}
