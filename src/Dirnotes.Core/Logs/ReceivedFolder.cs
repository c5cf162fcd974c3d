using System.Globalization;
using System.Text;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Logs;

/// <summary>
/// The logs of a folder that this database has never joined, held in memory. The folder may be anybody's, so a read
/// stores nothing of them. They are only skimmed at first, and a file's lines are parsed when the file is asked about.
/// </summary>
internal sealed class ReceivedFolder : IDisposable
{
    private readonly IReporter reporter;
    private readonly List<LineFile> logs = [];
    private readonly List<Line> lines = [];
    private readonly List<LogLine> aliases = [];

    // The lines of one place, and those of one file, are chained from the last to the first.
    private readonly Dictionary<long, int> lastAtPlace = [];
    private readonly Dictionary<long, int> lastOfFile = [];

    public ReceivedFolder(LogFolder folder, IReporter reporter)
    {
        this.reporter = reporter;
        folder.ReadEach(
            failure => reporter.Warn(failure.Message),
            path =>
            {
                logs.Add(LineFile.Open(path));
                LogReader.Read(logs[^1], 0, reporter, Add, Skim);
            }
        );
    }

    public bool Mentions(BytePath place) => lastAtPlace.ContainsKey(Fingerprint.Of(place.Bytes));

    /// <summary>
    /// The files that the logs have at a place. There are several if machines have noted it independently.
    /// </summary>
    public List<KnownFile> At(BytePath place)
    {
        List<KnownFile> files = [];
        HashSet<long> met = [];
        for (
            int i = lastAtPlace.GetValueOrDefault(Fingerprint.Of(place.Bytes), -1);
            i >= 0;
            i = lines[i].PreviousAtPlace
        )
        {
            KnownFile file = new() { Uid = lines[i].Uid, Marks = Marks.Fresh };
            LogReader.Apply(LinesOf(file.Uid, met), file, folder: 0, reporter);
            if (file.Logged is { HasLeft: false } logged && logged.Place == place)
            {
                files.Add(file);
            }
        }

        return files;
    }

    public void Dispose() => logs.ForEach(log => log.Dispose());

    /// <summary>The lines of a file under all its ids, unless they have been met before.</summary>
    private List<LogLine> LinesOf(long uid, HashSet<long> met)
    {
        List<LogLine> found = [];
        for (int i = met.Add(uid) ? lastOfFile.GetValueOrDefault(uid, -1) : -1; i >= 0; i = lines[i].PreviousOfFile)
        {
            (int start, int length) = lines[i].Where.GetOffsetAndLength(int.MaxValue);
            found.AddRange(LogLine.Parse(lines[i].Log.Read(start, length), out _) is { } line ? [line] : []);
        }

        found.Reverse();
        List<LogLine> links = found.Count == 0 ? [] : aliases.FindAll(link => link.Uid == uid || link.Same == uid);
        return [.. found, .. links.SelectMany(link => LinesOf(link.Uid == uid ? link.Same!.Value : link.Uid, met))];
    }

    /// <summary>
    /// Reads a line as <see cref="LogLine.Spell"/> writes it, without parsing all of it, which is many times quicker.
    /// Within a JSON string every quote is escaped, so a note cannot imitate a key.
    /// </summary>
    private bool Skim(ReadOnlySpan<byte> line, Range where)
    {
        ReadOnlySpan<byte> pathKey = "{\"path\":\""u8;
        ReadOnlySpan<byte> fileKey = ",\"file\":\""u8;
        int fileAt = line.LastIndexOf(fileKey) + fileKey.Length;
        if (
            !line.StartsWith(pathKey)
            || !line.EndsWith(",\"v\":1}"u8)
            || line.Length < fileAt + 16
            || line.IndexOf(",\"same\":"u8) >= 0
        )
        {
            return false;
        }

        ReadOnlySpan<byte> path = line[pathKey.Length..];
        path = path[..path.IndexOf((byte)'"')];
        if (
            !Ascii.IsValid(path)
            || path.Contains((byte)'\\')
            || !long.TryParse(line.Slice(fileAt, 16), NumberStyles.AllowHexSpecifier, null, out long uid)
        )
        {
            return false;
        }

        Add(uid, Fingerprint.Of(path), where);
        return true;
    }

    private void Add(LogLine line, Range where)
    {
        aliases.AddRange(line.Same is null ? [] : [line]);
        Add(line.Uid, Fingerprint.Of(LogFolder.PlaceOf(line.Path).Bytes), where);
    }

    private void Add(long uid, long place, Range where)
    {
        lines.Add(
            new Line(
                uid,
                logs[^1],
                where,
                lastAtPlace.GetValueOrDefault(place, -1),
                lastOfFile.GetValueOrDefault(uid, -1)
            )
        );
        lastAtPlace[place] = lastOfFile[uid] = lines.Count - 1;
    }

    private readonly record struct Line(long Uid, LineFile Log, Range Where, int PreviousAtPlace, int PreviousOfFile);
}
