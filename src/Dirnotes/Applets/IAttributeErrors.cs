using Dirnotes.Platform;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Applets;

/// <summary>
/// How an applet that replaces another tool words a failed attribute call. Scripts read these messages, so they are
/// part of the applet's interface.
/// </summary>
internal interface IAttributeErrors
{
    Failure OfFile(BytePath path, OsError error);

    /// <param name="name">Null for a listing.</param>
    Failure OfAttribute(BytePath path, XattrName? name, XattrResult result);
}

internal static class SystemWords
{
    public static string For(OsError error) => error.Kind == Errno.NoAttribute ? "No such attribute" : error.Message;

    /// <summary>
    /// An explanation for the errors whose system message does not show the cause. Null for other errors.
    /// </summary>
    public static string? Hint(XattrName? name, XattrResult result) =>
        name is { Namespace: null } && result.Error != XattrError.FileNotFound
            ? $"a name needs a namespace, as in user.{name}"
        : result.Error == XattrError.TooLarge ? $"{char.ToLowerInvariant(result.Message[0])}{result.Message[1..]}"
        : null;
}
