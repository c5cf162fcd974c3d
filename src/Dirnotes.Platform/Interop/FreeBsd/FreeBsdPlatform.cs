using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Interop.FreeBsd;

/// <summary>FreeBSD 13 and later, on 64-bit machines.</summary>
internal sealed partial class FreeBsdPlatform : IPlatform
{
    internal const string Library = "libc.so.7";

    private const int NotSupported = 45;
    private const int Kernel = 1;
    private const int KernelProcess = 14;
    private const int ProcessArguments = 7;
    private static readonly OsError Unsupported = OsError.FromFreeBsd(NotSupported);

    public int AtNoFollow => 0x200;

    public int LocaleCharacterType => 2;

    public nuint WindowSizeRequest => 0x40087468;

    public int PasswdHomeOffset => 48;

    public int DirentNameOffset => 24;

    public int CloseOnExec => 0x100000;

    public int StopSignal => 18;

    public int CoarseClock => 10;

    public int AddressSpaceLimit => 10;

    public BytePath? Descriptors => null;

    public int OpenFlags(OpenMode mode)
    {
        const int CloseOnExecAndNoTerminal = 0x100000 | 0x8000;
        return CloseOnExecAndNoTerminal
            | ((mode & OpenMode.Write) != 0 ? 0x1 : 0)
            | ((mode & OpenMode.CreateNew) != 0 ? 0x200 | 0x800 : 0)
            | ((mode & OpenMode.NoWait) != 0 ? 0x4 : 0)
            | ((mode & OpenMode.Directory) != 0 ? 0x20000 : 0)
            | ((mode & OpenMode.NoFollow) != 0 ? 0x100 : 0);
    }

    public OsError Status(int directory, ReadOnlySpan<byte> path, bool follow, out FileStatus? status) =>
        ToStatus(fstatat(directory, path, out Stat s, follow ? 0 : AtNoFollow), s, out status);

    public OsError Status(int descriptor, out FileStatus? status) =>
        ToStatus(fstat(descriptor, out Stat s), s, out status);

    private static OsError ToStatus(int result, in Stat s, out FileStatus? status)
    {
        if (result < 0)
        {
            status = null;
            return OsError.FromFreeBsd(Marshal.GetLastPInvokeError());
        }

        // A filesystem without birth times reports -1 seconds.
        Instant? birth = s.Birth.Seconds <= 0 ? null : s.Birth;
        status = new FileStatus(
            new InodeId(s.Device, s.Inode),
            s.Mode,
            s.Owner,
            s.Group,
            s.Links,
            s.Size,
            s.Accessed,
            s.Modified,
            birth,
            s.SpecialDevice
        )
        {
            Changed = s.Changed,
        };
        return default;
    }

    public nint ReadDirectory(int descriptor, Span<byte> buffer) =>
        getdirentries(descriptor, buffer, buffer.Length, out _);

    public OsError RenameExclusive(BytePath from, BytePath to) => Unsupported;

    public OsError SyncVolume(int descriptor) => Unsupported;

    public bool SyncsWhole(BytePath directory) => false;

    public bool UsesLocalClock(BytePath path) => false;

    public bool HasOneJournal(BytePath directory) => false;

    // st_dev is made from the filesystem's id here, and statvfs reports none.
    public Mount MountOf(BytePath directory, FileStatus status) =>
        new(new Volume(null, status.Id.Device, FileSystem.DeviceBoundary(directory), null), status.Id.Device);

    public bool HasInodes(BytePath directory) => true;

    public List<BytePath> MountPoints(string? address) => [];

    public bool IsSnapshot(BytePath directory, FileStatus status) => false;

    public List<byte[]> RawArguments(int count)
    {
        // KERN_PROC_ARGS falls back to the process's own stack when the kernel has not cached that much.
        ReadOnlySpan<int> kernProcArgs = [Kernel, KernelProcess, ProcessArguments, Environment.ProcessId];
        nuint size = 0;
        _ = sysctl(kernProcArgs, 4, default, ref size, 0, 0);
        byte[] block = new byte[size];
        _ = sysctl(kernProcArgs, 4, block, ref size, 0, 0);

        List<byte[]> arguments = new(count);
        foreach (Range part in ((ReadOnlySpan<byte>)block).Split((byte)0))
        {
            arguments.Add(block[part]);
        }

        return arguments.Count > count
            ? arguments[..count]
            : throw new Failure("the system did not give the arguments' bytes");
    }

    [LibraryImport(Library, SetLastError = true)]
    private static partial int fstatat(int directory, ReadOnlySpan<byte> path, out Stat status, int flags);

    [LibraryImport(Library, SetLastError = true)]
    private static partial int fstat(int descriptor, out Stat status);

    [LibraryImport(Library, SetLastError = true)]
    private static partial nint getdirentries(int descriptor, Span<byte> buffer, nint size, out long position);

    [LibraryImport(Library)]
    private static partial int sysctl(
        ReadOnlySpan<int> name,
        uint length,
        Span<byte> old,
        ref nuint oldSize,
        nint value,
        nuint valueSize
    );

    [StructLayout(LayoutKind.Explicit, Size = 224)]
    private struct Stat
    {
        [FieldOffset(0)]
        public ulong Device;

        [FieldOffset(8)]
        public ulong Inode;

        [FieldOffset(16)]
        public ulong Links;

        [FieldOffset(24)]
        public ushort Mode;

        [FieldOffset(28)]
        public uint Owner;

        [FieldOffset(32)]
        public uint Group;

        [FieldOffset(40)]
        public ulong SpecialDevice;

        [FieldOffset(48)]
        public Instant Accessed;

        [FieldOffset(64)]
        public Instant Modified;

        [FieldOffset(80)]
        public Instant Changed;

        [FieldOffset(96)]
        public Instant Birth;

        [FieldOffset(112)]
        public long Size;
    }
}
