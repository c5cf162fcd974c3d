using Dirnotes.Core.Config;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>A note as some other file has it.</summary>
/// <param name="Name">The path that it gives, which need not exist or be safe.</param>
internal sealed record ForeignNote(string Name, Note Note)
{
    public Field Field { get; init; }

    public Origin? Origin { get; init; }

    /// <summary>Where it stands in its source, or 0.</summary>
    public int Line { get; init; }

    /// <summary>Of the entries for one name, those of a higher rank count as later.</summary>
    public long Rank { get; init; }

    /// <summary>Why it cannot be imported as it is.</summary>
    public string? Flaw { get; init; }

    /// <summary>An entry of another database, or of a log.</summary>
    public static ForeignNote Of(string name, Entry entry) =>
        new(name, entry.AsWritten) { Field = entry.Field, Origin = new Origin(entry.Id, entry.Parents, entry.Written) };

    public Entry AsEntry(Origin origin) =>
        new(origin.Id, Note.Text, Note.Author, Note.Date, origin.Written, origin.Parents) { Field = Field };

    /// <summary>
    /// Returns one entry with all the valid tags, and one for each invalid tag, with the reason in <see cref="Flaw"/>.
    /// </summary>
    /// <param name="objection">By default, <see cref="TagSet.Objection"/>.</param>
    public static List<ForeignNote> Tags(
        string name,
        IReadOnlyList<string> tags,
        int line = 0,
        Func<string, string?>? objection = null
    )
    {
        objection ??= TagSet.Objection;
        ForeignNote Of(string text, string? flaw) =>
            new(name, new Note(text))
            {
                Field = Field.Tags,
                Line = line,
                Flaw = flaw,
            };

        List<ForeignNote> notes = [.. tags.Select(objection).OfType<string>().Select(flaw => Of("", flaw))];
        string sound = TagSet.Text(tags.Where(tag => objection(tag) is null).Select(tag => tag.Trim()));
        return sound == "" ? notes : [Of(sound, null), .. notes];
    }
}

/// <summary>Where an entry stands in its history, if it comes from a dirnotes that says so.</summary>
internal sealed record Origin(EntryId Id, EntryId[] Parents, Moment Written);

internal enum FormatKind
{
    /// <summary>It lies in the directory that it describes, where an import finds it by its name.</summary>
    Sidecar,

    /// <summary>Any file may carry its own note in such an attribute.</summary>
    Attribute,

    /// <summary>Any file may have a note this way, but it is only looked for on request.</summary>
    Inside,

    /// <summary>It has paths from a root, and is imported when it is named.</summary>
    Table,

    /// <summary>A table whose dated entries merge with the histories here.</summary>
    History,
}

internal interface IFormat
{
    /// <summary>As <c>--format</c> spells it.</summary>
    string Name { get; }

    FormatKind Kind { get; }

    static IFormat[] All(ListSettings settings) =>
        [
            new FinderAttribute(),
            new NetatalkAttribute(),
            new NetatalkFolder(),
            new AppleDouble(),
            new DsStore(),
            new Descriptions(settings),
            new DescriptIon(),
            new DesktopIni(),
            new Embedded(settings),
            new GvfsMetadata(),
            new TmsuDatabase(),
            new DirnotesDatabase(),
            new JsonLines(),
            new Csv(),
        ];

    bool HasName(string fileName) => false;

    bool IsAt(BytePath path) => HasName(path.NameText);

    /// <summary>The directory that the sidecars in a directory describe.</summary>
    BytePath Described(BytePath directory) => directory;

    /// <summary>Fails if it cannot be read on this machine.</summary>
    void Prepare() { }

    /// <summary>Whether a file under any other name begins as this format does.</summary>
    bool HasMagic(ReadOnlySpan<byte> start) => false;

    /// <summary>In the order written, and read as they are asked for. A name may come more than once.</summary>
    IEnumerable<ForeignNote> Read(Source source);

    /// <summary>What is left of a text after this format has held it.</summary>
    string AsStored(string text) => text;
}

/// <summary>A sidecar that can be changed without disturbing what other programs wrote in it.</summary>
internal interface ISidecarFormat : IFormat
{
    string FileName { get; }

    ISidecar Open(Source source);
}

internal interface ISidecar
{
    /// <summary>The text for a file that exists, or null.</summary>
    string? Find(string name);

    /// <summary>
    /// Sets a file's text, or removes it with null. Returns why the format cannot hold that, or null.
    /// </summary>
    string? Set(string name, string? text);

    byte[] ToBytes();
}
