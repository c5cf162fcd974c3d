using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>
/// A view is a folder that dirnotes has filled with links to the hits of a query, or with copies of them.
/// </summary>
internal static class Views
{
    /// <summary>The file that marks a view, and says how to refresh it.</summary>
    public const string RecipeName = ".dirnotes-view";

    /// <summary>Another user's recipe does not count, because it could lead our writes to any of our files.</summary>
    public static bool IsView(BytePath directory) => FileSystem.Find(directory.Join(RecipeName))?.Owner == Host.UserId;

    /// <summary>Whether a directory is a view, or one of a view's subfolders.</summary>
    public static bool Contain(BytePath directory) => IsView(directory) || IsView(directory.Parent);

    /// <summary>A link in a view stands for the file that it leads to. Any other file stands for itself.</summary>
    public static LocatedFile Follow(LocatedFile file) =>
        file.Status.Kind == FileKind.Symlink && Contain(file.Key.Parent) ? Locator.TargetOf(file.Key) ?? file : file;
}
