namespace Dirnotes.Xattr;

/// <summary>What a write expects to find. On FreeBSD the test and the write are not one atomic step.</summary>
public enum XattrSetMode
{
    /// <summary>Write whether or not the attribute exists.</summary>
    CreateOrReplace,

    /// <summary>Fail with <see cref="XattrError.Exists"/> when the attribute exists.</summary>
    CreateOnly,

    /// <summary>Fail with <see cref="XattrError.Missing"/> when the attribute does not exist.</summary>
    ReplaceOnly,
}
