using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>Changes a file all at once or not at all: write beside it, sync, rename.</summary>
internal static class AtomicFile
{
    /// <summary>An unguessable temporary name. The caller must still create the file exclusively.</summary>
    public static BytePath NameIn(BytePath directory) => directory.Join($".dirnotes-{Random.Shared.NextInt64():x16}");

    public static bool IsTemporary(BytePath path) =>
        path.Name is { Length: 26 } name && name.StartsWith(".dirnotes-"u8);

    /// <summary>Writes a new file. It fails when the name is taken.</summary>
    public static void Create(BytePath path, byte[] content, uint permissions) =>
        Write(path, file => file.Write(content), permissions, like: null, replace: false);

    /// <summary>Writes a new file with another's mode and owner.</summary>
    public static void Create(BytePath path, BytePath like, Action<OpenFile> write) =>
        Write(path, write, FileSystem.PrivateFile, like, replace: false);

    /// <summary>
    /// Replaces a file, keeping its mode, owner and attributes, or those of <paramref name="like"/>.
    /// A symlink at the path is itself replaced, never written through.
    /// </summary>
    public static void Replace(BytePath path, Action<OpenFile> write, BytePath? like = null) =>
        Write(path, write, FileSystem.OrdinaryFile, like ?? path, replace: true);

    private static void Write(BytePath path, Action<OpenFile> write, uint permissions, BytePath? like, bool replace)
    {
        BytePath temporary = NameIn(path.Parent);
        FileStatus? model =
            like is not null && FileSystem.Find(like) is { Kind: FileKind.Regular } found ? found : null;
        try
        {
            using (
                OpenFile file = OpenFile.Open(
                    temporary,
                    OpenMode.Write | OpenMode.CreateNew,
                    model is null ? permissions : FileSystem.PrivateFile
                )
            )
            {
                write(file);
                if (model is not null)
                {
                    if (
                        like == path
                        && AttributeCopy.All(path, temporary).Find(refusal => !refusal.IsUnsupported) is { } lost
                    )
                    {
                        throw new Failure(path, $"not replaced, since an attribute would be lost: {lost}");
                    }

                    file.ImitateAccess(model);
                }

                file.Sync();
                file.Close();
            }

            FileSystem.Rename(temporary, path, replace);
        }
        catch (Exception exception)
        {
            FileSystem.TryRemove(temporary);
            if (exception is Failure failure)
            {
                throw failure.Renamed(temporary, path);
            }

            throw;
        }

        FileSystem.SyncDirectory(path.Parent);
    }
}
