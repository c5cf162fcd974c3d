using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Logs;

/// <summary>Adds lines to our log, and takes deleted text out of it.</summary>
internal static class LogWriter
{
    /// <summary>What to add to a log for some lines. A last line that a kill has cut short is ended first.</summary>
    public static byte[] Spell(LineFile log, List<LogLine> lines)
    {
        using MemoryStream bytes = new();
        bytes.Write(log.Length == 0 || log.Read(log.Length - 1, 1) is [(byte)'\n'] ? [] : "\n"u8);
        foreach (byte[] line in lines.MapInParallel(line => line.Spell()))
        {
            bytes.Write(line);
            bytes.WriteByte((byte)'\n');
        }

        return bytes.ToArray();
    }

    /// <summary>
    /// The bytes are on the disk when it returns. A reader passes over a last line that has only partly arrived.
    /// </summary>
    public static void Append(LineFile log, byte[] more)
    {
        Failure? failure = Failure.Of(() => AppendInPlace(log, more));

        // Some mounts can only write a file whole. rclone's, without a cache, answers an append with "Illegal seek".
        if (failure is { Errno: not (Errno.AccessDenied or Errno.ReadOnly or Errno.NoSpace) })
        {
            AtomicFile.Replace(log.Path, file => file.Write([.. log.Read(0, (int)log.Length), .. more]));
        }
        else if (failure is not null)
        {
            throw failure;
        }
    }

    /// <summary>
    /// Replaces some lines of a log, all at once. Every other line keeps its bytes, even if it is damaged or is for a
    /// later release.
    /// </summary>
    /// <param name="replacements">In the order of the log.</param>
    public static void Rewrite(LineFile log, List<Tuple<Range, LogLine>> replacements) =>
        AtomicFile.Replace(log.Path, file =>
        {
            int from = 0;
            foreach ((Range where, LogLine line) in replacements)
            {
                file.Write([.. log.Read(from, where.Start.Value - from), .. line.Spell()]);
                from = where.End.Value;
            }

            file.Write(log.Read(from, (int)log.Length - from));
        });

    private static void AppendInPlace(LineFile log, byte[] more)
    {
        using OpenFile file = OpenFile.Open(log.Path, OpenMode.Write | OpenMode.NoFollow | OpenMode.NoWait);
        try
        {
            file.Seek(log.Length);
            file.Write(more);
            file.Sync();
        }
        catch (Failure failure) when (failure.Errno == Errno.NoSpace)
        {
            // Half a line would stay in the log as a damaged one.
            Failure.Of(() => file.SetLength(log.Length));
            throw;
        }

        file.Close();
    }
}
