using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Dirnotes.Xattr;

/// <summary>
/// UTF-8 that round-trips any bytes. A byte that is not UTF-8 becomes the lone surrogate
/// U+DC00 + byte, as in Python's file names.
/// </summary>
internal static class LosslessUtf8
{
    private const int EscapeBase = 0xDC00;

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Ascii.IsValid(bytes))
        {
            // Of the decoders, this one makes a single pass.
            return Encoding.Latin1.GetString(bytes);
        }

        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        Span<char> text = new char[bytes.Length];
        int length = 0;
        while (true)
        {
            OperationStatus status = Utf8.ToUtf16(
                bytes,
                text[length..],
                out int read,
                out int written,
                replaceInvalidSequences: false
            );
            length += written;
            if (status == OperationStatus.Done)
            {
                return new string(text[..length]);
            }

            text[length++] = (char)(EscapeBase + bytes[read]);
            bytes = bytes[(read + 1)..];
        }
    }

    public static byte[] Encode(ReadOnlySpan<char> text)
    {
        Span<byte> bytes =
            text.Length <= 256 ? stackalloc byte[MaxBytes(text.Length)] : new byte[MaxBytes(text.Length)];
        return bytes[..Encode(text, bytes)].ToArray();
    }

    /// <summary>Encodes into a buffer of at least <see cref="MaxBytes"/>, and returns the length.</summary>
    public static int Encode(ReadOnlySpan<char> text, Span<byte> bytes)
    {
        int length = 0;
        while (true)
        {
            OperationStatus status = Utf8.FromUtf16(
                text,
                bytes[length..],
                out int read,
                out int written,
                replaceInvalidSequences: false
            );
            length += written;
            if (status == OperationStatus.Done)
            {
                return length;
            }

            if (EscapedByte(text[read]) is byte raw)
            {
                bytes[length++] = raw;
            }
            else
            {
                length += Rune.ReplacementChar.EncodeToUtf8(bytes[length..]);
            }

            text = text[(read + 1)..];
        }
    }

    public static int MaxBytes(int chars) => chars * 3;

    /// <summary>The byte that a lone surrogate stands for, if it stands for one.</summary>
    public static byte? EscapedByte(int codePoint) =>
        codePoint is >= EscapeBase + 0x80 and <= EscapeBase + 0xFF ? (byte)codePoint : null;
}
