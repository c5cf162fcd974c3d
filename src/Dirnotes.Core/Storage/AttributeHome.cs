using Dirnotes.Core.Config;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Storage;

/// <summary>What one inode's attributes hold. The note has its author and date.</summary>
/// <param name="File">The inode that was read.</param>
internal sealed record Held(LocatedFile File, Note? Note = null, Note? Tags = null)
{
    /// <summary>Why the attributes could not be read. Null when they could.</summary>
    public XattrResult? Error { get; init; }

    public Stamp? Stamp { get; init; }

    /// <summary>The stamp as it is spelled on the file.</summary>
    public string? StampText { get; init; }

    /// <summary>The attributes of earlier formats that are still on the file.</summary>
    public IReadOnlyList<XattrName> Obsolete { get; init; } = [];

    /// <summary>The file's content sample, if it was taken while the file was open.</summary>
    public long? Sample { get; init; }

    /// <summary>The open file, if the reader has asked to keep it.</summary>
    public PinnedFile? Pin { get; init; }

    public bool IsEmpty => Note is null && Tags is null;

    public Note? Of(Field kind) => kind == Field.Note ? Note : Tags;
}

/// <summary>
/// Reads and writes a file's attributes: the note in NAME, with <c>NAME.author</c> and <c>NAME.date</c>, the tags, and
/// the stamp. Any thread may use it.
/// </summary>
internal sealed class AttributeHome(string name)
{
    private const string TagsName = "user.xdg.tags";

    private readonly XattrName note = name;
    private readonly XattrName author = $"{name}.author";
    private readonly XattrName date = $"{name}.date";
    private readonly XattrName stamp = Stamp.Name;

    /// <summary>If the user has configured Dolphin's tag attribute to hold notes, tags go in a different one.</summary>
    private readonly XattrName tags = name == TagsName ? $"{TagsName}.dirnotes" : TagsName;

    private readonly string inStamp = name == Settings.DefaultAttribute ? "" : $"{Fingerprint.Of(name):x}";

    /// <summary>
    /// Linux allows user attributes only on regular files and directories. Other kinds of file keep their notes in the
    /// database on every system.
    /// </summary>
    public static bool CanHold(FileKind kind) => kind is FileKind.Regular or FileKind.Directory;

    /// <summary>The text of any attribute of a file. Null when it has none of that name.</summary>
    public static string? TextOf(BytePath path, XattrName name) =>
        path.Attributes().Apply(XattrOperation.Get(name)) is { Succeeded: true } found ? TextOf(found) ?? "" : null;

    /// <summary>Whether an attribute is one of those that hold a note, its tags or its stamp.</summary>
    public bool Owns(string attribute) =>
        attribute == Stamp.Name
        || attribute.StartsWith(name, StringComparison.Ordinal)
        || attribute.StartsWith(TagsName, StringComparison.Ordinal);

    public string? Spell(Stamp? wanted) => wanted?.Spell(inStamp);

    /// <summary>
    /// One value, read by path. The path may lead to another inode at the next call, so nothing may be concluded from
    /// this alone.
    /// </summary>
    public Note? Glance(XattrFile file, Field kind) => AsValue(Get(file, kind == Field.Note ? note : tags), kind);

    public Note Signed(XattrFile file, Note text) => new(text.Text, Get(file, author), Get(file, date));

    public string? GlanceAtStamp(XattrFile file) => Get(file, stamp);

    /// <summary>
    /// False if a file surely has no note, no tags and no stamp. It takes one call. After <c>dirnotes clear a</c> in a
    /// synced folder, a file has only its stamp, by which a repair still has to follow it.
    /// </summary>
    public bool MayBeNoted(XattrFile file) => file.MayHaveAny([note, tags, stamp]);

    public Held Read(PinnedFile pinned)
    {
        XattrFile file = pinned.Attributes;
        XattrResult first = file.Apply(XattrOperation.Get(note));
        if (!CanHold(pinned.File.Status.Kind) || first is { Succeeded: false, Error: not XattrError.Missing })
        {
            return new Held(pinned.File) { Error = first };
        }

        file.TryList(out IReadOnlyList<XattrName> names);
        string? Listed(XattrName wanted) => names.Contains(wanted) ? Get(file, wanted) : null;
        Note? signed = TextOf(first) is { } text ? Signed(file, new Note(text)) : null;
        string? stampText = Listed(stamp);
        Held held = new(pinned.File, signed, AsValue(Listed(tags), Field.Tags))
        {
            StampText = stampText,
            Stamp = Stamp.Parse(stampText, inStamp),
        };
        return stampText is null && names.Count > 0 ? OldAttributes.Read(held, names, note, tags, Listed) : held;
    }

    /// <summary>
    /// Writes one field, unless another program has changed it since it was read. Null removes the value.
    /// </summary>
    /// <param name="refusal">Why the attributes did not take the value.</param>
    /// <returns>Whether the file has the value now.</returns>
    public bool Write(XattrFile file, Field kind, Note? seen, Note? wanted, out XattrResult? refusal)
    {
        refusal = null;
        if (seen?.Text != wanted?.Text)
        {
            if (Glance(file, kind)?.Text != seen?.Text)
            {
                return false;
            }

            // A read drops one final NUL, so a text that really ends in one needs another.
            XattrResult result = Put(
                file,
                kind == Field.Note ? note : tags,
                wanted?.Text is [.., '\0'] text ? $"{text}\0" : wanted?.Text
            );
            if (!result.Succeeded)
            {
                refusal = result;
                return false;
            }
        }

        // Dolphin's clearing leaves the author and the date behind, so those of a missing note are always removed.
        if (kind == Field.Note)
        {
            _ =
                (wanted is not null && seen is not null && wanted.Author == seen.Author)
                || Label(file, author, wanted?.Author);
            _ = (wanted is not null && seen is not null && wanted.Date == seen.Date) || Label(file, date, wanted?.Date);
        }

        return true;
    }

    /// <summary>Returns whether the file has that stamp now. Null removes the stamp.</summary>
    public bool WriteStamp(XattrFile file, Held seen, string? wanted)
    {
        foreach (XattrName obsolete in seen.Obsolete)
        {
            Put(file, obsolete, null);
        }

        return wanted == seen.StampText || Label(file, stamp, wanted);
    }

    private static Note? AsValue(string? text, Field kind) =>
        (kind == Field.Tags && text is not null ? TagSet.Normal(text) : text) is { Length: > 0 } value
            ? new Note(value)
            : null;

    /// <summary>
    /// Writes an author, a date or a stamp. If the new one is refused, the old one is removed, because it would be
    /// wrong beside the new text.
    /// </summary>
    private static bool Label(XattrFile file, XattrName label, string? value)
    {
        bool isWritten = Put(file, label, value).Succeeded;
        if (!isWritten && value is not null)
        {
            Put(file, label, null);
        }

        return isWritten;
    }

    private static XattrResult Put(XattrFile file, XattrName attribute, string? value) =>
        file.Apply(
            string.IsNullOrEmpty(value)
                ? XattrOperation.Remove(attribute)
                : XattrOperation.Set(attribute, LosslessUtf8.Encode(value))
        );

    private static string? Get(XattrFile file, XattrName attribute) =>
        TextOf(file.Apply(XattrOperation.Get(attribute)));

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
