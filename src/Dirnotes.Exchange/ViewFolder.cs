using System.Text.Json;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Exchange;

/// <summary>What a view shows, and what its last refresh has put into it.</summary>
/// <param name="Here">The directory in which the query was first run.</param>
/// <param name="Directory">The directory that the query is limited to, if any.</param>
/// <param name="By">The tag name whose values become subfolders, if any.</param>
internal sealed record ViewRecipe(string Query, string Here, string? Directory, string? By, bool Copy)
{
    public List<Made> Files { get; init; } = [];

    /// <param name="Path">Within the view.</param>
    /// <param name="Content">A link's target, or a fingerprint of a copy's content.</param>
    /// <param name="Notes">A fingerprint of a copy's note and tags. Null for a link.</param>
    /// <param name="Original">The file that it stands for.</param>
    internal sealed record Made(string Path, string Content, long? Notes, string Original);
}

/// <summary>
/// Fills a view. The copies get their notes as attributes alone, so the database does not know them, and a search does
/// not find them beside their originals.
/// </summary>
/// <param name="root">Resolved. It need not exist yet.</param>
internal sealed class ViewFolder(Notebook notebook, BytePath root)
{
    private readonly Source recipeFile = new(root.Join(Views.RecipeName), root, new NameMatcher());

    /// <summary>Null for a folder that is missing or empty. One that has files, and is no view, is refused.</summary>
    public ViewRecipe? ReadRecipe() =>
        Views.IsView(root) ? ForeignJson.Parse(recipeFile, recipeFile.Bytes, ForeignJson.Default.ViewRecipe)
        : FileSystem.IsMissing(root) || DirectoryListing.Read(root).Count == 0 ? null
        : throw new Failure(root, "has files, and is not a view; name a new or an empty folder");

    /// <summary>Makes the folder show some hits, and returns how many links or copies it then has.</summary>
    public int Fill(ViewRecipe recipe, List<ListedFile> hits)
    {
        hits.RemoveAll(hit =>
            hit.Presence != Presence.Found || hit.Key.IsWithin(root) || (recipe.Copy && hit.Kind != FileKind.Regular)
        );
        OrderedDictionary<ViewRecipe.Made, ListedFile> wanted = [];
        foreach (
            IGrouping<string, ListedFile> subfolder in from hit in hits
            from name in SubfoldersOf(hit, recipe.By)
            group hit by name
        )
        {
            foreach ((ListedFile hit, string name) in subfolder.Zip(NamesOf([.. subfolder.Select(hit => hit.Key)])))
            {
                ViewRecipe.Made made = recipe.Copy
                    ? new(subfolder.Key + name, ContentOf(hit.Key), NotesOf(hit.Note, hit.Tags.Shown), $"{hit.Key}")
                    : new(subfolder.Key + name, $"{hit.Key}", Notes: null, $"{hit.Key}");
                wanted[made] = hit;
            }
        }

        HashSet<ViewRecipe.Made> intact = [.. ReadRecipe()?.Files.Where(IsIntact) ?? []];
        List<ViewRecipe.Made> last = LastCopies(intact, wanted.Keys);
        foreach (BytePath stale in intact.Except(wanted.Keys).Except(last).Select(made => root.Join(made.Path)))
        {
            FileSystem.TryRemove(stale);
            FileSystem.TryRemove(stale.Parent, directory: true);
        }

        // The recipe is written first, so that the next refresh knows the files of one that was cut short.
        List<ViewRecipe.Made> own =
        [
            .. wanted.Keys.Where(made => intact.Contains(made) || IsFreeOrWarn(root.Join(made.Path))),
            .. last,
        ];
        FileSystem.MakeDirectories(root, isPrivate: false);
        AtomicFile.Replace(recipeFile.Path, file =>
            file.Write(JsonSerializer.SerializeToUtf8Bytes(recipe with { Files = own }, ForeignJson.Default.ViewRecipe))
        );
        int failures = 0;
        foreach (ViewRecipe.Made made in own.Except(intact))
        {
            failures += notebook.Reporter.Attempt(() => Make(root.Join(made.Path), wanted[made], recipe.Copy)) ? 0 : 1;
        }

        return own.Count - failures;
    }

    /// <summary>A value is anybody's text, so a slash in it becomes <c>_</c>, and a leading dot gets <c>_</c> before it.</summary>
    private static IEnumerable<string> SubfoldersOf(ListedFile hit, string? by) =>
        by is null
            ? [""]
            : TagSet
                .Names(hit.Tags.Shown?.Text)
                .Where(tag =>
                    tag.Length > by.Length + 1
                    && tag.StartsWith(by, StringComparison.OrdinalIgnoreCase)
                    && tag[by.Length] is '=' or '/'
                )
                .Select(tag => tag[(by.Length + 1)..])
                .DefaultIfEmpty($"no {by}")
                .Select(value => $"{(value[0] == '.' ? "_" : "")}{value.Replace('/', '_')}/")
                .Distinct();

    /// <summary>Files of one name get as many of their folders' names before it as tell them apart.</summary>
    private static string[] NamesOf(BytePath[] paths)
    {
        string[] names = Array.ConvertAll(paths, path => path.NameText);
        BytePath[] folders = Array.ConvertAll(paths, path => path.Parent);
        List<int> Clashing() =>
            [
                .. Enumerable
                    .Range(0, names.Length)
                    .GroupBy(i => names[i])
                    .Where(alike => alike.Count() > 1)
                    .SelectMany(alike => alike.Where(i => !folders[i].IsRoot)),
            ];
        while (Clashing() is [_, ..] clashing)
        {
            clashing.ForEach(i => (names[i], folders[i]) = ($"{folders[i].NameText} - {names[i]}", folders[i].Parent));
        }

        return names;
    }

    /// <summary>FAT rounds a copy's time to two seconds.</summary>
    private static string ContentOf(BytePath path) =>
        LocatedFile.At(path) is not { } file ? ""
        : file.Status.Kind == FileKind.Symlink ? $"{FileSystem.ReadLink(path)}"
        : HexNumber.Spell(
            Fingerprint.OfNumbers(file.Status.Size, file.Status.Modified.Seconds / 2, ContentSample.Of(file) ?? 0)
        );

    private static long NotesOf(Note? note, Note? tags) =>
        Fingerprint.Of(note?.Text) - (2 * Fingerprint.Of(tags?.Text));

    /// <summary>
    /// Whether a path's directory is really where it seems to be, and not reached through a symlink or <c>..</c>.
    /// </summary>
    private bool IsInside(BytePath path) =>
        path == path.Normalize() && path.Parent.IsWithin(root) && Locator.Tree(path.Parent) == path.Parent;

    /// <summary>Whether a file is as a refresh has made it. On FAT, a copy has no attributes.</summary>
    private bool IsIntact(ViewRecipe.Made made)
    {
        BytePath path = root.Join(made.Path);
        long notes = NotesOf(
            notebook.Attributes.Glance(path.Attributes(), Field.Note),
            notebook.Attributes.Glance(path.Attributes(), Field.Tags)
        );
        return IsInside(path)
            && ContentOf(path) == made.Content
            && (
                notes == (made.Notes ?? 0)
                || path.Attributes().Apply(XattrOperation.Get(Stamp.Name)).Error == XattrError.Unsupported
            );
    }

    /// <summary>The copies whose originals are deleted or unplugged. Each may be all that is left, and so stays.</summary>
    private List<ViewRecipe.Made> LastCopies(HashSet<ViewRecipe.Made> intact, IEnumerable<ViewRecipe.Made> wanted)
    {
        // A file that was only renamed is still wanted, with the same content.
        HashSet<string> contents = [.. wanted.Select(made => made.Content)];
        List<ViewRecipe.Made> last =
        [
            .. intact.Where(made =>
                made.Notes is not null
                && !contents.Contains(made.Content)
                && FileSystem.IsMissing(new BytePath(made.Original))
            ),
        ];
        last.ForEach(made => notebook.Reporter.Warn($"{root.Join(made.Path)}: kept, since {made.Original} is missing"));
        return last;
    }

    private bool IsFreeOrWarn(BytePath path)
    {
        bool isFree = IsInside(path) && FileSystem.IsMissing(path);
        if (!isFree)
        {
            notebook.Reporter.Warn($"{path}: left as it is, since it was edited, or was not made by the view");
        }

        return isFree;
    }

    private void Make(BytePath path, ListedFile hit, bool isCopy)
    {
        FileSystem.MakeDirectories(path.Parent, isPrivate: false);
        if (!isCopy)
        {
            FileSystem.MakeSymlink(path, hit.Key);
            return;
        }

        FileStatus status = FileSystem.Status(hit.Key);
        using OpenFile original = OpenFile.Open(hit.Key, OpenMode.NoFollow | OpenMode.NoWait);
        AtomicFile.Create(path, like: hit.Key, copy =>
        {
            new ContentCopier(status.Size, notebook.Reporter, default).Copy(original, copy, status.Size);
            foreach ((Field kind, Note? value) in Fields.Both.ToArray().Zip([hit.Note, hit.Tags.Shown]))
            {
                if (value is not null && !notebook.Attributes.Write(copy.Attributes(), kind, seen: null, value, out _))
                {
                    notebook.DatabaseOnly.Add(
                        path,
                        $"copied without the {kind.Name()}, which the attributes there cannot hold"
                    );
                }
            }
        });
        FileSystem.TrySetTimes(path, status);
    }
}
