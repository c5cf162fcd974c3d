using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Browsing;

/// <summary>The first lines of a file that a person could read as text.</summary>
internal static class TextPreview
{
    private const int BytesToRead = 2048;

    /// <summary>PDF, PostScript and RTF may be pure ASCII, but what they hold is a program for drawing pages.</summary>
    private static readonly string[] DocumentStarts = ["%PDF-", "%!PS", @"{\rtf"];

    /// <summary>Escaped. Empty for anything but a regular file of text.</summary>
    public static string[] Of(BytePath path, int mostLines)
    {
        if (FileSystem.Find(path, follow: true) is not { Kind: FileKind.Regular })
        {
            return [];
        }

        byte[] start = new byte[BytesToRead];
        int length = 0;
        Reporting.Nowhere.Attempt(() =>
        {
            using OpenFile file = OpenFile.Open(path, OpenMode.Read | OpenMode.NoWait);
            length = file.Fill(start);
        });

        using StreamReader reader = new(new MemoryStream(start, 0, length));
        string text = reader.ReadToEnd().ReplaceLineEndings("\n").TrimEnd('\n');
        return IsReadable(text) ? [.. text.Split('\n').Take(mostLines).Select(TerminalText.EscapeLines)] : [];
    }

    private static bool IsReadable(string text)
    {
        int undecodable = text.Count(c => c == '\uFFFD');
        bool isDocument = Array.Exists(DocumentStarts, start => text.StartsWith(start, StringComparison.Ordinal));
        return text != "" && !text.Contains('\0') && undecodable <= 1 + (text.Length / 10) && !isDocument;
    }
}
