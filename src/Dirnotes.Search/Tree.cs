using Dirnotes.Core.Notes;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Search;

/// <summary>A directory and what lies beneath it, by the rule of <see cref="Notebook.Enters"/>.</summary>
internal sealed record Tree(Notebook Notebook, LocatedFile Root)
{
    public bool IsRecursive { get; init; } = true;

    public bool HasDotFiles { get; init; } = true;

    public bool IsInNaturalOrder { get; init; }

    /// <summary>Whether the user has not named the directory. The walk then stays on its filesystem.</summary>
    public bool IsImplied { get; init; }

    /// <summary>Whether a symlink shows the note of its target, as the links in a view always do.</summary>
    public bool FollowsLinks { get; init; }

    /// <summary>Told of each directory that cannot be read.</summary>
    public IReporter Reporter { get; init; } = Notebook.Reporter;

    public IEnumerable<DirectoryListing> Listings() =>
        DirectoryListing.Walk(
            Root,
            path => DirectoryListing.ReadUnsorted(path, HasDotFiles),
            directory =>
                IsRecursive
                && (!IsImplied || directory.Status.Id.Device == Root.Status.Id.Device)
                && Notebook.Enters(directory.Key),
            Reporter,
            IsInNaturalOrder
        );

    /// <param name="isWhole">Whether each directory must come in one part.</param>
    public IEnumerable<(LocatedFile Directory, List<ListedFile> Files)> Directories(
        Details details,
        bool isWhole = false
    )
    {
        NoteReader reader = new(Notebook);
        bool follows = FollowsLinks || Views.Contain(Root.Key);
        return reader
            .List(Listings(), details, isWhole)
            .Select(each =>
                follows ? (each.Directory, each.Files.ConvertAll(file => Followed(file, reader, details))) : each
            );
    }

    /// <summary>
    /// A symlink under its own name, with all else as its target has it. Any other file is returned as it is.
    /// </summary>
    public static ListedFile Followed(ListedFile file, NoteReader reader, Details details) =>
        file.Kind == FileKind.Symlink && Locator.TargetOf(file.Path) is { } target
            ? reader.Describe(target, details) with
            {
                Path = file.Path,
                Key = file.Key,
                Kind = file.Kind,
            }
            : file;

    /// <summary>The root, and then every file beneath it.</summary>
    public IEnumerable<ListedFile> Files(Details details) =>
        Directories(details).SelectMany(each => each.Files).Prepend(new NoteReader(Notebook).Describe(Root, details));
}
