using System.IO.Hashing;
using System.Text;
using Dirnotes.Core.Config;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Notes;

/// <summary>Notes in attributes: the text under one name, and the author and date under names made from it.</summary>
internal sealed class AttributeHome(string name)
{
    private readonly XattrName text = name;
    private readonly XattrOperation getText = XattrOperation.Get(name);
    private readonly XattrName author = $"{name}.author";
    private readonly XattrName date = $"{name}.date";

    // Present only after a write that the database missed; without it, the database's older note could win a read.
    private readonly XattrName ahead = $"{name}.ahead";

    /// <summary>Linux allows user attributes on these alone. Other kinds keep their notes in the database on every system.</summary>
    public static bool CanHold(FileKind kind) => kind is FileKind.Regular or FileKind.Directory;

    /// <summary>Stored. It differs under another <c>xattr_tag</c>, where a missing attribute is no sign that the user removed a note.</summary>
    public long Fingerprint(string? held) =>
        string.IsNullOrEmpty(held) ? 0 : Hash(name == Settings.DefaultAttribute ? held : $"{name}\0{held}");

    public Note? Read(BytePath path, FileKind kind, bool signed) => Read(path, kind, signed, out _);

    /// <summary>The text alone. Mostly it is the database's, and then that note is returned and nothing is decoded.</summary>
    public Note? Read(BytePath path, FileKind kind, Note? likely)
    {
        XattrResult result = CanHold(kind) ? path.Attributes().Apply(getText) : default;
        return likely is not null && Ascii.Equals(result.Value, likely.Text) ? likely
            : TextOf(result) is { } found ? new Note(found)
            : null;
    }

    /// <param name="signed">Whether to read the author and date too, at two more calls.</param>
    /// <param name="error">Why there is no note: <see cref="XattrError.Missing"/> when there surely is none.</param>
    public Note? Read(BytePath path, FileKind kind, bool signed, out XattrError error)
    {
        error = XattrError.Unsupported;
        if (!CanHold(kind))
        {
            return null;
        }

        XattrFile file = path.Attributes();
        XattrResult result = file.Apply(getText);
        string? found = TextOf(result);
        error = result.Succeeded && found is null ? XattrError.Missing : result.Error;
        return found is null ? null
            : signed ? new Note(found, Get(file, author), Get(file, date))
            : new Note(found);
    }

    /// <summary>Writes a note, or clears one whose text is empty. Returns why it could not, or null.</summary>
    public string? Write(BytePath path, FileKind kind, Note note)
    {
        if (!CanHold(kind))
        {
            return note.Text.Length == 0
                ? null
                : $"a {(kind == FileKind.Symlink ? "symlink" : "special file")} cannot hold attributes";
        }

        XattrFile file = path.Attributes();
        XattrResult result = Put(file, text, note.Text);
        if (!result.Succeeded && (note.Text.Length > 0 || Get(file, text) is not null))
        {
            return result.Error switch
            {
                XattrError.Unsupported => "this filesystem has no attributes",
                XattrError.TooLarge => "it is too large for this filesystem's attributes, or the disk is full",
                _ => result.Message,
            };
        }

        Sign(file, author, note.Text.Length == 0 ? null : note.Author);
        Sign(file, date, note.Text.Length == 0 ? null : note.Date);
        return null;
    }

    /// <summary>Says that the attributes, even if empty, are newer than any row up to a date. Null takes that back.</summary>
    public bool MarkAhead(BytePath path, FileKind kind, string? since) =>
        CanHold(kind) && Put(path.Attributes(), ahead, since).Succeeded;

    /// <summary>The date of that mark, if there is one.</summary>
    public string? AheadSince(BytePath path, FileKind kind) =>
        CanHold(kind) && Get(path.Attributes(), ahead) is { } since && LocalTime.IsDate(since.TrimEnd('+'))
            ? since
            : null;

    private static long Hash(string text) => (long)XxHash3.HashToUInt64(LosslessUtf8.Encode(text));

    /// <summary>An old author beside a new text would be a lie, so one that does not fit is removed.</summary>
    private static void Sign(XattrFile file, XattrName field, string? value)
    {
        if (!Put(file, field, value).Succeeded && value is not null)
        {
            Put(file, field, null);
        }
    }

    private static XattrResult Put(XattrFile file, XattrName field, string? value) =>
        file.Apply(
            string.IsNullOrEmpty(value)
                ? XattrOperation.Remove(field)
                : XattrOperation.Set(field, LosslessUtf8.Encode(value))
        );

    private static string? Get(XattrFile file, XattrName field) => TextOf(file.Apply(XattrOperation.Get(field)));

    /// <summary>C programs store a string's final NUL, and the Python dirnotes erases by storing nothing.</summary>
    private static string? TextOf(XattrResult result) =>
        result.Value switch
        {
            null or [] or [0] => null,
            [.., 0] value => LosslessUtf8.Decode(value.AsSpan(..^1)),
            var value => LosslessUtf8.Decode(value),
        };
}
