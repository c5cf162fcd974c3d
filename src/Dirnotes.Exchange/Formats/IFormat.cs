using Dirnotes.Core.Config;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>A note as some other file has it.</summary>
/// <param name="Name">The path that it gives, which need not exist or be safe.</param>
/// <param name="Entry">
/// Its id is the default, unless it comes from a dirnotes that says where it stands in its history.
/// </param>
internal sealed record ForeignNote(string Name, Entry Entry)
{
    public ForeignNote(string name, Note note, Field kind = Field.Note)
        : this(name, new Entry(default, note.Text, note.Author, note.Date, Moment.Epoch, []) { Field = kind }) { }

    public Note Note => Entry.AsWritten;

    public Field Field => Entry.Field;

    public bool HasId => Entry.Id != default;

    /// <summary>Where it stands in its source, or 0.</summary>
    public int Line { get; init; }

    /// <summary>Of the entries for one name, those of a higher rank count as later.</summary>
    public long Rank { get; init; }

    /// <summary>Why it cannot be imported as it is.</summary>
    public string? Flaw { get; init; }

    /// <summary>
    /// In a table that we have exported, the <see cref="Fingerprint"/> of the text that the file had then.
    /// </summary>
    public long? Exported { get; init; }
}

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
            new TagSpaces(),
            new DirnotesDatabase(),
            new JsonLines(),
            new Csv(),
        ];

    bool HasName(string fileName) => false;

    bool IsAt(BytePath path) => HasName(path.NameText);

    /// <summary>The directory that the sidecars in a directory describe.</summary>
    BytePath Described(BytePath directory) => directory;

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
