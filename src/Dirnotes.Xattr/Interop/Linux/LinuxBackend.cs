using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Dirnotes.Xattr.Interop.Linux;

[SkipLocalsInit]
internal sealed partial class LinuxBackend : IBackend
{
    private const string Libc = "libc";

    // The kernel allocates as much as the caller offers, so the first try is small. The second offers
    // the kernel's own limit: unlike asking for the size, that cannot lose a race with a writer.
    private const int UsualSize = 512;
    private const int KernelLimit = 65536;

    private const int CreateFlag = 1;
    private const int ReplaceFlag = 2;

    public OsError Get(Target target, XattrName name, out byte[] value)
    {
        Span<byte> buffer = stackalloc byte[UsualSize];
        nint length = Get(target, name.Terminated, buffer);
        if (OsError.Of(length).Kind == Errno.Range)
        {
            buffer = GC.AllocateUninitializedArray<byte>(KernelLimit);
            length = Get(target, name.Terminated, buffer);
        }

        OsError error = OsError.Of(length);
        value = error.Failed ? [] : buffer[..(int)length].ToArray();
        return error;
    }

    public OsError Size(Target target, XattrName name, out int size)
    {
        size = (int)Get(target, name.Terminated, []);
        return OsError.Of(size);
    }

    public OsError Set(Target target, XattrName name, ReadOnlySpan<byte> value, XattrSetMode mode)
    {
        int flags = mode switch
        {
            XattrSetMode.CreateOnly => CreateFlag,
            XattrSetMode.ReplaceOnly => ReplaceFlag,
            _ => 0,
        };
        return OsError.Of(
            target.Handle is { } handle ? fsetxattr(handle, name.Terminated, value, value.Length, flags)
            : target.Follow ? setxattr(target.Path, name.Terminated, value, value.Length, flags)
            : lsetxattr(target.Path, name.Terminated, value, value.Length, flags)
        );
    }

    public OsError Remove(Target target, XattrName name) =>
        OsError.Of(
            target.Handle is { } handle ? fremovexattr(handle, name.Terminated)
            : target.Follow ? removexattr(target.Path, name.Terminated)
            : lremovexattr(target.Path, name.Terminated)
        );

    public OsError List(Target target, List<XattrName> names)
    {
        Span<byte> buffer = stackalloc byte[UsualSize];
        nint length = List(target, buffer);
        if (OsError.Of(length).Kind == Errno.Range)
        {
            buffer = GC.AllocateUninitializedArray<byte>(KernelLimit);
            length = List(target, buffer);
        }

        OsError error = OsError.Of(length);
        for (
            ReadOnlySpan<byte> rest = error.Failed ? [] : buffer[..(int)length];
            rest.IndexOf((byte)0) is int end and >= 0;
            rest = rest[(end + 1)..]
        )
        {
            names.Add(new XattrName(rest[..end]));
        }

        return error;
    }

    public bool MayHaveAny(Target target, ReadOnlySpan<XattrName> names)
    {
        Span<byte> buffer = stackalloc byte[UsualSize];
        nint length = List(target, buffer);
        foreach (XattrName name in names)
        {
            if (length < 0 || buffer[..(int)length].IndexOf(name.Terminated) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    private static nint Get(Target target, ReadOnlySpan<byte> name, Span<byte> buffer) =>
        target.Handle is { } handle ? fgetxattr(handle, name, buffer, buffer.Length)
        : target.Follow ? getxattr(target.ShortPath, name, buffer, buffer.Length)
        : lgetxattr(target.ShortPath, name, buffer, buffer.Length);

    private static nint List(Target target, Span<byte> buffer) =>
        target.Handle is { } handle ? flistxattr(handle, buffer, buffer.Length)
        : target.Follow ? listxattr(target.ShortPath, buffer, buffer.Length)
        : llistxattr(target.ShortPath, buffer, buffer.Length);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint getxattr(ReadOnlySpan<byte> path, ReadOnlySpan<byte> name, Span<byte> value, nint size);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint lgetxattr(
        ReadOnlySpan<byte> path,
        ReadOnlySpan<byte> name,
        Span<byte> value,
        nint size
    );

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint fgetxattr(SafeFileHandle file, ReadOnlySpan<byte> name, Span<byte> value, nint size);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial int setxattr(
        ReadOnlySpan<byte> path,
        ReadOnlySpan<byte> name,
        ReadOnlySpan<byte> value,
        nint size,
        int flags
    );

    [LibraryImport(Libc, SetLastError = true)]
    private static partial int lsetxattr(
        ReadOnlySpan<byte> path,
        ReadOnlySpan<byte> name,
        ReadOnlySpan<byte> value,
        nint size,
        int flags
    );

    [LibraryImport(Libc, SetLastError = true)]
    private static partial int fsetxattr(
        SafeFileHandle file,
        ReadOnlySpan<byte> name,
        ReadOnlySpan<byte> value,
        nint size,
        int flags
    );

    [LibraryImport(Libc, SetLastError = true)]
    private static partial int removexattr(ReadOnlySpan<byte> path, ReadOnlySpan<byte> name);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial int lremovexattr(ReadOnlySpan<byte> path, ReadOnlySpan<byte> name);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial int fremovexattr(SafeFileHandle file, ReadOnlySpan<byte> name);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint listxattr(ReadOnlySpan<byte> path, Span<byte> list, nint size);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint llistxattr(ReadOnlySpan<byte> path, Span<byte> list, nint size);

    [LibraryImport(Libc, SetLastError = true)]
    private static partial nint flistxattr(SafeFileHandle file, Span<byte> list, nint size);
}
