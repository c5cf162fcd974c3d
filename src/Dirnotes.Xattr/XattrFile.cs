using System.Diagnostics.CodeAnalysis;
using Dirnotes.Xattr.Interop;
using Dirnotes.Xattr.Interop.FreeBsd;
using Dirnotes.Xattr.Interop.Linux;
using Microsoft.Win32.SafeHandles;

namespace Dirnotes.Xattr;

/// <summary>
/// The extended attributes of one file. It opens nothing and caches nothing: each call asks the system, and any thread
/// may make one. A refused call throws <see cref="XattrException"/>, unless it returns an <see cref="XattrResult"/>.
/// </summary>
public sealed class XattrFile
{
    private static readonly IBackend? Native =
        OperatingSystem.IsFreeBSD() ? new FreeBsdBackend()
        : OperatingSystem.IsLinux() ? new LinuxBackend()
        : null;

    private readonly IBackend backend;
    private readonly Target target;
    private readonly string? streamName;

    internal XattrFile(Target target, IBackend? backend = null, string? streamName = null)
    {
        this.backend = backend
            ?? Native
            ?? throw new PlatformNotSupportedException("Extended attributes are supported on Linux and FreeBSD.");
        this.target = target;
        this.streamName = streamName;
    }

    /// <summary>The file's path, or null for a bare handle.</summary>
    public string? Path => target.Path is { } path ? LosslessUtf8.Decode(path.AsSpan(..^1)) : streamName;

    /// <summary>The file that a path names; for a symlink, the file that it points to.</summary>
    public static XattrFile At(string path) => At(path, followSymlinks: true);

    /// <summary>The file that a path names; for a symlink that is not followed, the link itself.</summary>
    public static XattrFile At(string path, bool followSymlinks) =>
        At(LosslessUtf8.Encode(path ?? throw new ArgumentNullException(nameof(path))), followSymlinks);

    /// <summary>The file that a path of any bytes names; for a symlink, the file that it points to.</summary>
    public static XattrFile At(ReadOnlySpan<byte> path) => At(path, followSymlinks: true);

    /// <summary>The file that a path of any bytes names; for a symlink that is not followed, the link itself.</summary>
    public static XattrFile At(ReadOnlySpan<byte> path, bool followSymlinks) =>
        path.Contains((byte)0)
            ? throw new ArgumentException("A path cannot hold a NUL.", nameof(path))
            : new(new Target(null, [.. path, 0], followSymlinks));

    /// <summary>An open file. The handle stays the caller's to close.</summary>
    public static XattrFile Of(SafeFileHandle handle) =>
        new(new Target(handle ?? throw new ArgumentNullException(nameof(handle)), null, false));

    /// <summary>An open file. The stream stays the caller's to close.</summary>
    public static XattrFile Of(FileStream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new(new Target(stream.SafeFileHandle, null, false), streamName: stream.Name);
    }

    /// <summary>Reads an attribute that must exist.</summary>
    public byte[] Get(XattrName name)
    {
        Check(backend.Get(target, NotNull(name), out byte[] value), name);
        return value;
    }

    /// <summary>Reads an attribute, and returns false when there is none. Other failures still throw.</summary>
    public bool TryGet(XattrName name, [NotNullWhen(true)] out byte[]? value)
    {
        value = Found(backend.Get(target, NotNull(name), out byte[] read), name) ? read : null;
        return value is not null;
    }

    /// <summary>Reads an attribute as UTF-8. Other bytes are kept, as in <see cref="XattrName"/>.</summary>
    public string GetText(XattrName name) => LosslessUtf8.Decode(Get(name));

    /// <summary>Reads an attribute as UTF-8, and returns false when there is none.</summary>
    public bool TryGetText(XattrName name, [NotNullWhen(true)] out string? text)
    {
        text = TryGet(name, out byte[]? value) ? LosslessUtf8.Decode(value) : null;
        return text is not null;
    }

    /// <summary>Whether the attribute exists. An empty one does.</summary>
    public bool Contains(XattrName name) => Found(backend.Size(target, NotNull(name), out _), name);

    /// <summary>Writes an attribute.</summary>
    public void Set(XattrName name, ReadOnlySpan<byte> value, XattrSetMode mode = XattrSetMode.CreateOrReplace) =>
        Check(backend.Set(target, NotNull(name), value, mode), name);

    /// <summary>Writes an attribute as UTF-8, without a final NUL.</summary>
    public void SetText(XattrName name, string text, XattrSetMode mode = XattrSetMode.CreateOrReplace) =>
        Set(name, LosslessUtf8.Encode(text ?? throw new ArgumentNullException(nameof(text))), mode);

    /// <summary>Removes an attribute that must exist.</summary>
    public void Remove(XattrName name) => Check(backend.Remove(target, NotNull(name)), name);

    /// <summary>Removes an attribute, and returns false when there was none. Other failures still throw.</summary>
    public bool TryRemove(XattrName name) => Found(backend.Remove(target, NotNull(name)), name);

    /// <summary>The full names that the caller may see, in the filesystem's order.</summary>
    public IReadOnlyList<XattrName> List()
    {
        XattrResult result = TryList(out IReadOnlyList<XattrName> names);
        return result.Succeeded ? names : throw new XattrException(result, Path, null);
    }

    /// <summary>The names in one namespace, without its prefix.</summary>
    public IReadOnlyList<string> List(XattrNamespace space) => [.. AsDictionary(space).Keys];

    /// <summary>Lists without throwing. After a failure, <paramref name="names"/> is empty.</summary>
    public XattrResult TryList(out IReadOnlyList<XattrName> names)
    {
        List<XattrName> listed = [];
        OsError error = backend.List(target, listed);
        names = error.Failed ? [] : listed;
        return new XattrResult(error);
    }

    /// <summary>Each full name with the size of its value in bytes. One that vanishes meanwhile is left out.</summary>
    public IReadOnlyDictionary<string, int> ListSizes()
    {
        Dictionary<string, int> sizes = [];
        foreach (XattrName name in List())
        {
            if (Found(backend.Size(target, name, out int size), name))
            {
                sizes[name.ToString()] = size;
            }
        }

        return sizes;
    }

    /// <summary>Every attribute, by its full name. One that vanishes meanwhile is left out.</summary>
    public Dictionary<string, byte[]> GetAll() => AsDictionary().Copy();

    /// <summary>Every attribute in one namespace, by its name without the prefix.</summary>
    public Dictionary<string, byte[]> GetAll(XattrNamespace space) => AsDictionary(space).Copy();

    /// <summary>Runs one operation without throwing.</summary>
    public XattrResult Apply(XattrOperation operation)
    {
        ArgumentNullException.ThrowIfNull(operation);
        return operation.Run(backend, target);
    }

    /// <summary>
    /// Runs operations in order, with a result for each. A failure neither stops the rest nor undoes any.
    /// </summary>
    public IReadOnlyList<XattrResult> ApplyAll(params IEnumerable<XattrOperation> operations) =>
        [.. operations.Select(Apply)];

    /// <summary>A live dictionary of all attributes, keyed by full name.</summary>
    public XattrDictionary AsDictionary() => new(this, null);

    /// <summary>A live dictionary of one namespace, keyed by name without the prefix.</summary>
    public XattrDictionary AsDictionary(XattrNamespace space) => new(this, space);

    internal bool MayHaveAny(ReadOnlySpan<XattrName> names) => backend.MayHaveAny(target, names);

    /// <summary>True only when it is surely absent. Asking for no value spares the kernel a buffer.</summary>
    internal bool Lacks(XattrName name) => backend.Size(target, name, out _).Kind == Errno.NoAttribute;

    internal XattrFile With(IBackend other) => new(target, other, streamName);

    private static XattrName NotNull(XattrName name) => name ?? throw new ArgumentNullException(nameof(name));

    private bool Found(OsError error, XattrName name)
    {
        if (error.Kind == Errno.NoAttribute)
        {
            return false;
        }

        Check(error, name);
        return true;
    }

    private void Check(OsError error, XattrName name)
    {
        if (error.Failed)
        {
            throw new XattrException(new XattrResult(error), Path, name);
        }
    }
}
