using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>
/// Copies single files with their modes, times, owners, attributes and holes, and keeps hard links among them.
/// </summary>
internal sealed class FileCopier(ContentCopier contents, CancellationToken cancellation)
{
    private const uint SetIdBits = 0b110_000_000_000;

    private readonly Dictionary<InodeId, BytePath> linked = [];

    /// <summary>The attributes that did not arrive, each with the path of the copy that lacks it.</summary>
    public List<(BytePath Copy, AttributeRefusal Refusal)> Refusals { get; } = [];

    public static void CopyAccess(BytePath copy, FileStatus status)
    {
        // FAT and its like keep no owner or mode. That is no reason to refuse the copy.
        bool sameOwner = FileSystem.TrySetOwner(copy, status);
        if (status.Kind != FileKind.Symlink)
        {
            FileSystem.TrySetPermissions(copy, sameOwner ? status.Permissions : status.Permissions & ~SetIdBits);
        }

        FileSystem.TrySetTimes(copy, status);
    }

    /// <summary>Copies one file. A directory is created empty, and the caller sets its mode and times later.</summary>
    /// <param name="finalName">What a message calls the copy.</param>
    public void Copy(CopiedFile file, BytePath copy, BytePath finalName, bool sync)
    {
        (BytePath path, FileStatus status) = file;
        if (linked.TryGetValue(status.Id, out BytePath? twin) && FileSystem.TryLink(twin, copy))
        {
            contents.Skip(status.Size);
            return;
        }

        using OpenFile? content = Create(path, status, copy);
        CopyAttributes(path, copy, finalName);
        if (!status.IsDirectory)
        {
            CopyAccess(copy, status);
            if (status.Links > 1)
            {
                linked.TryAdd(status.Id, copy);
            }
        }

        if (sync)
        {
            content?.Sync();
        }

        content?.Close();
    }

    /// <summary>Writes a file's contents into a device or a pipe.</summary>
    /// <remarks>
    /// A pipe without a reader blocks for ever, so the copy runs on another thread. A cancellation abandons that
    /// thread.
    /// </remarks>
    public void Pour(BytePath path, BytePath target)
    {
        void PourAll()
        {
            using OpenFile from = OpenFile.Open(path, OpenMode.NoFollow | OpenMode.NoWait);
            using OpenFile to = OpenFile.Open(target, OpenMode.Write);
            contents.Pour(from, to);
            to.Sync();
            to.Close();
        }

        Task.Run(PourAll, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
    }

    public void CopyAttributes(BytePath path, BytePath copy, BytePath finalName) =>
        Refusals.AddRange(AttributeCopy.All(path, copy).Select(refusal => (finalName, refusal)));

    /// <summary>Makes one file, and returns it still open when it is a regular one.</summary>
    private OpenFile? Create(BytePath path, FileStatus status, BytePath copy)
    {
        switch (status.Kind)
        {
            case FileKind.Directory:
                FileSystem.MakeDirectory(copy);
                return null;
            case FileKind.Symlink:
                FileSystem.MakeSymlink(copy, FileSystem.ReadLink(path));
                return null;
            case not FileKind.Regular:
                FileSystem.MakeSpecial(copy, status);
                return null;
        }

        using OpenFile from = OpenFile.Open(path, OpenMode.NoFollow | OpenMode.NoWait);
        OpenFile to = OpenFile.Open(copy, OpenMode.Write | OpenMode.CreateNew);
        try
        {
            contents.Copy(from, to, status.Size);
            return to;
        }
        catch
        {
            to.Dispose();
            throw;
        }
    }
}
