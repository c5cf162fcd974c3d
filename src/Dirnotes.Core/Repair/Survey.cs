using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Walks a repair's scope, and picks out the few files that are not plainly in step and not plainly without a note.
/// It opens no file, and holds no lock for long.
/// </summary>
internal sealed class Survey(Notebook notebook, Scope scope, DiskView disk)
{
    private readonly LeftOut usual = new(notebook.Settings.Exclude);
    private readonly Dictionary<BytePath, bool> entered = [];
    private readonly HashSet<BytePath> directories = [];
    private List<LocatedFile> roots = [];

    /// <summary>The ids of the known files that are exactly as they were recorded.</summary>
    public HashSet<long> InStep { get; } = [];

    /// <summary>The sizes of all the other files, any of which may be the copy of a lost file.</summary>
    public HashSet<long> OtherSizes { get; } = [];

    /// <summary>The files that have to be identified, those with the strongest evidence first.</summary>
    public List<LocatedFile> Suspects()
    {
        roots = [.. scope.Roots.Select(LocatedFile.At).OfType<LocatedFile>().Where(IsReached)];
        List<LocatedFile> suspects = [.. roots.Where(root => root.Key == scope.Root || !usual.Matches(root.Key))];
        OtherSizes.UnionWith(roots.Select(root => root.Status.Size));
        NoteReader reader = new(notebook);
        IEnumerable<IndexPage> pages = reader.Pages(
            roots
                .Where(root => root.Status.IsDirectory)
                .SelectMany(root =>
                    DirectoryListing.Walk(
                        root,
                        path => DirectoryListing.ReadUnsorted(path),
                        directory => Enters(directory.Key),
                        notebook.Reporter
                    )
                )
        );
        foreach (
            (IndexPage page, List<Look> looks) in pages.MapInParallel(
                page => Tuple.Create(page, LookAt(page)),
                IndexPage.PerTask
            )
        )
        {
            scope.Cancellation.ThrowIfCancellationRequested();
            directories.Add(page.Directory.Key);
            looks.ForEach(look => Note(look, suspects));
        }

        return InOrderOfEvidence(suspects);
    }

    /// <summary>Walks the same directories again, for the regular files that have one of some sizes.</summary>
    public List<LocatedFile> WithSizes(HashSet<long> sizes, HashSet<BytePath> except) =>
        [
            .. directories
                .SelectMany(DirectoryListing.Children)
                .Select(entry => entry.Path)
                .Where(path => !except.Contains(path))
                .Where(path => !scope.Excluded.Matches(path) && !usual.Matches(path) && !AtomicFile.IsTemporary(path))
                .MapInParallel(LocatedFile.At)
                .Concat(roots.Where(root => !except.Contains(root.Key)))
                .OfType<LocatedFile>()
                .Where(file => file.Status.Kind == FileKind.Regular && sizes.Contains(file.Status.Size)),
        ];

    /// <summary>Whether a walk from the scope's root would come by a file, or go into a directory.</summary>
    private bool IsReached(LocatedFile file) => IsEntered(file.Status.IsDirectory ? file.Key : file.Key.Parent);

    private bool IsEntered(BytePath directory) =>
        !directory.IsWithin(scope.Root)
        || directory == scope.Root
        || (
            entered.TryGetValue(directory, out bool known)
                ? known
                : entered[directory] = IsEntered(directory.Parent) && Enters(directory)
        );

    private bool Enters(BytePath directory) =>
        !scope.IsShallow
        && !scope.Excluded.Matches(directory)
        && (
            notebook.Enters(directory)
            || (scope.EntersAll && !LeftOut.IsSnapshot(directory) && !LeftOut.IsMachinery(directory))
        );

    /// <summary>Any thread may call it.</summary>
    private List<Look> LookAt(IndexPage page)
    {
        List<Look> looks = [];
        foreach (TreeEntry entry in page.Files)
        {
            (BytePath path, Expectation? expected) = (entry.Path, page.Expected(entry));
            bool isLeftOut = scope.Excluded.Matches(path) || (expected is null && usual.Matches(path));
            if (!isLeftOut && FileSystem.Find(path) is { } status)
            {
                LocatedFile file = new(path, path, null, status);
                bool isPlain = expected is null
                    ? !notebook.Attributes.MayBeNoted(path.Attributes())
                    : Meets(file, expected);
                looks.Add(new Look(file, isPlain, expected?.Id));
            }
        }

        return looks;
    }

    private bool Meets(LocatedFile file, Expectation expected)
    {
        (AttributeHome attributes, XattrFile reached) = (notebook.Attributes, file.Path.Attributes());
        return expected.Token != 0
            && (
                file.Status.Changed < scope.UnchangedBefore
                || (
                    expected.Token == AttributeUpdate.TokenOf(file.Status, attributes.GlanceAtStamp(reached))
                    && expected.Note == Fingerprint.Of(attributes.Glance(reached, Field.Note)?.Text)
                    && expected.Tags == Fingerprint.Of(attributes.Glance(reached, Field.Tags)?.Text)
                )
            );
    }

    private void Note(Look look, List<LocatedFile> suspects)
    {
        if (AtomicFile.IsTemporary(look.File.Key))
        {
            notebook.Reporter.Warn(
                $"{look.File.Key}: left by a copy that is running or was cut short; it can be deleted afterwards"
            );
        }
        else if (look is { IsPlain: true, Known: long id })
        {
            InStep.Add(id);
        }
        else
        {
            OtherSizes.Add(look.File.Status.Size);
            suspects.AddRange(look.IsPlain ? [] : [look.File]);
        }
    }

    /// <summary>
    /// After <c>mv a far/b; touch a</c>, the inode has to be met before the new file, which would pass for a save.
    /// Every directory is a suspect, so those without a note are dropped here, and a repair with nothing to do takes no
    /// lock.
    /// </summary>
    private List<LocatedFile> InOrderOfEvidence(List<LocatedFile> suspects)
    {
        using NoteLookup lookup = notebook.BeginRead(disk);
        HashSet<BytePath> named = [.. roots.Select(root => root.Key)];
        suspects.RemoveAll(file =>
            (file.Status.IsDirectory || named.Contains(file.Key))
            && lookup.Examine(disk.Describe(file))?.IsBare != false
        );
        HashSet<long> inodes = lookup.Tables.Files.KnownInodes([.. suspects.Select(file => file.Status.Id.Inode)]);
        int Rank(LocatedFile file) =>
            inodes.Contains((long)file.Status.Id.Inode) ? 0
            : notebook.Attributes.GlanceAtStamp(file.Path.Attributes()) is not null ? 1
            : 2;
        return [.. suspects.OrderBy(Rank)];
    }

    /// <param name="Known">The id of the known file that was expected at its path.</param>
    private sealed record Look(LocatedFile File, bool IsPlain, long? Known);
}
