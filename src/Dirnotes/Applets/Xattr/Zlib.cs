using System.IO.Compression;

namespace Dirnotes.Applets.Xattr;

internal static class Zlib
{
    public static byte[] Compress(byte[] value)
    {
        using MemoryStream packed = new();
        using (ZLibStream stream = new(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            stream.Write(value);
        }

        // Given nothing, ZLibStream may write nothing, which is not a zlib stream.
        return packed.Length > 0 ? packed.ToArray() : [0x78, 0x9C, 0x03, 0x00, 0x00, 0x00, 0x00, 0x01];
    }

    /// <summary>The expanded value, or the value itself when it is not a whole zlib stream.</summary>
    public static byte[] Expand(byte[] value)
    {
        try
        {
            using MemoryStream plain = new();
            using ZLibStream stream = new(new MemoryStream(value), CompressionMode.Decompress);
            stream.CopyTo(plain);
            return plain.ToArray();
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException)
        {
            return value;
        }
    }
}
