using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;

namespace Dirnotes.Search;

/// <summary>
/// Changes one tag on every file that the database knows, and on those of one tree, as one operation.
/// </summary>
internal sealed class TagRewriting(Notebook notebook, Tree? walked)
{
    public int Changed { get; private set; }

    /// <summary>
    /// How many of the changed files were not found on disk, and so were changed only in the database.
    /// </summary>
    public int Away { get; private set; }

    /// <summary>Says where the tag is looked for.</summary>
    public string Whereabouts => $"looked in the database{(walked is null ? "" : $" and beneath {walked.Root.Key}")}";

    /// <summary>Renames a tag, and those nested in it.</summary>
    public void Rename(string from, string to)
    {
        bool isOfValues = TagSpelling.NameOfAllValues(from) is not null;
        bool IsConcerned(string tag) =>
            isOfValues ? TagSpelling.Meant(from, [tag]).Length > 0 : TagSet.IsWithin(tag, from);
        string name = TagSpelling.NameOfAllValues(to) ?? to;
        string Renamed(string tag) => isOfValues ? name + tag[tag.IndexOf('=')..] : to + tag[from.Length..];
        Run(from, tags => tags.Select(tag => IsConcerned(tag) ? Renamed(tag) : tag), IsConcerned);
    }

    /// <summary>Removes a tag as <c>untag</c> would.</summary>
    public void Delete(string name) =>
        Run(name, tags => tags.Except(TagSpelling.Meant(name, tags)), tag => TagSpelling.Meant(name, [tag]).Length > 0);

    private void Run(string name, Func<string[], IEnumerable<string>> change, Predicate<string> isConcerned)
    {
        List<long> known = Tagged(isConcerned);
        HashSet<long> recorded = [.. known];
        List<LocatedFile> others =
        [
            .. (walked?.Files(Details.Tags) ?? [])
                .Where(file =>
                    !recorded.Contains(file.Id) && Array.Exists(TagSet.Names(file.Tags.Shown?.Text), isConcerned)
                )
                .Select(file => LocatedFile.At(file.Key))
                .OfType<LocatedFile>(),
        ];
        if (known.Count + others.Count == 0)
        {
            bool hasValues = Tagged(tag => TagSpelling.Meant($"{name}=*", [tag]).Length > 0).Count > 0;
            throw new Failure(
                $"no file has the tag '{name}'{(hasValues ? $"; for its values, write '{name}=*'" : "")}; {Whereabouts}"
            );
        }

        Operation operation = new(notebook.Author);
        Changed = new Tagging(notebook, operation).Change(others, change);
        new NoteWriter(notebook, operation) { Field = Field.Tags }.WriteKnown(known, (where, shown) =>
        {
            string text = TagSet.Text(change(TagSet.Names(shown)));
            Changed += text == shown ? 0 : 1;
            Away += text == shown || where.File is not null ? 0 : 1;
            return text == shown ? null : text;
        });
    }

    private List<long> Tagged(Predicate<string> test)
    {
        using NoteLookup lookup = notebook.BeginRead(notebook.NewDiskView());
        return
        [
            .. NoteSearch
                .Tagged(lookup)
                .Where(file => Array.Exists(TagSet.Names(file.Item2), test))
                .Select(file => file.Item1),
        ];
    }
}
