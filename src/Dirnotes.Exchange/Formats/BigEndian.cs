using System.Text;
using Dirnotes.Platform;

namespace Dirnotes.Exchange.Formats;

/// <summary>Reads Apple's binary formats, where any offset or length may be a lie.</summary>
internal sealed class BigEndian(Source source, ReadOnlyMemory<byte> bytes)
{
    private long position;

    public long Length => bytes.Length;

    public long Position => position;

    public BigEndian At(long offset) => new(source, bytes) { position = offset };

    public BigEndian Slice(long offset, long length) => new(source, At(offset).Take(length));

    public ReadOnlyMemory<byte> Take(long count)
    {
        if (position < 0 || count < 0 || count > bytes.Length - position)
        {
            throw Broken("it is cut short, or points beyond its end");
        }

        position += count;
        return bytes.Slice((int)(position - count), (int)count);
    }

    public long Number(long width = 4)
    {
        long value = 0;
        foreach (byte b in Take(width).Span)
        {
            value = value >> 48 == 0 ? (value << 8) | b : throw Broken("it holds an impossible number");
        }

        return value;
    }

    public string Ascii(long length) => Encoding.Latin1.GetString(Take(length).Span);

    public string Utf16(long units) => Encoding.BigEndianUnicode.GetString(Take(units * 2).Span);

    public Failure Broken(string cause) => source.Broken($"damaged: {cause}");
}
