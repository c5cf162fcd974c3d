using Dirnotes.CommandLine;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Applets;

/// <summary>
/// A worker thread's output and failures for one file, buffered so that the files are printed in order.
/// </summary>
internal sealed class FileReport(TreeEntry entry, IAttributeErrors errors)
{
    private List<Failure>? failures = entry.Error.Failed ? [errors.OfFile(entry.Path, entry.Error)] : null;

    public BytePath Path => entry.Path;

    public Output Out { get; } = new();

    /// <summary>
    /// Returns whether a call succeeded, and records the failure if it did not. A file that vanished during a walk is
    /// not recorded as a failure.
    /// </summary>
    public bool Check(XattrResult result, XattrName? name = null)
    {
        if (
            !result.Succeeded
            && !(result.Error == XattrError.FileNotFound && entry is { Depth: > 0, Kind: not FileKind.Symlink })
        )
        {
            Fail(errors.OfAttribute(Path, name, result));
        }

        return result.Succeeded;
    }

    public void Fail(Failure failure) => (failures ??= []).Add(failure);

    public void PrintTo(Invocation run)
    {
        run.Out.Write(Out.Collected);
        failures?.ForEach(run.Fail);
    }
}
