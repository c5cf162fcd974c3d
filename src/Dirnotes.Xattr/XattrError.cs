namespace Dirnotes.Xattr;

/// <summary>Why a call failed, in terms that hold on every system.</summary>
public enum XattrError
{
    /// <summary>The call succeeded.</summary>
    None,

    /// <summary>The file has no such attribute.</summary>
    Missing,

    /// <summary>The attribute exists, and <see cref="XattrSetMode.CreateOnly"/> was asked for.</summary>
    Exists,

    /// <summary>
    /// The name or value does not fit. ext4 reports a full attribute block and a full disk alike, so both land here.
    /// </summary>
    TooLarge,

    /// <summary>The filesystem has no attributes, or none in that namespace.</summary>
    Unsupported,

    /// <summary>Permissions, the kind of file or a read-only filesystem forbid it.</summary>
    Denied,

    /// <summary>The path names no file.</summary>
    FileNotFound,

    /// <summary>Something else; the errno says what.</summary>
    Other,
}
