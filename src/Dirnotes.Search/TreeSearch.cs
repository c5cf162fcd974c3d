using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Search;

/// <summary>
/// Finds notes by reading the files of a tree, so it also finds those that the database has never seen.
/// </summary>
internal sealed class TreeSearch(Notebook notebook)
{
    private readonly NoteReader reader = new(notebook);
    private readonly Home preferred = notebook.Settings.Preferred;

    /// <summary>The files that match, the root among them, with all that is known of them.</summary>
    public List<(SearchHit Hit, Subject Subject)> Find(Condition condition, LocatedFile root)
    {
        Details needs = condition.Needs | Details.Tags;
        bool takesAnyFile = condition.SeeksAttribute;
        bool IsWorthTesting(ListedFile file) =>
            takesAnyFile || (file.State.Shown(preferred) ?? file.Tags.Shown(preferred)) is not null;

        // The walk does not list the root, which is therefore tested only in the second pass.
        List<LocatedFile> matching = [root];
        foreach ((LocatedFile directory, List<ListedFile> files) in Walk(root, needs))
        {
            foreach (ListedFile file in files.Where(IsWorthTesting))
            {
                if (
                    condition.Matches(Subject.Of(file, directory.Key.Join(file.Path.Name), preferred))
                    && FileSystem.Find(file.Path) is { } status
                )
                {
                    matching.Add(directory.Child(file.Path, status));
                }
            }
        }

        // Authors and dates cost two more calls for each file, so only the hits are read with them.
        List<(SearchHit, Subject)> hits = [];
        foreach (NotedFile file in reader.Read(matching, needs | Details.Signature))
        {
            Subject subject = Subject.Of(file.AsListed(), file.File.Key, preferred);
            if (IsWorthTesting(file.AsListed()) && condition.Matches(subject))
            {
                hits.Add(
                    (new SearchHit(subject.Path, subject.Note, subject.Tags, Presence.Found, file.Known), subject)
                );
            }
        }

        return hits;
    }

    /// <summary>Every tag in a tree, with the number of files that have it.</summary>
    public Dictionary<string, long> CountTags(LocatedFile root)
    {
        Dictionary<string, long> counts = [];
        IEnumerable<ListedFile> beneath = Walk(root, Details.Tags).SelectMany(page => page.Files);
        foreach (ListedFile file in beneath.Prepend(reader.Read([root], Details.Tags)[0].AsListed()))
        {
            foreach (string tag in TagSet.Names(file.Tags.Shown(preferred)?.Text))
            {
                counts[tag] = counts.GetValueOrDefault(tag) + 1;
            }
        }

        return counts;
    }

    /// <summary>
    /// Whether the search enters a directory. It enters every directory that <c>ls -R</c> shows, except for kernel
    /// filesystems. It also enters hidden directories, except for <c>.dirnotes</c> and those that a repair skips, such
    /// as <c>.git</c>.
    /// </summary>
    private bool Enters(BytePath directory) =>
        directory.Name is [(byte)'.', ..]
            ? directory.NameText != MarkedTrees.LogDirectory && !new LeftOut(notebook.Settings.Exclude).Skips(directory)
            : !LeftOut.IsKernelFilesystem(directory);

    private IEnumerable<(LocatedFile Directory, List<ListedFile> Files)> Walk(LocatedFile root, Details details) =>
        reader.Walk(root, details, hidden: true, Enters, Warn);

    /// <summary>
    /// A directory that cannot be read does not change the exit status, which says whether anything was found.
    /// </summary>
    private void Warn(Failure failure) => notebook.Reporter.Warn(failure.Message);
}
