using Dirnotes.Platform.Interop.FreeBsd;
using Dirnotes.Platform.Interop.Linux;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Interop;

/// <summary>The calls, layouts and numbers in which Linux and FreeBSD differ.</summary>
internal interface IPlatform
{
    static IPlatform Current { get; } = OperatingSystem.IsFreeBSD() ? new FreeBsdPlatform() : new LinuxPlatform();

    int AtNoFollow { get; }

    int LocaleCharacterType { get; }

    nuint WindowSizeRequest { get; }

    int PasswdHomeOffset { get; }

    int DirentNameOffset { get; }

    int CloseOnExec { get; }

    int StopSignal { get; }

    int CoarseClock { get; }

    int AddressSpaceLimit { get; }

    /// <summary>
    /// The directory in which each open file is a link, named by its descriptor, if the system has one.
    /// </summary>
    BytePath? Descriptors { get; }

    int OpenFlags(OpenMode mode);

    OsError Status(int directory, ReadOnlySpan<byte> path, bool follow, out FileStatus? status);

    /// <summary>The status of an open file.</summary>
    OsError Status(int descriptor, out FileStatus? status);

    nint ReadDirectory(int descriptor, Span<byte> buffer);

    /// <summary>Renames unless the new name is taken, or says that it is not supported.</summary>
    OsError RenameExclusive(BytePath from, BytePath to);

    /// <summary>Flushes a whole filesystem, or says that it is not supported.</summary>
    OsError SyncVolume(int descriptor);

    /// <summary>
    /// Whether <see cref="SyncVolume"/> stores everything in a directory's filesystem, and tells of any failure.
    /// </summary>
    bool SyncsWhole(BytePath directory);

    /// <summary>Whether the times of a file come from this machine's clock, unrounded.</summary>
    bool UsesLocalClock(BytePath path);

    /// <summary>
    /// Whether syncing any changed file in a directory's filesystem also stores all earlier changes of attributes
    /// there.
    /// </summary>
    bool HasOneJournal(BytePath directory);

    /// <summary>The filesystem of a directory whose path is resolved.</summary>
    Mount MountOf(BytePath directory, FileStatus status);

    /// <summary>
    /// Whether inode numbers mean anything in a directory. FAT, exFAT and FUSE make them up as they go.
    /// </summary>
    bool HasInodes(BytePath directory);

    /// <summary>
    /// The mount points of all drives, and of the network shares with the given address. Other shares are left out, so
    /// that the caller does not wake them.
    /// </summary>
    List<BytePath> MountPoints(string? address);

    /// <summary>Whether a directory is a filesystem's own read-only snapshot.</summary>
    bool IsSnapshot(BytePath directory, FileStatus status);

    /// <summary>The bytes of the process's <paramref name="count"/> arguments, argv[0] included.</summary>
    List<byte[]> RawArguments(int count);
}

[Flags]
internal enum OpenMode
{
    Read = 0,
    Write = 1,

    /// <summary>Fails when the name is taken, even by a dangling symlink.</summary>
    CreateNew = 2,
    Directory = 4,
    NoFollow = 8,

    /// <summary>Keeps a FIFO that has taken a file's place from blocking the open.</summary>
    NoWait = 16,
    KeepAccessTime = 32,
}
