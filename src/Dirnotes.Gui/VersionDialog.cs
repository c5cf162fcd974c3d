using System.Text;
using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Text;

namespace Dirnotes.Gui;

/// <summary>Shows one version of a note in full, with what it changed, and offers to restore it.</summary>
internal static class VersionDialog
{
    /// <summary>Laying out a label of a megabyte would freeze the window.</summary>
    private const int LongestText = 64_000;

    /// <param name="restore">Null when this version has the same text as the current note.</param>
    public static void Show(Widget parent, string name, NoteVersion version, Action? restore)
    {
        string text =
            version.Text == ""
                ? "(cleared)"
                : TextLayout.Clip(version.Text, LongestText, "… (dirnotes history prints the rest)");
        List<Detail> details =
        [
            new Detail(TerminalText.Escape(version.Entry.AsWritten.Signature ?? ""), Escaped(text)),
        ];
        if (version.Before is not null)
        {
            details.Add(new Detail($"Changes from version {version.Number - 1}", Markup(version.Changes())));
        }

        Dialog dialog = new(
            $"Version {version.Number} of {name}",
            null,
            details,
            restore is null ? null : "_Restore",
            "_Close"
        )
        {
            HasMarkup = true,
        };
        dialog.Show(parent, agreed =>
        {
            if (agreed)
            {
                restore?.Invoke();
            }
        });
    }

    /// <summary>
    /// Striking through and underlining say the same as the colours, for those who cannot tell those apart.
    /// </summary>
    private static string Markup(List<DiffPiece> pieces)
    {
        StringBuilder markup = new();
        foreach (DiffPiece piece in pieces.TakeWhile(_ => markup.Length < LongestText))
        {
            string text = Escaped(TextLayout.Clip(piece.Text, LongestText / 4));
            markup.Append(
                piece.Kind switch
                {
                    DiffKind.Removed => $"<span background='#e01b24' bgalpha='25%' strikethrough='true'>{text}</span>",
                    DiffKind.Added => $"<span background='#2ec27e' bgalpha='30%' underline='single'>{text}</span>",
                    _ => text,
                }
            );
        }

        return markup.ToString();
    }

    private static string Escaped(string text) =>
        TerminalText.EscapeLines(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
}
