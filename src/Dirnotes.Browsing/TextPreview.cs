using System.Text;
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

        // The detected encoding is strict, and would refuse a last character that has been cut in two.
        ReadOnlySpan<byte> bytes = start.AsSpan(0, length);
        int codePage = (UnicodeText.Detect(bytes, out int bom) ?? Encoding.UTF8).CodePage;
        string text = Encoding.GetEncoding(codePage).GetString(bytes[bom..]).ReplaceLineEndings("\n").TrimEnd('\n');
        return IsReadable(text) ? [.. text.Split('\n').Take(mostLines).Select(TerminalText.EscapeLines)] : [];
    }

    private static bool IsReadable(string text)
    {
        int undecodable = text.Count(c => c == '\uFFFD');
        bool isDocument = Array.Exists(DocumentStarts, start => text.StartsWith(start, StringComparison.Ordinal));
        return text != "" && !text.Contains('\0') && undecodable <= 1 + (text.Length / 10) && !isDocument;
    }
}
