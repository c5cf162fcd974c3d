using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;
using Dirnotes.Search;

namespace Dirnotes.Browsing;

/// <summary>A note and a list of tags, each empty for none.</summary>
internal sealed record Texts(string Note, string Tags)
{
    /// <summary>
    /// What several files have in common: their note, if all have the same, and the tags that all have.
    /// </summary>
    public static Texts SharedBy(List<Texts> all) =>
        all.Count == 0
            ? new Texts("", "")
            : new Texts(
                all.TrueForAll(each => each.Note == all[0].Note) ? all[0].Note : "",
                TagSet.Text(all.Select(each => TagSet.Names(each.Tags).AsEnumerable()).Aggregate(Enumerable.Intersect))
            );
}

/// <summary>An edit of some files' note and tags that has not been saved.</summary>
/// <param name="Start">What the user saw when it began.</param>
internal sealed record Draft(List<ChosenFile> Files, Texts Start)
{
    /// <summary>Its tags are as they were typed: in any order, with commas between.</summary>
    public Texts Typed { get; init; } = Start;

    public bool ChangesNote => Typed.Note != Start.Note;

    public bool ChangesTags => TagSet.Normal(Typed.Tags) != TagSet.Normal(Start.Tags);

    public bool IsChanged => ChangesNote || ChangesTags;

    /// <summary>The file's name or a count, escaped.</summary>
    public string Subject =>
        Files is [ChosenFile only] ? TerminalText.Escape(only.Path.NameText) : Wording.Count(Files.Count, "file");

    /// <summary>The tags as a field shows them.</summary>
    public string TagLine => string.Join(", ", TagSet.Names(Typed.Tags));

    /// <summary>The note, the tags or both, whichever the user has changed.</summary>
    public string ChangedText =>
        ChangesTags ? (ChangesNote ? $"{Typed.Note}\nTags: " : "Tags: ") + TagLine : Typed.Note;

    /// <summary>The draft from which to go on once this one has been saved.</summary>
    public Draft AsSaved => this with { Start = Typed };

    public Draft WithNote(string note) => this with { Typed = Typed with { Note = note } };

    public Draft WithTags(string tags) => this with { Typed = Typed with { Tags = tags } };

    public bool IsFor(List<ChosenFile> files) =>
        files.Count == Files.Count && files.Zip(Files).All(pair => pair.First.IsSameAs(pair.Second));

    /// <summary>A file keeps the tags that the user did not touch.</summary>
    public string TagsAfter(string before)
    {
        string[] merged = TagSet.Names(TagSet.Merge(Start.Tags, before, Typed.Tags));
        string[] had = TagSet.Names(before);
        return TagSet.Text(TagSpelling.Added(merged.Intersect(had), merged.Except(had)));
    }

    public Texts AppliedTo(Texts before) => new(ChangesNote ? Typed.Note : before.Note, TagsAfter(before.Tags));

    /// <summary>Whether a save would write over a note that the user has not seen.</summary>
    public bool WouldLose(string note) => ChangesNote && note != "" && note != Start.Note && note != Typed.Note;

    /// <summary>
    /// Why it cannot be saved, or null when it can. A tag that another program wrote may stay as it is.
    /// </summary>
    public string? Objection() =>
        TagSet
            .Names(Typed.Tags)
            .Except(TagSet.Names(Start.Tags))
            .Select(TagSet.Objection)
            .FirstOrDefault(why => why is not null);
}
