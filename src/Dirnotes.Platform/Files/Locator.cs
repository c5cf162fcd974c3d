using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <param name="Path">As the user gave it.</param>
/// <param name="Key">
/// The file's path in the database: the resolved parent plus the file's own name. The last component is not resolved,
/// so a symlink has a note of its own.
/// </param>
/// <param name="Alias">
/// The path under which the Python tools, which resolve no symlinks, know the file. Null when that is the same as the
/// key.
/// </param>
internal sealed record LocatedFile(BytePath Path, BytePath Key, BytePath? Alias, FileStatus Status)
{
    /// <summary>The file at a path whose directory is resolved, if there is one.</summary>
    public static LocatedFile? At(BytePath key) =>
        FileSystem.Find(key) is { } status ? new LocatedFile(key, key, null, status) : null;

    /// <summary>A file that this directory lists.</summary>
    public LocatedFile Child(BytePath path, FileStatus status) =>
        new(path, Key.Join(path.Name), Alias?.Join(path.Name), status);
}

/// <summary>
/// Works out the keys under which the database stores paths. Directories are cached, so each job needs its own
/// instance.
/// </summary>
internal sealed class Locator
{
    private readonly LetterCase letterCase = new();
    private readonly Dictionary<BytePath, ResolvedDirectory> directories = [];
    private BytePath? workingDirectory;

    public static LocatedFile One(BytePath path) => new Locator().Locate(path);

    /// <summary>The file that a path leads to through any symlinks. Null when it leads nowhere.</summary>
    public static LocatedFile? TargetOf(BytePath path) =>
        FileSystem.TryResolve(path, out BytePath? resolved, out _) ? LocatedFile.At(resolved) : null;

    /// <summary>Locates a directory to look into, following a symlink to it.</summary>
    public static LocatedFile Directory(BytePath path)
    {
        FileStatus status = FileSystem.Status(path, follow: true);
        if (!status.IsDirectory)
        {
            throw new Failure(path, "Not a directory");
        }

        Locator locator = new();
        ResolvedDirectory directory = locator.Resolve(path);
        return new LocatedFile(path, locator.letterCase.TrueSpelling(directory.Key), directory.Alias, status);
    }

    /// <summary>The key of a tree, which may have been deleted and still have notes.</summary>
    public static BytePath Tree(BytePath path) =>
        FileSystem.IsDirectory(path) ? Directory(path).Key
        : FileSystem.IsMissing(path) && !path.Bytes.IsEmpty && path.Parent != path
            ? Tree(path.Parent).Join(path.Name).Normalize()
        : One(path).Key;

    /// <summary>Locates many files on all cores, and reports those that are not there.</summary>
    public List<LocatedFile> LocateAll(IEnumerable<BytePath> paths, IReporter reporter) =>
        reporter.AttemptEach(paths.MapInParallel(path => Tuple.Create(path, FileSystem.Find(path))), found =>
            Locate(found.Item1, found.Item2)
        );

    public LocatedFile Locate(BytePath path) => Locate(path, null);

    /// <param name="status">The file's status, if the caller has it already.</param>
    public LocatedFile Locate(BytePath path, FileStatus? status)
    {
        status ??= FileSystem.Status(path);
        (BytePath key, BytePath? alias) = Names(path, status.IsDirectory);
        return new LocatedFile(path, letterCase.TrueSpelling(key), alias, status);
    }

    /// <summary>The key and alias of a path. The file need not exist, but its directory must.</summary>
    public (BytePath Key, BytePath? Alias) Names(BytePath path, bool isDirectory = false)
    {
        // These paths are resolved in full, because their last component is not the file's own name: "link/" is the
        // directory that the link points to, and "." and ".." stand for directories with other names.
        if (path.EndsInDots || path.IsRoot || (isDirectory && path.Bytes[^1] == '/' && IsSymlink(path)))
        {
            return (FileSystem.Resolve(path), null);
        }

        BytePath parent = path.Parent;
        ResolvedDirectory directory = directories.GetValueOrDefault(parent) ?? (directories[parent] = Resolve(parent));
        return (directory.Key.Join(path.Name), directory.Alias?.Join(path.Name));
    }

    /// <summary>Whether the last part of a path is a symlink, even if a slash follows it.</summary>
    public static bool IsSymlink(BytePath path) =>
        FileSystem.Find(path.Parent.Join(path.Name))?.Kind == FileKind.Symlink;

    private ResolvedDirectory Resolve(BytePath directory)
    {
        BytePath absolute = directory.IsAbsolute
            ? directory
            : (workingDirectory ??= WorkingDirectory()).Combine(directory);
        BytePath typed = absolute.Normalize();
        BytePath key =
            typed == workingDirectory && directory == BytePath.Current ? typed : FileSystem.Resolve(directory);

        // Normalizing "link/.." as text gives a different directory from the one that the kernel reaches. That
        // directory has its own notes, so the typed path is an alias only if it resolves to the key.
        bool isAlias = typed != key && FileSystem.TryResolve(typed, out BytePath? same, out _) && same == key;
        return new ResolvedDirectory(key, isAlias ? typed : null);
    }

    private static BytePath WorkingDirectory() =>
        FileSystem.TryResolve(BytePath.Current, out BytePath? resolved, out var error)
            ? resolved
            : throw new Failure($"the working directory cannot be found: {error.Message}");

    private sealed record ResolvedDirectory(BytePath Key, BytePath? Alias);
}
