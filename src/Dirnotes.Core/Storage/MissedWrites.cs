using System.Buffers;
using System.Globalization;
using System.Text;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>A command that changed attributes while the database could not be written.</summary>
/// <param name="First">The first of its files.</param>
internal sealed record MissedWrite(Instant Utc, Field Field, int FileCount, BytePath First);

/// <summary>
/// Lists a user's commands that one database has no record of. Without this list, <c>undo</c> would skip a missed
/// command and take back the command before it. The list is kept away from the database, because the database's
/// directory may be the very thing that is full or read-only.
/// </summary>
internal sealed class MissedWrites(BytePath database, Variables variables)
{
    private const int MostKept = 100;

    private string FileName => $"missed-{HexNumber.Spell(Fingerprint.Of(database.Bytes))}";

    /// <summary>Adds a write to the list. Returns false when none of the directories could be written.</summary>
    public bool Add(MissedWrite write)
    {
        foreach (BytePath directory in Directories())
        {
            if (Failure.Of(() => Change(directory, writes => writes.Add(write))) is null)
            {
                return true;
            }
        }

        return false;
    }

    public MissedWrite? Latest() =>
        Directories().FindAll(IsOwn).SelectMany(Read).MaxBy(write => write.Utc.InMicroseconds);

    public void Remove(MissedWrite write)
    {
        foreach (
            BytePath directory in Directories()
                .FindAll(directory => IsOwn(directory) && Read(directory).Contains(write))
        )
        {
            Change(directory, writes => writes.Remove(write));
        }
    }

    /// <summary>
    /// Whether a directory belongs to this user. Any user could have created a directory with the expected name in
    /// /tmp.
    /// </summary>
    private static bool IsOwn(BytePath directory) =>
        FileSystem.Find(directory) is { IsDirectory: true } status && status.Owner == Host.UserId;

    private static string Spell(MissedWrite write) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{write.Utc.InMicroseconds} {write.Field.Name()} {write.FileCount} "
                + $"{Convert.ToHexString(write.First.Bytes)}\n"
        );

    private static MissedWrite? Parse(string line)
    {
        byte[] path = new byte[line.Length];
        if (
            line.Split(' ') is not [var utc, var kind, var count, var hex]
            || !long.TryParse(utc, CultureInfo.InvariantCulture, out long time)
            || !int.TryParse(count, CultureInfo.InvariantCulture, out int fileCount)
            || Convert.FromHexString(hex, path, out _, out int length) != OperationStatus.Done
        )
        {
            return null;
        }

        return new MissedWrite(
            Instant.FromMicroseconds(time),
            kind == Field.Tags.Name() ? Field.Tags : Field.Note,
            fileCount,
            new BytePath(path.AsSpan(0, length))
        );
    }

    /// <summary>
    /// The directories that may hold the list: the XDG state directory, and then a temporary directory in case the
    /// user's home directory is full too.
    /// </summary>
    private List<BytePath> Directories()
    {
        List<BytePath> directories = [];
        if (Host.XdgDirectory(variables, "XDG_STATE_HOME", ".local/state") is { } state)
        {
            directories.Add(state.Join("dirnotes"));
        }

        directories.Add(Host.TemporaryDirectory(variables).Join($"dirnotes-{Host.UserId}"));
        return directories;
    }

    private List<MissedWrite> Read(BytePath directory)
    {
        using OpenFile? file = OpenFile.TryOpen(directory.Join(FileName), OpenMode.NoFollow | OpenMode.NoWait, out _);
        string text = Encoding.ASCII.GetString(file?.ReadToEnd(1 << 20) ?? []);
        return [.. text.Split('\n').Select(Parse).OfType<MissedWrite>()];
    }

    private void Change(BytePath directory, Action<List<MissedWrite>> change)
    {
        FileSystem.MakeDirectories(directory);
        if (!IsOwn(directory))
        {
            throw new Failure(directory, "belongs to another user");
        }

        // Several commands may have waited for the same database lock and given up at the same moment, so they take
        // turns here.
        using OpenFile turn = OpenFile.Open(directory, OpenMode.Directory);
        turn.Lock();
        List<MissedWrite> writes = Read(directory);
        change(writes);
        BytePath path = directory.Join(FileName);
        if (writes.Count == 0)
        {
            FileSystem.TryRemove(path);
            return;
        }

        AtomicFile.Replace(path, file =>
            file.Write(Encoding.ASCII.GetBytes(string.Concat(writes.TakeLast(MostKept).Select(Spell))))
        );
    }
}
