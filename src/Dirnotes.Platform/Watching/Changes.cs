using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Watching;

/// <summary>
/// What has happened in the watched trees and has not been dealt with. Times are milliseconds by any steady clock.
/// </summary>
/// <param name="isBackup">Whether a path is named as a backup of another.</param>
internal sealed class Changes(Func<BytePath, BytePath, bool> isBackup)
{
    /// <summary>How long an editor may take between renaming a file to its backup and writing the new one.</summary>
    private const long SlowestSave = 60_000;

    private const int MostGuesses = 10_000;

    /// <summary>The old paths of the renames whose destination has not been seen yet, by inotify's cookie.</summary>
    private readonly Dictionary<uint, BytePath> departures = [];
    private readonly List<BytePath> newDirectories = [];
    private Dictionary<BytePath, long> touched = [];

    /// <summary>How many of the new directories have been searched for files that arrived unseen.</summary>
    private int searched;
    private long earliest;
    private long latest;

    /// <summary>How long the trees must be still, so that an editor or a checkout has finished.</summary>
    public long Quiet { get; init; } = 800;

    /// <summary>
    /// If some file is written continuously, the trees never fall quiet. After this long, the paths that have been
    /// still for half of this time are handled anyway.
    /// </summary>
    public long Patience { get; init; } = 10_000;

    public Renames Renames { get; private set; } = new(isBackup);

    /// <summary>When <see cref="Handle"/> should be called. Null while there is nothing.</summary>
    public long? DueAt => touched.Count == 0 ? null : Math.Min(latest + Quiet, earliest + Patience);

    public void Touch(BytePath path, long now)
    {
        (earliest, latest) = (touched.Count == 0 ? now : earliest, now);
        touched[path] = now;
    }

    public void Depart(uint cookie, BytePath from)
    {
        departures[cookie] = from;
        Renames.Depart(from);
    }

    public void Arrive(uint cookie, BytePath to)
    {
        if (departures.Remove(cookie, out BytePath? from))
        {
            Renames.Add(from, to);
        }
    }

    /// <summary>
    /// Records a new directory. Its watch was added only after it was made, so the first files to arrive there caused
    /// no events.
    /// </summary>
    public void Discover(BytePath directory) => newDirectories.Add(directory);

    /// <summary>
    /// Looks in the new directories for files that arrived without an event. In <c>mkdir -p new/x; mv a new/x</c>, the
    /// rename may come before <c>new/x</c> is watched. Call this as soon as the events have been read, because a save
    /// replaces the inode that shows where the file went.
    /// </summary>
    public void LookForArrivals()
    {
        if (departures.Count == 0)
        {
            return;
        }

        foreach (
            TreeEntry entry in newDirectories.Skip(searched).SelectMany(DirectoryListing.Children).Take(MostGuesses)
        )
        {
            Renames.Sight(entry.Inode, entry.Path);
        }

        searched = newDirectories.Count;
    }

    /// <summary>
    /// Hands over the paths that have been still for long enough. If the work fails, as when the
    /// database is locked, they stay here with their renames for the next try.
    /// </summary>
    public void Handle(long now, Action<HashSet<BytePath>> work)
    {
        Dictionary<BytePath, long> busy = StillBusy(now);
        foreach ((BytePath path, BytePath backup) in HalfSaved(now))
        {
            (busy[path], busy[backup], latest) = (touched[path], touched[path], now);
        }

        PairDepartures();
        work([.. touched.Keys.Where(path => !busy.ContainsKey(path))]);
        (touched, earliest, Renames) = (
            busy,
            now,
            Renames.Unfinished(path => busy.ContainsKey(path) && FileSystem.IsMissing(path))
        );
    }

    private Dictionary<BytePath, long> StillBusy(long now) =>
        now >= latest + Quiet ? [] : touched.Where(pair => pair.Value > now - (Patience / 2)).ToDictionary();

    /// <summary>
    /// The files that an editor has renamed to a backup (<c>mv a a~</c>), and whose replacement it has not written yet.
    /// </summary>
    private IEnumerable<(BytePath Path, BytePath Backup)> HalfSaved(long now) =>
        from pair in touched
        where now - pair.Value < SlowestSave
        let backup = Renames.Backups.GetValueOrDefault(pair.Key)
        where backup is not null && FileSystem.IsMissing(pair.Key)
        select (pair.Key, backup);

    /// <summary>
    /// Guesses the destinations of renames that had no arrival event. After <c>mkdir new; mv a new; sed -i s/x/y/
    /// new/a</c>, the inode may be gone too. If exactly one new directory holds the name <c>a</c>, the file is taken to
    /// have moved there.
    /// </summary>
    private void PairDepartures()
    {
        foreach (
            BytePath from in departures.Values.Where(_ => (long)departures.Count * newDirectories.Count <= MostGuesses)
        )
        {
            IEnumerable<BytePath> candidates = newDirectories.Select(directory => directory.Join(from.Name)).Distinct();
            if (candidates.Where(path => !FileSystem.IsMissing(path)).ToList() is [BytePath only])
            {
                Renames.Add(from, only);
            }
        }

        departures.Clear();
        newDirectories.Clear();
        searched = 0;
    }
}
