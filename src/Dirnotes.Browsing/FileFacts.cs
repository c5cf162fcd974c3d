using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>
/// One line of what is known of a file, such as where it was downloaded from. Its text has yet to be escaped.
/// </summary>
internal sealed record Fact(string Label, string Text, bool IsWarning = false)
{
    /// <summary>Escaped, and on one line. A warning is a whole sentence, and needs no label.</summary>
    public string Line => TerminalText.Escape(TextLayout.Clip(IsWarning ? Text : $"{Label}: {Text}", 2000));
}

/// <summary>What <c>get -l</c> and the browsers show of a file beside its note and its tags.</summary>
internal static class FileFacts
{
    public const string Changed = "the file has changed since its note was written";

    /// <param name="file">The file, which must have been read with <see cref="Details.Change"/>.</param>
    public static List<Fact> Of(ListedFile file, Notebook notebook)
    {
        List<Fact> facts = [];
        void Add(string label, string? text, bool isWarning = false)
        {
            if (!string.IsNullOrEmpty(text))
            {
                facts.Add(new Fact(label, text, isWarning));
            }
        }

        Add("changed", file.HasChanged ? Changed : null, isWarning: true);
        Add("from", AttributeHome.TextOf(file.Path, "user.xdg.origin.url"));
        Add("referrer", AttributeHome.TextOf(file.Path, "user.xdg.referrer.url"));
        Add("rating", Stars(AttributeHome.TextOf(file.Path, "user.baloo.rating")));
        if (file.Kind == FileKind.Symlink && FileSystem.TryReadLink(file.Path, out _) is { } link)
        {
            LocatedFile? target = Locator.TargetOf(file.Path);
            Add("links to", target is null ? $"{link}, which is not there" : $"{link}");
            Add("its note", target is null ? null : notebook.Read(target).Shown?.Text);
        }

        return facts;
    }

    /// <summary>Dolphin stores half stars, from 1 to 10.</summary>
    private static string? Stars(string? rating) =>
        byte.TryParse(rating, out byte halves) && halves is > 0 and <= 10
            ? $"{halves / 2}{(halves % 2 == 1 ? ".5" : "")} of 5 stars"
            : null;
}
