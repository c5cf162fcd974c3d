using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Files;

/// <summary>Finds out whether paths lie in a git work tree. It remembers what it has seen, so use one for one job.</summary>
internal sealed class WorkTrees
{
    private readonly Dictionary<BytePath, bool> directories = [];

    /// <param name="path">It need not exist, and neither need its directory.</param>
    public bool Holds(BytePath path)
    {
        BytePath directory = path.Parent;
        if (directory == path)
        {
            return false;
        }

        if (!directories.TryGetValue(directory, out bool holds))
        {
            // In a second work tree or a submodule, .git is a file.
            holds = FileSystem.Find(directory.Join(".git"u8)) is not null || Holds(directory);
            directories[directory] = holds;
        }

        return holds;
    }
}
