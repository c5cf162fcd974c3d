using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;

namespace Dirnotes.Search;

/// <summary>Changes one tag on every file in the database, as one operation.</summary>
internal sealed class TagRewriting(Notebook notebook)
{
    /// <summary>Renames a tag, and those nested in it.</summary>
    /// <returns>
    /// How many files were changed, and how many of those were not found on disk and so were changed only in the
    /// database.
    /// </returns>
    public (int Changed, int Away) Rename(string from, string to)
    {
        bool isOfValues = TagSpelling.NameOfAllValues(from) is not null;
        bool IsConcerned(string tag) =>
            isOfValues ? TagSpelling.Meant(from, [tag]).Length > 0 : TagSet.IsWithin(tag, from);

        string name = TagSpelling.NameOfAllValues(to) ?? to;
        string Renamed(string tag) => isOfValues ? name + tag[tag.IndexOf('=')..] : to + tag[from.Length..];
        return Run(from, tags => tags.Select(tag => IsConcerned(tag) ? Renamed(tag) : tag), IsConcerned);
    }

    /// <summary>Removes a tag as <c>untag</c> would.</summary>
    public (int Changed, int Away) Delete(string name) =>
        Run(name, tags => tags.Except(TagSpelling.Meant(name, tags)), tag => TagSpelling.Meant(name, [tag]).Length > 0);

    private (int Changed, int Away) Run(
        string name,
        Func<string[], IEnumerable<string>> change,
        Predicate<string> isConcerned
    )
    {
        (int changed, int away) = (0, 0);
        bool isFound = false;
        new NoteWriter(notebook) { Field = Field.Tags }.WriteKnown(Tagged(isConcerned), (where, shown) =>
        {
            isFound |= Array.Exists(TagSet.Names(shown), isConcerned);
            string text = TagSet.Text(change(TagSet.Names(shown)));
            changed += text == shown ? 0 : 1;
            away += text == shown || where.File is not null ? 0 : 1;
            return text == shown ? null : text;
        });
        if (!isFound)
        {
            bool hasValues = Tagged(tag => TagSpelling.Meant($"{name}=*", [tag]).Length > 0).Count > 0;
            throw new Failure(
                $"no file has the tag '{name}'{(hasValues ? $"; for its values, write '{name}=*'" : "")}"
            );
        }

        return (changed, away);
    }

    private List<long> Tagged(Predicate<string> test)
    {
        using NoteLookup lookup = notebook.BeginRead(notebook.NewDiskView());
        return lookup.Tables.Search.Tagged(tags => Array.Exists(TagSet.Names(tags), test));
    }
}
