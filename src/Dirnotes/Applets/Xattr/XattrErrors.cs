using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Applets.Xattr;

/// <summary>The phrases that scripts look for in the errors of xattr, with the file's name beside them.</summary>
internal sealed class XattrErrors(bool isWriting) : IAttributeErrors
{
    public Failure OfFile(BytePath path, OsError error) => new(Line(path, error));

    public Failure OfAttribute(BytePath path, XattrName? name, XattrResult result)
    {
        OsError error = OsError.FromNumber(result.Errno);
        string hint = SystemWords.Hint(name, result) is { } words ? $"; {words}" : "";
        if (name is null || isWriting || !IsReachable(path))
        {
            return new Failure(Line(path, error) + hint);
        }

        return result.Error == XattrError.Missing ? new Failure(path, $"No such xattr: {name}")
            : Lacks(path, name) ? new Failure(path, $"No such xattr: {name} ({error.Message}{hint})")
            : new Failure(Line(path, error) + hint);
    }

    private static string Line(BytePath path, OsError error) =>
        IsReachable(path)
            ? $"[Errno {error.Number}] {error.Message}: '{path}'"
            : $"{error.Message} (No such file: {path})";

    /// <summary>
    /// The original xattr reports "No such file" whenever it cannot stat a path through its symlinks, whatever the
    /// cause.
    /// </summary>
    private static bool IsReachable(BytePath path) => !FileSystem.TryStatus(path, out _, follow: true).Failed;

    private static bool Lacks(BytePath path, XattrName name) =>
        path.Attributes(followSymlinks: true).Apply(XattrOperation.Get(name)).Error
            is XattrError.Missing
                or XattrError.Unsupported;
}
