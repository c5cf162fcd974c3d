using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Watching;

/// <summary>What has happened in the watched trees and has not been dealt with. Times are milliseconds by any steady clock.</summary>
internal sealed class Changes
{
    /// <summary>How long the trees must be still, so that an editor or a checkout has finished.</summary>
    private const long Quiet = 800;

    /// <summary>Where some file is written without end, the rest is dealt with after this long, if it has been still for half of it.</summary>
    private const long Patience = 10_000;

    /// <summary>How long an editor may take between renaming a file to its backup and writing the new one.</summary>
    private const long SlowestSave = 60_000;

    private const int MostGuesses = 10_000;

    private Dictionary<BytePath, long> touched = [];
    private readonly Dictionary<uint, BytePath> departures = [];
    private readonly List<BytePath> newDirectories = [];
    private Renames renames = new();
    private long earliest;
    private long latest;

    /// <summary>When <see cref="Take"/> should be called. Null while there is nothing.</summary>
    public long? DueAt => touched.Count == 0 ? null : Math.Min(latest + Quiet, earliest + Patience);

    public void Touch(BytePath path, long now)
    {
        (earliest, latest) = (touched.Count == 0 ? now : earliest, now);
        touched[path] = now;
    }

    public void Depart(uint cookie, BytePath from) => departures[cookie] = from;

    public void Arrive(uint cookie, BytePath to)
    {
        if (departures.Remove(cookie, out BytePath? from))
        {
            renames.Add(from, to);
        }
    }

    /// <summary>One that was watched only after it was made, so that the first arrivals in it went unseen.</summary>
    public void Discover(BytePath directory) => newDirectories.Add(directory);

    /// <summary>Hands over the paths that have been still for long enough, none within another, with the renames.</summary>
    public (HashSet<BytePath> Paths, Renames Renames) Take(long now)
    {
        Dictionary<BytePath, long> busy = StillBusy(now);
        foreach ((BytePath path, BytePath backup) in HalfSaved(now))
        {
            (busy[path], busy[backup], latest) = (touched[path], touched[path], now);
        }

        bool IsReady(BytePath path) => touched.ContainsKey(path) && !busy.ContainsKey(path);
        bool IsBeneathReady(BytePath path) => !path.IsRoot && (IsReady(path.Parent) || IsBeneathReady(path.Parent));
        HashSet<BytePath> paths = [.. touched.Keys.Where(path => IsReady(path) && !IsBeneathReady(path))];

        PairDepartures();
        Renames seen = renames;
        (touched, earliest, renames) = (busy, now, seen.Unfinished(busy.ContainsKey));
        departures.Clear();
        newDirectories.Clear();
        return (paths, seen);
    }

    private Dictionary<BytePath, long> StillBusy(long now) =>
        now >= latest + Quiet ? [] : touched.Where(pair => pair.Value > now - (Patience / 2)).ToDictionary();

    /// <summary>The files that have become their own backups, and have yet to be written anew.</summary>
    private IEnumerable<(BytePath Path, BytePath Backup)> HalfSaved(long now) =>
        from pair in touched
        where now - pair.Value < SlowestSave
        let backup = renames.Follow(pair.Key)
        where backup is not null && BackupName.IsOf(backup, pair.Key) && FileSystem.IsMissing(pair.Key)
        select (pair.Key, backup);

    /// <summary>A file that left unseen has gone to the one new directory that holds its name.</summary>
    private void PairDepartures()
    {
        if ((long)departures.Count * newDirectories.Count > MostGuesses)
        {
            return;
        }

        foreach (BytePath from in departures.Values)
        {
            IEnumerable<BytePath> candidates = newDirectories.Select(directory => directory.Join(from.Name)).Distinct();
            if (candidates.Where(path => !FileSystem.IsMissing(path)).ToList() is [BytePath only])
            {
                renames.Add(from, only);
            }
        }
    }
}
