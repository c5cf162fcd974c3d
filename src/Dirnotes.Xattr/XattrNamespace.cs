namespace Dirnotes.Xattr;

/// <summary>The part of an attribute's name before the first dot, which decides who may use it.</summary>
public enum XattrNamespace
{
    /// <summary>
    /// <c>user.</c>: governed by the file's permissions. On Linux, for regular files and directories only.
    /// </summary>
    User,

    /// <summary><c>system.</c>: the kernel's own data, such as access control lists.</summary>
    System,

    /// <summary><c>trusted.</c>: visible to the administrator only. Linux only.</summary>
    Trusted,

    /// <summary><c>security.</c>: labels and capabilities of security modules. Linux only.</summary>
    Security,
}
