using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Search;

/// <summary>Renames a tag, and those nested in it, on every file recorded, as one operation.</summary>
internal sealed class TagRenaming(Notebook notebook, string from, string to)
{
    private readonly Operation operation = new(notebook.Author);

    /// <summary>Returns how many files have changed, and how many of those were not found, and so only in the database.</summary>
    public (int Changed, int Away) Run()
    {
        List<SearchHit> hits = new NoteSearch(notebook)
            .Find(new HasTag(from), BytePath.Root)
            .FindAll(hit => Array.Exists(TagSet.Names(hit.Tags!.Text), tag => TagSet.IsWithin(tag, from)));
        if (hits.Count == 0)
        {
            throw new Failure($"no file has the tag '{from}'");
        }

        IEnumerable<LocatedFile?> files = hits.Where(hit => !hit.IsMissing).Select(hit => LocatedFile.At(hit.Path));
        int changed = new Tagging(notebook, operation).Change(files.OfType<LocatedFile>(), Renamed).Count;

        using Transaction tables = notebook.Database.BeginWrite();
        AbsentWriter writer = new(tables, operation);
        int away = hits.Count(hit => hit.IsMissing && writer.Write(hit.Known, Field.Tags, Renamed) is not null);
        tables.Commit();
        return (changed + away, away);
    }

    private string? Renamed(History history) =>
        TagSet.Text(Renamed(TagSet.Names(history.Note?.Text))) is string text && text != history.AsWritten.Text
            ? text
            : null;

    private IEnumerable<string> Renamed(string[] tags) =>
        tags.Select(tag => TagSet.IsWithin(tag, from) ? to + tag[from.Length..] : tag);
}
