using Dirnotes.Core.Interop;
using Dirnotes.Core;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Applets.Xattr;

/// <summary>The phrases that scripts look for in the errors of xattr, with the file's name beside them.</summary>
internal sealed class XattrErrors : IAttributeErrors
{
    public Failure OfFile(BytePath path, OsError error) => new(Line(path, error));

    public Failure OfAttribute(BytePath path, XattrName? name, XattrResult result) =>
        result.Error == XattrError.Missing
            ? new Failure(path, $"No such xattr: {name}")
            : new Failure(
                Line(path, OsError.FromNumber(result.Errno))
                    + (SystemWords.Hint(name, result) is { } hint ? $"; {hint}" : "")
            );

    /// <summary>To xattr, a file does not exist when it cannot be reached through its links, whatever the cause.</summary>
    private static string Line(BytePath path, OsError error) =>
        FileSystem.TryStatus(path, out _, follow: true).Failed
            ? $"{error.Message} (No such file: {path})"
            : $"[Errno {error.Number}] {error.Message}: '{path}'";
}
