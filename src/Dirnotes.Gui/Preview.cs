using System.Text;
using Dirnotes.Core;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>What can be shown of a file's contents: a picture, some lines, or neither.</summary>
internal sealed record Preview(Owned? Picture = null, string? Lines = null)
{
    private const long MostBytes = 64 << 20;
    private const long MostPixels = 64_000_000;

    /// <summary>Twice the pane's width, for a dense screen or a pane that has been pulled out.</summary>
    private const int Side = 640;
    private const int TextBytes = 2048;
    private const int MostLines = 12;

    /// <summary>Reads the file, and so is not for the window's thread.</summary>
    public static Preview Of(BytePath path)
    {
        if (FileSystem.Find(path, follow: true) is not { Kind: FileKind.Regular } status)
        {
            return new Preview();
        }

        bool isImage = Pictures.IsImage(path);
        Owned? picture = isImage && status.Size <= MostBytes ? Scaled(path) : null;
        picture ??= Pictures.Thumbnail(path) is { } thumbnail ? Scaled(thumbnail) : null;
        return new Preview(picture, picture is null && !isImage ? FirstLines(path) : null);
    }

    private static Owned? Scaled(BytePath path) =>
        Pictures.Measure(path) is (> 0 and int width, > 0 and int height) && (long)width * height <= MostPixels
            ? Pictures.Load(path, Math.Min(Side, Math.Max(width, height)))
            : null;

    private static string? FirstLines(BytePath path)
    {
        byte[] start = new byte[TextBytes];
        int length = 0;
        Reporting.Nowhere.Attempt(() =>
        {
            using OpenFile file = OpenFile.Open(path, OpenMode.Read | OpenMode.NoWait);
            length = file.Fill(start);
        });
        ReadOnlySpan<byte> bytes = start.AsSpan(0, length);

        // Not the strict encoding itself, since the last character may have been cut.
        int codePage = (UnicodeText.Detect(bytes, out int bom) ?? Encoding.UTF8).CodePage;
        string text = Encoding.GetEncoding(codePage).GetString(bytes[bom..]);
        bool isText = text != "" && !text.Contains('\0') && text.Count(c => c == '\uFFFD') <= 1 + (text.Length / 10);
        return isText
            ? TerminalText.EscapeLines(string.Join('\n', text.ReplaceLineEndings("\n").Split('\n').Take(MostLines)))
            : null;
    }
}
