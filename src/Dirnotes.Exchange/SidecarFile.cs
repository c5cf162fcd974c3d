using System.Text;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>Reads and rewrites the sidecar of a directory, which need not exist yet.</summary>
internal static class SidecarFile
{
    /// <summary>
    /// Reads a sidecar. A symlink at the sidecar's path is refused, because anyone who may write to the directory could
    /// have put it there.
    /// </summary>
    public static Source Read(BytePath directory, string fileName, Encoding? encoding = null)
    {
        NameMatcher names = new();
        Source source = new(names.Find(directory, fileName) ?? directory.Join(fileName), directory, names, encoding);
        if (FileSystem.IsMissing(source.Path))
        {
            return source with { Bytes = [] };
        }

        using OpenFile file =
            FileSystem.Status(source.Path).Kind == FileKind.Regular
                ? OpenFile.Open(source.Path, OpenMode.NoFollow | OpenMode.NoWait)
                : throw source.Broken("is not a regular file");
        return source with { Bytes = file.ReadAll(Source.MostMebibytes) };
    }

    /// <summary>
    /// Changes the file atomically, if it changes at all, while other dirnotes processes wait their turn.
    /// </summary>
    /// <param name="backup">Whether to keep the old content in NAME.bak.</param>
    public static void Update(
        BytePath directory,
        string fileName,
        Encoding? encoding,
        bool backup,
        Func<Source, byte[]> change
    )
    {
        using OpenFile? turn = OpenFile.TryOpen(directory, OpenMode.Directory, out _);
        turn?.Lock();
        Source source = Read(directory, fileName, encoding);
        byte[] changed = change(source);
        if (changed.AsSpan().SequenceEqual(source.Bytes))
        {
            return;
        }

        if (backup && source.Bytes.Length > 0)
        {
            AtomicFile.Replace(source.Path.WithSuffix(".bak"), file => file.Write(source.Bytes), like: source.Path);
        }

        AtomicFile.Replace(source.Path, file => file.Write(changed));
    }
}
