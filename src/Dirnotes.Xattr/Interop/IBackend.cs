using Microsoft.Win32.SafeHandles;

namespace Dirnotes.Xattr.Interop;

/// <summary>A file as the system calls take it: an open handle, or else a path that ends in NUL.</summary>
internal readonly record struct Target(SafeFileHandle? Handle, byte[]? Path, bool Follow)
{
    /// <summary>Without a leading <c>./</c>, which costs the kernel a step for each file of a listing.</summary>
    public ReadOnlySpan<byte> ShortPath =>
        Path is [(byte)'.', (byte)'/', not ((byte)'/' or 0), ..] ? Path.AsSpan(2) : Path;
}

/// <summary>One system's attribute calls. Names carry their namespace prefix, and values are read whole.</summary>
internal interface IBackend
{
    OsError Get(Target target, XattrName name, out byte[] value);

    OsError Size(Target target, XattrName name, out int size);

    OsError Set(Target target, XattrName name, ReadOnlySpan<byte> value, XattrSetMode mode);

    OsError Remove(Target target, XattrName name);

    OsError List(Target target, List<XattrName> names);

    /// <summary>False only when one call has shown that none of the names is there.</summary>
    bool MayHaveAny(Target target, ReadOnlySpan<XattrName> names) => true;
}
