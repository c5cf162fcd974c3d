using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Dirnotes.Xattr.Interop.FreeBsd;

/// <summary>FreeBSD takes a namespace number and a bare name, where Linux takes one prefixed name.</summary>
internal sealed partial class FreeBsdBackend : IBackend
{
    internal const string Libc = "libc.so.7";

    private const int UserSpace = 1;
    private const int SystemSpace = 2;
    private const int UsualSize = 512;

    private const int NotSupported = 45;
    private const int Exists = 17;

    private static readonly OsError Unsupported = OsError.FromFreeBsd(NotSupported);
    private static readonly OsError AlreadyExists = OsError.FromFreeBsd(Exists);

    private delegate nint Reader(Span<byte> buffer);

    public OsError Get(Target target, XattrName name, out byte[] value)
    {
        value = [];
        return SpaceOf(name) is int space
            ? ReadWhole(buffer => Get(target, space, Bare(name), buffer), out value)
            : Unsupported;
    }

    public OsError Size(Target target, XattrName name, out int size)
    {
        size = 0;
        return SpaceOf(name) is int space ? Outcome(size = (int)Get(target, space, Bare(name), default)) : Unsupported;
    }

    public OsError Set(Target target, XattrName name, ReadOnlySpan<byte> value, XattrSetMode mode)
    {
        if (SpaceOf(name) is not int space)
        {
            return Unsupported;
        }

        // There is no create or replace flag, so the test and the write are two calls.
        if (mode != XattrSetMode.CreateOrReplace)
        {
            OsError found = Size(target, name, out _);
            if (mode == XattrSetMode.CreateOnly && !found.Failed)
            {
                return AlreadyExists;
            }

            if (found.Failed && (mode == XattrSetMode.ReplaceOnly || found.Kind != Errno.NoAttribute))
            {
                return found;
            }
        }

        return Outcome(
            target.Handle is { } handle ? extattr_set_fd(handle, space, Bare(name), value, value.Length)
            : target.Follow ? extattr_set_file(target.Path, space, Bare(name), value, value.Length)
            : extattr_set_link(target.Path, space, Bare(name), value, value.Length)
        );
    }

    public OsError Remove(Target target, XattrName name) =>
        SpaceOf(name) is not int space
            ? Unsupported
            : Outcome(
                target.Handle is { } handle ? extattr_delete_fd(handle, space, Bare(name))
                : target.Follow ? extattr_delete_file(target.Path, space, Bare(name))
                : extattr_delete_link(target.Path, space, Bare(name))
            );

    public OsError List(Target target, List<XattrName> names)
    {
        OsError error = List(target, UserSpace, "user."u8, names);
        if (error.Failed)
        {
            return error;
        }

        // Only root may list the system namespace. Linux, too, leaves out what the caller may not see.
        error = List(target, SystemSpace, "system."u8, names);
        return error.Kind is Errno.NotPermitted or Errno.AccessDenied or Errno.NotSupported ? default : error;
    }

    private static OsError List(Target target, int space, ReadOnlySpan<byte> prefix, List<XattrName> names)
    {
        OsError error = ReadWhole(buffer => List(target, space, buffer), out byte[] list);
        for (ReadOnlySpan<byte> rest = list; !rest.IsEmpty; rest = rest[(1 + rest[0])..])
        {
            names.Add(new XattrName([.. prefix, .. rest.Slice(1, rest[0])]));
        }

        return error;
    }

    /// <summary>
    /// A short buffer is filled without an error, so only a read that leaves room is known to be whole.
    /// </summary>
    private static OsError ReadWhole(Reader read, out byte[] whole)
    {
        for (int size = UsualSize; ; size *= 8)
        {
            byte[] buffer = new byte[size];
            nint length = read(buffer);
            if (length < size)
            {
                OsError error = Outcome(length);
                whole = error.Failed ? [] : buffer[..(int)length];
                return error;
            }
        }
    }

    private static int? SpaceOf(XattrName name) =>
        name.Namespace switch
        {
            XattrNamespace.User => UserSpace,
            XattrNamespace.System => SystemSpace,
            _ => null,
        };

    private static ReadOnlySpan<byte> Bare(XattrName name) => name.Terminated[(name.Bytes.IndexOf((byte)'.') + 1)..];

    private static OsError Outcome(nint result) =>
        result >= 0 ? default : OsError.FromFreeBsd(Marshal.GetLastPInvokeError());

    private static nint Get(Target target, int space, ReadOnlySpan<byte> name, Span<byte> buffer) =>
        target.Handle is { } handle ? extattr_get_fd(handle, space, name, buffer, buffer.Length)
        : target.Follow ? extattr_get_file(target.Path, space, name, buffer, buffer.Length)
        : extattr_get_link(target.Path, space, name, buffer, buffer.Length);

    private static nint List(Target target, int space, Span<byte> buffer) =>
        target.Handle is { } handle ? extattr_list_fd(handle, space, buffer, buffer.Length)
        : target.Follow ? extattr_list_file(target.Path, space, buffer, buffer.Length)
        : extattr_list_link(target.Path, space, buffer, buffer.Length);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint extattr_get_file(
        ReadOnlySpan<byte> path,
        int space,
        ReadOnlySpan<byte> name,
        Span<byte> value,
        nint size
    );

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint extattr_get_link(
        ReadOnlySpan<byte> path,
        int space,
        ReadOnlySpan<byte> name,
        Span<byte> value,
        nint size
    );

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint extattr_get_fd(
        SafeFileHandle file,
        int space,
        ReadOnlySpan<byte> name,
        Span<byte> value,
        nint size
    );

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint extattr_set_file(
        ReadOnlySpan<byte> path,
        int space,
        ReadOnlySpan<byte> name,
        ReadOnlySpan<byte> value,
        nint size
    );

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint extattr_set_link(
        ReadOnlySpan<byte> path,
        int space,
        ReadOnlySpan<byte> name,
        ReadOnlySpan<byte> value,
        nint size
    );

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint extattr_set_fd(
        SafeFileHandle file,
        int space,
        ReadOnlySpan<byte> name,
        ReadOnlySpan<byte> value,
        nint size
    );

    [LibraryImport(Libc, SetLastError = true)]
    private static partial int extattr_delete_file(ReadOnlySpan<byte> path, int space, ReadOnlySpan<byte> name);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial int extattr_delete_link(ReadOnlySpan<byte> path, int space, ReadOnlySpan<byte> name);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial int extattr_delete_fd(SafeFileHandle file, int space, ReadOnlySpan<byte> name);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint extattr_list_file(ReadOnlySpan<byte> path, int space, Span<byte> list, nint size);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint extattr_list_link(ReadOnlySpan<byte> path, int space, Span<byte> list, nint size);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint extattr_list_fd(SafeFileHandle file, int space, Span<byte> list, nint size);
}
