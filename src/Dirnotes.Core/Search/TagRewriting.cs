using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Search;

/// <summary>Changes one tag on every file in the database, as one operation.</summary>
internal sealed class TagRewriting(Notebook notebook)
{
    private readonly Operation operation = new(notebook.Author);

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
        List<SearchHit> found = new NoteSearch(notebook).Find(
            new HasTag(TagSpelling.NameOfAllValues(name) ?? name),
            BytePath.Root
        );
        List<SearchHit> hits = found.FindAll(hit => Array.Exists(TagSet.Names(hit.Tags!.Text), isConcerned));
        if (hits.Count == 0)
        {
            bool hasValues = found.Exists(hit =>
                TagSpelling.Meant($"{name}=*", TagSet.Names(hit.Tags!.Text)).Length > 0
            );
            throw new Failure(
                $"no file has the tag '{name}'{(hasValues ? $"; for its values, write '{name}=*'" : "")}"
            );
        }

        IEnumerable<LocatedFile?> files = hits.Where(hit => !hit.IsMissing).Select(hit => LocatedFile.At(hit.Path));
        int changed = new Tagging(notebook, operation).Change(files.OfType<LocatedFile>(), change).Count;

        string? Changed(History history) =>
            TagSet.Text(change(TagSet.Names(history.Note?.Text))) is string text && text != history.AsWritten.Text
                ? text
                : null;

        using Transaction tables = notebook.Database.BeginWrite();
        AbsentWriter writer = new(tables, operation);
        int away = hits.Count(hit => hit.IsMissing && writer.Write(hit.Known!, Field.Tags, Changed) is not null);
        tables.Commit();
        return (changed + away, away);
    }
}
