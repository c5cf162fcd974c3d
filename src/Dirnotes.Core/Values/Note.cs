using System.Text;
using System.Text.Unicode;
using Dirnotes.Platform.Text;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Values;

internal enum Home
{
    Attributes,
    Database,
}

/// <summary>A note as one home holds it. Writing a note with an empty text clears the file's note.</summary>
internal sealed record Note(string Text, string? Author = null, string? Date = null)
{
    public const int MaxBytes = 1 << 20;
    public const string TooLarge = "a note cannot be larger than 1 MiB";

    /// <summary>Who wrote it and when, as far as that is known.</summary>
    public string? Signature => Author is null || Date is null ? Author ?? Date : $"{Author}, {Date}";

    /// <summary>Why text cannot be a note, or null when it can.</summary>
    public static string? Objection(string text) =>
        text.Contains('\0') ? "a note cannot hold a NUL"
        : text.AsSpan().ContainsAnyInRange('\udc80', '\udcff') && !Utf8.IsValid(LosslessUtf8.Encode(text))
            ? "a note must be UTF-8 text"
        : Encoding.UTF8.GetByteCount(text) > MaxBytes ? TooLarge
        : null;

    /// <summary>The newline that ends a file or a command's output is not part of the note.</summary>
    public static string WithoutFinalNewline(string text) => text.EndsWith('\n') ? text[..^1] : text;

    /// <summary>The beginning of a note in quotes, for a message.</summary>
    public static string Quoted(Note? note) => note is null ? "a clearing" : $"'{TextLayout.Clip(note.Text, 40)}'";

    public static string Append(Note? note, string text) =>
        note is null ? text
        : text.Length == 0 ? note.Text
        : $"{note.Text}; {text}";
}

internal static class Homes
{
    /// <summary>As in "in the database".</summary>
    public static string Noun(this Home home) => home == Home.Attributes ? "attributes" : "database";

    public static Home Other(this Home home) => home == Home.Attributes ? Home.Database : Home.Attributes;
}
