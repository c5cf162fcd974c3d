using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Logs;

/// <summary>Adds lines to our log, and takes deleted text out of it.</summary>
internal static class LogWriter
{
    private const int Piece = 1 << 16;

    /// <summary>
    /// The lines are on the disk when it returns. A reader passes over a last line that has only partly arrived.
    /// </summary>
    public static void Append(BytePath log, List<LogLine> lines)
    {
        (long length, bool isUtf8, bool isEnded) = EndOf(log);
        Failure? failure = isUtf8 ? Failure.Of(() => AppendInPlace(log, length, isEnded, lines)) : null;

        // Some mounts can only write a file whole. rclone's, without a cache, answers an append with "Illegal seek".
        if (!isUtf8 || failure is { Errno: not (Errno.AccessDenied or Errno.ReadOnly or Errno.NoSpace) })
        {
            Rewrite(log, _ => null, lines);
        }
        else if (failure is not null)
        {
            throw failure;
        }
    }

    /// <summary>
    /// Replaces a log all at once. Every line keeps its bytes unless it is given a replacement, so a line that is
    /// damaged or is for a later release stays.
    /// </summary>
    public static void Rewrite(BytePath log, Func<long, LogLine?> replacementAt, List<LogLine> more)
    {
        using LogFile old = LogFile.Open(log);
        AtomicFile.Replace(log, file =>
        {
            using MemoryStream pending = new();
            bool Copy(ReadOnlySpan<byte> line, long offset, bool isEnded)
            {
                pending.Write(replacementAt(offset) is { } other ? LosslessUtf8.Encode(other.Spell()) : line);
                EndLine(pending, file);
                return true;
            }

            old.VisitLines(0, Copy);
            Finish(pending, more, file);
        });
    }

    private static (long Length, bool IsUtf8, bool IsEnded) EndOf(BytePath log)
    {
        using LogFile file = LogFile.Open(log);
        return (file.Length, file.IsUtf8, file.Length == 0 || file.Read(file.Length - 1, 1) is [(byte)'\n']);
    }

    private static void AppendInPlace(BytePath log, long length, bool isEnded, List<LogLine> lines)
    {
        using OpenFile file = OpenFile.Open(log, OpenMode.Write | OpenMode.NoFollow | OpenMode.NoWait);
        using MemoryStream pending = new();
        pending.Write(isEnded ? [] : "\n"u8);
        try
        {
            file.Seek(length);
            Finish(pending, lines, file);
            file.Sync();
        }
        catch (Failure failure) when (failure.Errno == Errno.NoSpace)
        {
            // Half a line would stay in the log as a damaged one.
            Failure.Of(() => file.SetLength(length));
            throw;
        }

        file.Close();
    }

    private static void Finish(MemoryStream pending, List<LogLine> lines, OpenFile file)
    {
        foreach (LogLine line in lines)
        {
            pending.Write(LosslessUtf8.Encode(line.Spell()));
            EndLine(pending, file);
        }

        Flush(pending, file);
    }

    private static void EndLine(MemoryStream pending, OpenFile file)
    {
        pending.WriteByte((byte)'\n');
        if (pending.Length > Piece)
        {
            Flush(pending, file);
        }
    }

    private static void Flush(MemoryStream pending, OpenFile file)
    {
        file.Write(pending.GetBuffer().AsSpan(0, (int)pending.Length));
        pending.SetLength(0);
    }
}
