using Dirnotes.Xattr.Interop;

namespace Dirnotes.Xattr;

/// <summary>How one operation ended, for callers that prefer a result to an exception.</summary>
public readonly struct XattrResult
{
    private readonly OsError error;

    internal XattrResult(OsError error, byte[]? value = null)
    {
        this.error = error;
        Value = error.Failed ? null : value;
    }

    /// <summary>Whether the operation was done.</summary>
    public bool Succeeded => !error.Failed;

    /// <summary>The value that a successful get read, which may be empty. Otherwise null.</summary>
    public byte[]? Value { get; }

    /// <summary>The system's own error number, or 0.</summary>
    public int Errno => error.Number;

    /// <summary>Why the operation failed, or <see cref="XattrError.None"/>.</summary>
    public XattrError Error =>
        error.Kind switch
        {
            Interop.Errno.None => XattrError.None,
            Interop.Errno.NoAttribute => XattrError.Missing,
            Interop.Errno.Exists => XattrError.Exists,
            Interop.Errno.TooBig or Interop.Errno.Range or Interop.Errno.NoSpace => XattrError.TooLarge,
            Interop.Errno.NotSupported or Interop.Errno.NotImplemented => XattrError.Unsupported,
            Interop.Errno.NotPermitted or Interop.Errno.AccessDenied or Interop.Errno.ReadOnly => XattrError.Denied,
            Interop.Errno.NoEntry or Interop.Errno.NotDirectory => XattrError.FileNotFound,
            _ => XattrError.Other,
        };

    /// <summary>The cause in words, without the path or name. Empty after a success.</summary>
    public string Message =>
        error.Kind switch
        {
            Interop.Errno.None => "",
            Interop.Errno.NoAttribute => "No such attribute",
            Interop.Errno.Exists => "Attribute already exists",
            Interop.Errno.TooBig => "Attribute too large for this system",
            Interop.Errno.Range => "Attribute name empty or too long, or value too large",
            Interop.Errno.NoSpace => "Value too large for this filesystem, or the disk is full",
            Interop.Errno.NotSupported => "Operation not supported",
            _ => error.Message,
        };
}
