using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Storage;

/// <summary>What a file's attributes were found to hold.</summary>
/// <param name="Error">Why there is no note: <see cref="XattrError.Missing"/> when there surely is none.</param>
internal sealed record AttributeReading(Note? Note, XattrError Error)
{
    public static readonly AttributeReading None = new(null, XattrError.Missing);
    public static readonly AttributeReading Neither = None with { Tags = None };
    public static readonly AttributeReading Unsupported = new(null, XattrError.Unsupported);
    public static readonly AttributeReading NeitherSupported = Unsupported with { Tags = Unsupported };

    /// <summary>Null unless the tags were read too.</summary>
    public AttributeReading? Tags { get; init; }

    public bool IsReadable => Error is XattrError.None or XattrError.Missing;

    public bool IsEmpty => Note is null && Tags?.Note is null;

    public bool HasTextsOf(AttributeReading other) =>
        Note?.Text == other.Note?.Text && Tags?.Note?.Text == other.Tags?.Note?.Text;
}

/// <summary>A file that has yet to be identified, with what its attributes hold.</summary>
internal sealed record FileReading(LocatedFile File, AttributeReading Attribute);

/// <summary>
/// A guess at what a file's attributes hold. It picks the cheapest calls, and never changes the texts that are read.
/// </summary>
internal enum Likely
{
    Anything,
    NoTags,
    Nothing,
}

/// <summary>
/// Reads and writes one field in a file's attributes. The text is in the attribute NAME, and a note's author and date
/// are in <c>NAME.author</c> and <c>NAME.date</c>.
/// </summary>
internal sealed class AttributeHome(string name, Field field = Field.Note)
{
    public const string TagsName = "user.xdg.tags";

    private readonly bool isSigned = field == Field.Note;
    private readonly XattrName text = name;
    private readonly XattrOperation getText = XattrOperation.Get(name);
    private readonly XattrName author = $"{name}.author";
    private readonly XattrName date = $"{name}.date";

    // This attribute is present only after a write that the database missed. Without this mark, a read could show the
    // database's older note.
    private readonly XattrName ahead = $"{name}.ahead";
    private readonly XattrName stamp = $"{name}.stamp";

    /// <summary>
    /// Linux allows user attributes only on regular files and directories. Other kinds of file keep their notes in the
    /// database on every system.
    /// </summary>
    public static bool CanHold(FileKind kind) => kind is FileKind.Regular or FileKind.Directory;

    /// <summary>The text of any attribute of a file. Null when it has none of that name.</summary>
    public static string? TextOf(BytePath path, XattrName name) =>
        path.Attributes().Apply(XattrOperation.Get(name)) is { Succeeded: true } found ? TextOf(found) ?? "" : null;

    /// <summary>
    /// A fingerprint of an attribute's text, which is stored in the database. The fingerprint depends on the
    /// <c>xattr_tag</c> setting, so that after a change of that setting, a missing attribute is not taken for a note
    /// that the user removed.
    /// </summary>
    public long FingerprintOf(string? held) =>
        Fingerprint.Of(
            !isSigned || name == Settings.DefaultAttribute || string.IsNullOrEmpty(held) ? held : $"{name}\0{held}"
        );

    /// <param name="signed">Whether to read the author and date too, at two more calls.</param>
    public AttributeReading Read(BytePath path, FileKind kind, bool signed = false) =>
        CanHold(kind) ? Read(path.Attributes(), signed, tags: null) : AttributeReading.Unsupported;

    public AttributeReading Read(LocatedFile file, bool signed = false) => Read(file.Path, file.Status.Kind, signed);

    public AttributeReading Read(PinnedFile file, bool signed = false) =>
        CanHold(file.File.Status.Kind) ? Read(file.Attributes, signed, tags: null) : AttributeReading.Unsupported;

    /// <summary>
    /// Whether an attribute name is that of this field's text, or of a companion such as <c>NAME.author</c>.
    /// </summary>
    public bool Owns(string attribute) => attribute.StartsWith(name, StringComparison.Ordinal);

    /// <summary>Reads this field, and the tags from their home.</summary>
    public AttributeReading ReadWith(AttributeHome tagHome, BytePath path, FileKind kind, bool signed, Likely likely)
    {
        if (!CanHold(kind))
        {
            return AttributeReading.NeitherSupported;
        }

        XattrFile file = path.Attributes();
        if (likely == Likely.Nothing && !file.MayHaveEither(text, tagHome.text))
        {
            return AttributeReading.Neither;
        }

        bool lacksTags = likely == Likely.NoTags && file.Lacks(tagHome.text);
        return Read(file, signed, lacksTags ? AttributeReading.None : tagHome.Read(file, signed: false, tags: null));
    }

    /// <summary>Writes a note, or clears one whose text is empty. Returns why it could not, or null.</summary>
    public string? Write(PinnedFile pinned, Note note)
    {
        if (!CanHold(pinned.File.Status.Kind))
        {
            string kind = pinned.File.Status.Kind == FileKind.Symlink ? "symlink" : "special file";
            return note.Text.Length == 0 ? null : $"a {kind} cannot hold attributes";
        }

        XattrFile file = pinned.Attributes;
        // A read drops one final NUL, so a text that really ends in one needs another.
        XattrResult result = Put(file, text, note.Text.EndsWith('\0') ? $"{note.Text}\0" : note.Text);
        if (!result.Succeeded && (note.Text.Length > 0 || Get(file, text) is not null))
        {
            return result.Error switch
            {
                XattrError.Unsupported => "this filesystem has no attributes",
                XattrError.TooLarge => "it is too large for this filesystem's attributes, or the disk is full",
                _ => result.Message,
            };
        }

        WriteSignature(pinned, note);

        return null;
    }

    /// <summary>
    /// Sets the <c>.ahead</c> mark, which says that the attributes, even if empty, are newer than any entry before the
    /// given time. Null removes the mark.
    /// </summary>
    public bool MarkAhead(PinnedFile file, Instant? utc) =>
        CanHold(file.File.Status.Kind)
        && Put(file.Attributes, ahead, utc is { } since ? new Moment(since, 0).UtcText : null).Succeeded;

    /// <summary>The time in the file's <c>.ahead</c> mark, or null if the file has no mark.</summary>
    public Instant? AheadSince(PinnedFile file) =>
        CanHold(file.File.Status.Kind) && Get(file.Attributes, ahead) is { } mark
            ? Moment.Parse(mark, "+00:00")?.Utc ?? Migration.InstantOfOldMark(mark)
            : null;

    public Stamp? StampOf(PinnedFile file) =>
        CanHold(file.File.Status.Kind) ? Stamp.Parse(Get(file.Attributes, stamp), field) : null;

    /// <summary>
    /// Writes a stamp, or with null removes it. If the new stamp is refused, as for lack of room, the old stamp is
    /// removed.
    /// </summary>
    /// <returns>Whether the file has that stamp now.</returns>
    public bool WriteStamp(PinnedFile file, Stamp? wanted) =>
        CanHold(file.File.Status.Kind) && Sign(file.Attributes, stamp, wanted?.Spell());

    /// <summary>Writes the author and date of a note whose text is in place. An empty note has neither.</summary>
    public void WriteSignature(PinnedFile file, Note note)
    {
        if (isSigned)
        {
            Sign(file.Attributes, author, note.Text.Length == 0 ? null : note.Author);
            Sign(file.Attributes, date, note.Text.Length == 0 ? null : note.Date);
        }
    }

    private AttributeReading Read(XattrFile file, bool signed, AttributeReading? tags)
    {
        XattrResult result = file.Apply(getText);
        string? found = isSigned ? TextOf(result) : TagSet.Normal(TextOf(result) ?? "");
        if (string.IsNullOrEmpty(found))
        {
            XattrError error = result.Succeeded ? XattrError.Missing : result.Error;
            return error == XattrError.Missing && tags is null
                ? AttributeReading.None
                : new(null, error) { Tags = tags };
        }

        Note note = signed && isSigned ? new Note(found, Get(file, author), Get(file, date)) : new Note(found);
        return new(note, XattrError.None) { Tags = tags };
    }

    /// <summary>
    /// Writes an author, date or stamp. If the new value is refused, the old value is removed, because it would be
    /// wrong beside the new text.
    /// </summary>
    private static bool Sign(XattrFile file, XattrName field, string? value)
    {
        bool isWritten = Put(file, field, value).Succeeded;
        if (!isWritten && value is not null)
        {
            Put(file, field, null);
        }

        return isWritten;
    }

    private static XattrResult Put(XattrFile file, XattrName field, string? value) =>
        file.Apply(
            string.IsNullOrEmpty(value)
                ? XattrOperation.Remove(field)
                : XattrOperation.Set(field, LosslessUtf8.Encode(value))
        );

    private static string? Get(XattrFile file, XattrName field) => TextOf(file.Apply(XattrOperation.Get(field)));

    /// <summary>
    /// Decodes an attribute's value. One final NUL is dropped, because C programs store it with the string. An empty
    /// value counts as missing, because that is how the Python dirnotes erases a note.
    /// </summary>
    private static string? TextOf(XattrResult result) =>
        result.Value switch
        {
            null or [] or [0] => null,
            [.., 0] value => LosslessUtf8.Decode(value.AsSpan(..^1)),
            var value => LosslessUtf8.Decode(value),
        };
}
