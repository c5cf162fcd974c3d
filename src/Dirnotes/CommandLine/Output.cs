using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Xattr;

namespace Dirnotes.CommandLine;

/// <summary>Bytes on their way to a file, in few large writes. Without a file it only collects them.</summary>
internal sealed class Output(OpenFile? file = null)
{
    private const int FlushSize = 64 * 1024;

    private byte[] buffer = [];
    private int length;
    private bool? isTerminal;
    private bool hasWritten;

    /// <summary>Called before each write to the file.</summary>
    public Action? Flushing { get; init; }

    public bool IsTerminal => isTerminal ??= file?.IsTerminal() ?? false;

    public ReadOnlySpan<byte> Collected => buffer.AsSpan(0, length);

    public Output Write(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Room(bytes.Length));
        length += bytes.Length;
        return this;
    }

    public Output Write(byte value) => Write([value]);

    public Output Write(string? text)
    {
        if (!string.IsNullOrEmpty(text))
        {
            Span<byte> room = Room(LosslessUtf8.MaxBytes(text.Length));
            length += LosslessUtf8.Encode(text, room);
        }

        return this;
    }

    /// <summary>Writes other people's text: as it is to a pipe or file, escaped to a terminal.</summary>
    public Output WriteForeign(string text, bool keepLayout = false) =>
        Write(IsTerminal ? TerminalText.Escape(text, keepLayout) : text);

    public Output WriteForeign(ReadOnlySpan<byte> text) =>
        IsTerminal ? WriteForeign(LosslessUtf8.Decode(text)) : Write(text);

    /// <summary>A line for a program: escaped fields, between tabs. A null field is left out.</summary>
    public void Fields(params ReadOnlySpan<string?> fields)
    {
        bool isFirst = true;
        foreach (string? field in fields)
        {
            Write(field is null || isFirst ? "" : "\t").Write(TerminalText.Escape(field ?? ""));
            isFirst &= field is null;
        }

        Line();
    }

    public Output Line(string? text = null) => Write(text).Write((byte)'\n');

    /// <exception cref="IOException">Unlike a <see cref="Failure"/>, this ends the whole command.</exception>
    public void Flush()
    {
        try
        {
            Flushing?.Invoke();
            hasWritten |= length > 0;
            file?.Write(Collected);
        }
        catch (Failure failure)
        {
            throw new IOException(failure.Message);
        }
        finally
        {
            length = 0;
        }
    }

    /// <summary>A share may only now say that it is full.</summary>
    public void Close()
    {
        Flush();
        if (hasWritten)
        {
            file?.Close();
        }
    }

    private Span<byte> Room(int size)
    {
        if (file is not null && length + size > FlushSize)
        {
            Flush();
        }

        if (length + size > buffer.Length)
        {
            Array.Resize(ref buffer, Math.Max(length + size, Math.Max(256, buffer.Length * 2)));
        }

        return buffer.AsSpan(length);
    }
}
