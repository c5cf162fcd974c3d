using Dirnotes.Core;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Applets;

/// <summary>How a stand-in words a failed call. Its stderr is a part of its interface.</summary>
internal interface IAttributeErrors
{
    Failure OfFile(BytePath path, OsError error);

    /// <param name="name">Null for a listing.</param>
    Failure OfAttribute(BytePath path, XattrName? name, XattrResult result);
}

internal static class SystemWords
{
    public static string For(OsError error) => error.Kind == Errno.NoAttribute ? "No such attribute" : error.Message;

    /// <summary>What the system's words leave a person to guess.</summary>
    public static string? Hint(XattrName? name, XattrResult result) =>
        name is { Namespace: null } && result.Error != XattrError.FileNotFound
            ? $"a name needs a namespace, as in user.{name}"
        : result.Error == XattrError.TooLarge ? $"{char.ToLowerInvariant(result.Message[0])}{result.Message[1..]}"
        : null;
}
