using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Interop.Linux;

internal sealed partial class LinuxPlatform : IPlatform
{
    private const int NoAutomount = 0x800;
    private const int EmptyPath = 0x1000;
    private const uint BasicFields = 0x7FF;
    private const uint BirthField = 0x800;
    private const uint MountField = 0x1000;
    private const uint NoReplace = 1;

    public int AtNoFollow => 0x100;

    public int LocaleCharacterType => 0;

    public nuint WindowSizeRequest => 0x5413;

    public int PasswdHomeOffset => 32;

    public int DirentNameOffset => 19;

    public int CloseOnExec => 0x80000;

    public int StopSignal => 20;

    public int CoarseClock => 5;

    public int AddressSpaceLimit => 9;

    public BytePath? Descriptors => new("/proc/self/fd"u8);

    public int OpenFlags(OpenMode mode) => OpenFlags(mode, RuntimeInformation.ProcessArchitecture);

    public OsError Status(int directory, ReadOnlySpan<byte> path, bool follow, out FileStatus? status) =>
        Status(directory, path, NoAutomount | (follow ? 0 : AtNoFollow), out status);

    public OsError Status(int descriptor, out FileStatus? status) => Status(descriptor, "\0"u8, EmptyPath, out status);

    /// <summary>Some filesystems claim to have birth times, and report 1970 for every file.</summary>
    private static Instant? BirthOf(in Statx x)
    {
        Instant birth = new(x.BirthSeconds, x.BirthNanoseconds);
        return (x.Mask & BirthField) == 0 || birth == Instant.FromSeconds(0) ? null : birth;
    }

    private static OsError Status(int directory, ReadOnlySpan<byte> path, int flags, out FileStatus? status)
    {
        OsError error = OsError.Of(statx(directory, path, flags, BasicFields | BirthField | MountField, out Statx x));
        status = error.Failed
            ? null
            : new FileStatus(
                new InodeId(Device(x.DeviceMajor, x.DeviceMinor), x.Inode),
                x.Mode,
                x.Owner,
                x.Group,
                x.Links,
                x.Size,
                new Instant(x.AccessedSeconds, x.AccessedNanoseconds),
                new Instant(x.ModifiedSeconds, x.ModifiedNanoseconds),
                BirthOf(x),
                Device(x.SpecialMajor, x.SpecialMinor)
            )
            {
                Changed = new Instant(x.ChangedSeconds, x.ChangedNanoseconds),
                MountId = (x.Mask & MountField) == 0 ? 0 : x.MountId,
            };
        return error;
    }

    public nint ReadDirectory(int descriptor, Span<byte> buffer) => getdents64(descriptor, buffer, buffer.Length);

    public OsError RenameExclusive(BytePath from, BytePath to) =>
        OsError.Of(renameat2(Libc.WorkingDirectory, from.Terminated, Libc.WorkingDirectory, to.Terminated, NoReplace));

    public OsError SyncVolume(int descriptor) => OsError.Of(syncfs(descriptor));

    // syncfs reports write failures only from Linux 5.8 on. The same release added mount ids to statx, so a mount id
    // shows that the kernel is new enough.
    public bool SyncsWhole(BytePath directory) =>
        FilesystemProbe.IsLocal(directory) && FileSystem.Find(directory, follow: true)?.MountId > 0;

    public bool UsesLocalClock(BytePath path) => FilesystemProbe.UsesLocalClock(path);

    public bool HasOneJournal(BytePath directory) => FilesystemProbe.HasOneJournal(directory);

    public Mount MountOf(BytePath directory, FileStatus status) => FilesystemProbe.Identify(directory, status);

    public bool HasInodes(BytePath directory) => FilesystemProbe.HasInodes(directory);

    public List<BytePath> MountPoints(string? address) =>
        MountTable.Read().FindAll(line => line.IsDrive || line.Source == address).ConvertAll(line => line.Point);

    public bool IsSnapshot(BytePath directory, FileStatus status) =>
        FilesystemProbe.IsReadOnlySubvolume(directory, status);

    public unsafe List<byte[]> RawArguments(int count)
    {
        // The kernel lays the arguments end to end, and libc keeps a pointer to the first. That pointer is always
        // available, while /proc may not be mounted.
        byte* next = *(byte**)NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "program_invocation_name");
        List<byte[]> arguments = new(count);
        while (arguments.Count < count)
        {
            arguments.Add(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(next).ToArray());
            next += arguments[^1].Length + 1;
        }

        return arguments;
    }

    internal static int OpenFlags(OpenMode mode, Architecture architecture)
    {
        const int CloseOnExecAndNoTerminal = 0x80000 | 0x100;
        bool arm = architecture == Architecture.Arm64;
        return CloseOnExecAndNoTerminal
            | ((mode & OpenMode.Write) != 0 ? 0x1 : 0)
            | ((mode & OpenMode.CreateNew) != 0 ? 0x40 | 0x80 : 0)
            | ((mode & OpenMode.NoWait) != 0 ? 0x800 : 0)
            | ((mode & OpenMode.Directory) != 0 ? (arm ? 0x4000 : 0x10000) : 0)
            | ((mode & OpenMode.NoFollow) != 0 ? (arm ? 0x8000 : 0x20000) : 0)
            | ((mode & OpenMode.KeepAccessTime) != 0 ? 0x40000 : 0);
    }

    /// <summary>makedev(3), which is a macro.</summary>
    private static ulong Device(ulong major, ulong minor) =>
        ((major & 0xFFF) << 8) | ((major & ~0xFFFUL) << 32) | (minor & 0xFF) | ((minor & ~0xFFUL) << 12);

    [LibraryImport(Libc.Name, SetLastError = true)]
    private static partial int statx(int directory, ReadOnlySpan<byte> path, int flags, uint mask, out Statx status);

    [LibraryImport(Libc.Name, SetLastError = true)]
    private static partial nint getdents64(int descriptor, Span<byte> buffer, nint size);

    [LibraryImport(Libc.Name, SetLastError = true)]
    private static partial int renameat2(
        int fromDirectory,
        ReadOnlySpan<byte> from,
        int toDirectory,
        ReadOnlySpan<byte> to,
        uint flags
    );

    [LibraryImport(Libc.Name, SetLastError = true)]
    private static partial int syncfs(int descriptor);

    /// <summary>Unlike <c>struct stat</c>, this is the same on x64 and arm64, and has the birth time.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Statx
    {
        [FieldOffset(0)]
        public uint Mask;

        [FieldOffset(16)]
        public uint Links;

        [FieldOffset(20)]
        public uint Owner;

        [FieldOffset(24)]
        public uint Group;

        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(32)]
        public ulong Inode;

        [FieldOffset(40)]
        public long Size;

        [FieldOffset(64)]
        public long AccessedSeconds;

        [FieldOffset(72)]
        public uint AccessedNanoseconds;

        [FieldOffset(80)]
        public long BirthSeconds;

        [FieldOffset(88)]
        public uint BirthNanoseconds;

        [FieldOffset(96)]
        public long ChangedSeconds;

        [FieldOffset(104)]
        public uint ChangedNanoseconds;

        [FieldOffset(112)]
        public long ModifiedSeconds;

        [FieldOffset(120)]
        public uint ModifiedNanoseconds;

        [FieldOffset(128)]
        public uint SpecialMajor;

        [FieldOffset(132)]
        public uint SpecialMinor;

        [FieldOffset(136)]
        public uint DeviceMajor;

        [FieldOffset(140)]
        public uint DeviceMinor;

        [FieldOffset(144)]
        public ulong MountId;
    }
}
