using System.Text;
using Dirnotes.Core.Files;
using Dirnotes.Core.Formats;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Sync;

/// <summary>The <c>.dirnotes</c> directory of a synced folder, and the logs in it.</summary>
/// <param name="root">Resolved.</param>
internal sealed class LogFolder(BytePath root)
{
    public const string Name = MarkedTrees.LogDirectory;

    /// <summary>A note of 1 MiB, with every byte escaped.</summary>
    private const int LongestLine = 8 << 20;

    public BytePath Root => root;

    public BytePath Path { get; } = root.Join(Name);

    public bool Exists => MarkedTrees.IsSyncedFolder(root);

    /// <summary>The synced folder that a resolved path lies in.</summary>
    public static LogFolder? Around(BytePath path) =>
        MarkedTrees.SyncedFolders().RootOf(path) is { } found ? new(found) : null;

    /// <summary>Whether a path lies within the folder, and is not one of the logs.</summary>
    public bool Carries(BytePath path) => path.IsWithin(root) && !path.IsWithin(Path);

    public BytePath PathOf(LogId log) => Path.Join($"{HexNumber.Spell(log.Value)}.jsonl");

    /// <summary>Every log, and every copy that a sync tool has made of one.</summary>
    public List<BytePath> Logs() =>
        [
            .. new DirectoryListing(Path)
                .Entries(hidden: false)
                .Where(entry => entry.Kind == FileKind.Regular && entry.Path.NameText.Contains(".jsonl"))
                .Select(entry => entry.Path),
        ];

    /// <summary>Waits for this machine's other syncs of the folder, and removes what a killed one has left.</summary>
    public OpenFile Lock()
    {
        OpenFile directory = OpenFile.Open(Path, OpenMode.Directory | OpenMode.NoFollow);
        directory.Lock();
        foreach (TreeEntry stale in TreeWalker.Children(Path).Where(entry => AtomicFile.IsTemporary(entry.Path)))
        {
            FileSystem.TryRemove(stale.Path);
        }

        return directory;
    }

    /// <summary>The lines that can be understood. Others stay where they are, for a later try or a later release.</summary>
    public static List<LogLine> Read(BytePath log, IReporter reporter)
    {
        List<LogLine> lines = [];
        (int broken, int newer) = (0, 0);
        bool endsBroken = false;
        foreach (string text in TextOf(log).Where(text => !string.IsNullOrWhiteSpace(text)))
        {
            JsonRecord? json = JsonRecord.Parse(text);
            bool isNewer = json?.Number("v") > LogLine.Version;
            LogLine? line = json is null || isNewer ? null : LogLine.Parse(json);
            lines.AddRange(line is null ? [] : [line]);
            endsBroken = line is null && !isNewer;
            (broken, newer) = (broken + (endsBroken ? 1 : 0), newer + (isNewer ? 1 : 0));
        }

        // The last line may still be on its way.
        int damaged = broken - (endsBroken ? 1 : 0);
        if (damaged > 0)
        {
            reporter.Warn($"{log}: {Wording.Count(damaged, "line")} cannot be read, and will be tried again");
        }

        if (newer > 0)
        {
            reporter.Warn(
                $"{log}: {Wording.Count(newer, "line is", "lines are")} for a later dirnotes; upgrade to take them in"
            );
        }

        return lines;
    }

    /// <summary>Writes a log whole, so that no sync tool and no crash ever meets half of it.</summary>
    public void Write(LogId log, IEnumerable<LogLine> lines)
    {
        const int Piece = 1 << 16;
        AtomicFile.Replace(PathOf(log), file =>
        {
            StringBuilder text = new();
            foreach (LogLine line in lines)
            {
                if (text.Append(line.Spell()).Append('\n').Length > Piece)
                {
                    file.Write(LosslessUtf8.Encode(text.ToString()));
                    text.Clear();
                }
            }

            file.Write(LosslessUtf8.Encode(text.ToString()));
        });
    }

    private static IEnumerable<string> TextOf(BytePath log)
    {
        using OpenFile file = OpenFile.Open(log, OpenMode.NoFollow | OpenMode.NoWait);
        LineReader reader = new(file, (byte)'\n', LongestLine) { MayBeWide = true };
        string? Next() =>
            reader.Next(out ReadOnlySpan<byte> line) ? Encoding.UTF8.GetString(line).TrimStart('\uFEFF') : null;
        while (Next() is { } text)
        {
            yield return text;
        }
    }
}
