namespace Dirnotes.Xattr;

/// <summary>An attribute call that the system refused.</summary>
public sealed class XattrException : IOException
{
    internal XattrException(XattrResult result, string? path, XattrName? name)
        : base(
            name is null
                ? $"{path ?? "open file"}: {result.Message}"
                : $"{path ?? "open file"}: {name}: {result.Message}",
            result.Errno
        )
    {
        Error = result.Error;
        Errno = result.Errno;
        Path = path;
        Name = name;
    }

    /// <summary>Why the call failed.</summary>
    public XattrError Error { get; }

    /// <summary>The system's own error number.</summary>
    public int Errno { get; }

    /// <summary>The file's path, or null for a bare handle.</summary>
    public string? Path { get; }

    /// <summary>The attribute, or null when the call was a listing.</summary>
    public XattrName? Name { get; }
}
