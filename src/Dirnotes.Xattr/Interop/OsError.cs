using System.Runtime.InteropServices;

namespace Dirnotes.Xattr.Interop;

/// <summary>The errno values that some caller tells apart, under names that hold on every system.</summary>
internal enum Errno
{
    None,
    Other,
    NotPermitted,
    NoEntry,
    Interrupted,
    TooBig,
    TryAgain,
    AccessDenied,
    Exists,
    CrossDevice,
    NotDirectory,
    Invalid,
    NoSpace,
    ReadOnly,
    Range,
    NoAttribute,
    NotSupported,
    NotImplemented,
}

/// <summary>The outcome of a native call: its errno, and what that number means here. The default is success.</summary>
internal readonly record struct OsError(int Number, Errno Kind)
{
    public bool Failed => Kind != Errno.None;

    public string Message => Marshal.GetPInvokeErrorMessage(Number);

    /// <summary>The outcome of the native call that has just returned <paramref name="result"/>.</summary>
    public static OsError Of(long result) => result >= 0 ? default : FromNumber(Marshal.GetLastPInvokeError());

    public static OsError FromNumber(int number) =>
        OperatingSystem.IsFreeBSD() ? FromFreeBsd(number) : FromLinux(number);

    public static OsError FromLinux(int number) =>
        new(
            number,
            number switch
            {
                11 => Errno.TryAgain,
                38 => Errno.NotImplemented,
                61 => Errno.NoAttribute,
                95 => Errno.NotSupported,
                _ => Common(number),
            }
        );

    public static OsError FromFreeBsd(int number) =>
        new(
            number,
            number switch
            {
                35 => Errno.TryAgain,
                45 => Errno.NotSupported,
                78 => Errno.NotImplemented,
                87 => Errno.NoAttribute,
                _ => Common(number),
            }
        );

    private static Errno Common(int number) =>
        number switch
        {
            0 => Errno.None,
            1 => Errno.NotPermitted,
            2 => Errno.NoEntry,
            4 => Errno.Interrupted,
            7 => Errno.TooBig,
            13 => Errno.AccessDenied,
            17 => Errno.Exists,
            18 => Errno.CrossDevice,
            20 => Errno.NotDirectory,
            22 => Errno.Invalid,
            28 => Errno.NoSpace,
            30 => Errno.ReadOnly,
            34 => Errno.Range,
            _ => Errno.Other,
        };
}
